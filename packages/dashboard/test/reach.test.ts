// Ways in which a deployment could pass for protected, or a link could mislead. It needs no chain.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Guardian } from "lookout-client";
import { runway } from "../src/page/payroll";
import { coinsIn, WELL_KNOWN, withGiven } from "../src/page/units";
import { verdictOf } from "../src/page/verdict";
import { config, PLAIN } from "./answers";
import { HEIGHT, NOW, sound, type Spoil } from "./facts";
import { acted, breaker, condition, judged, only, other, proven, seen } from "./spoilers";

function reason(code: string, ...spoilers: Spoil[]) {
  const deployment = sound();
  for (const spoil of spoilers) spoil(deployment);
  return verdictOf(deployment.facts, NOW).reasons.find((it) => it.code === code);
}

const prefixed =
  (...prefixes: string[]): Spoil =>
  ({ guard }) =>
    (guard.config.actions = prefixes.map((id_prefix) => ({
      name: "pause",
      msgs: [],
      id_prefix,
      on_fail_safe: true,
    })));

const earlier =
  (id: string, dismissal?: Guardian.Dismissal): Spoil =>
  ({ guard }) =>
    guard.earlier.push({
      id,
      last_run: { height: 80, onset: { height: 79 }, source: "report" },
      is_dismissed: dismissal !== undefined,
      dismissal,
    });

void test("a condition that no action is for is a risk, unless another subscriber hears of it", () => {
  assert.equal(judged(prefixed("unbacked:")), "at_risk condition_unguarded");
  assert.match(reason("condition_unguarded", prefixed("unbacked:"))?.text ?? "", /“drained:”/);
  assert.equal(judged(prefixed("unbacked:7", "drained")), "at_risk condition_unguarded");
  assert.equal(judged(prefixed("unbacked:", "drain")), "protected");
  assert.equal(
    judged(prefixed("unbacked:"), ({ subscribers }) => subscribers.push(breaker(false))),
    "protected",
  );
  assert.equal(
    judged(prefixed("unbacked:", "drained:"), ({ watched }) => watched.idStems?.push("frozen")),
    "protected",
  );
});

void test("actions that are only for the fail-safe, or for ids that are not known, are no protection", () => {
  assert.equal(
    judged(prefixed("nothing"), ({ facts }) => (facts.config.rules = PLAIN)),
    "at_risk condition_unguarded condition_unguarded",
  );
  const custom: Spoil = ({ watched }) => delete watched.idStems;
  assert.equal(judged(custom, prefixed("depeg")), "unknown ids_unknown");
  assert.equal(judged(custom), "protected");
});

void test("a dismissal ends the earlier ids of its own cause, and no other's", () => {
  assert.equal(judged(acted(95, "unbacked:2"), earlier("unbacked:1")), "protected");
  assert.equal(judged(acted(95, "deviation:2:15e-1"), earlier("deviation:1:7e0")), "protected");
  assert.equal(judged(acted(95), earlier("drained:1")), "acting guardian_acted");
  assert.equal(
    reason("guardian_acted", acted(95), earlier("drained:1"))?.command,
    "lookout guardian dismiss ID",
  );
  assert.equal(judged(acted(95), earlier("drained:1", { height: 96, time: "0" })), "protected");
  const failed: Spoil = ({ guard }) =>
    (guard.runs = new Map([["pause", { id: "drained:1", height: 80, result: "failed" }]]));
  assert.equal(judged(acted(95), earlier("drained:1"), failed), "acting guardian_acted action_failed");
});

void test("an undelivered notice is hidden by neither another cause's dismissal nor an earlier onset's", () => {
  const lost = proven(9000, "inj1guardian");
  assert.equal(judged(lost, acted(HEIGHT, "drained:1")), "at_risk undelivered_notice");
  assert.equal(
    judged(lost, acted(HEIGHT, "drained:1"), earlier("unbacked:1", { height: 85, time: "0" })),
    "protected",
  );
  const begun =
    (onset: Guardian.Onset): Spoil =>
    ({ facts }) =>
      Object.assign(facts.proven.value?.alert.incident ?? {}, { onset });
  assert.equal(judged(lost, begun({ height: 95 }), acted(95)), "protected");
  assert.equal(judged(lost, begun({ height: 96 }), acted(95)), "at_risk undelivered_notice");
  assert.equal(judged(lost, begun({ time: "1" }), acted(95)), "at_risk undelivered_notice");
});

void test("an undelivered notice is not hidden by a later alert of another cause", () => {
  const incident = { id: "drained:1", onset: { height: 1 } };
  const others = [
    { alert: { round: 2, height: 5, cause: "proven", incident }, undelivered: ["inj1guardian"] },
  ];
  assert.equal(
    judged(proven(9000), acted(95), ({ facts }) => Object.assign(facts.proven.value ?? {}, { others })),
    "at_risk undelivered_notice",
  );
});

void test("a fail-safe in hand does not pass for an answer to a stale feed", () => {
  assert.equal(
    judged(
      acted(undefined, "missing reveals"),
      condition("holds"),
      ({ watched }) => (watched.kind = "stale_feed"),
    ),
    "acting guardian_acted feed_stale",
  );
});

void test("without a guardian, a condition that has alerted is unprotected until its period ends", () => {
  const paid =
    (secondsAgo: number): Spoil =>
    (it) => {
      proven(10)(it);
      it.watched.periodSeconds = 300;
      Object.assign(it.facts.proven.value?.alert.incident ?? {}, {
        id: `unbacked:${String(NOW / 1000 - secondsAgo)}`,
      });
    };
  assert.equal(judged(paid(299), only(breaker(false))), "at_risk condition_spent");
  assert.equal(judged(paid(300), only(breaker(false))), "protected");
  assert.equal(judged(paid(299), acted(95)), "protected");
});

void test("a subscriber with less gas than a notice takes is a risk", () => {
  for (const subscriber of [breaker(false), other()]) {
    const given = (gasLimit: number, noticeGas?: number) =>
      judged(only({ ...subscriber, gasLimit, noticeGas }));
    assert.equal(given(99_999, 100_000), "at_risk subscriber_gas_low");
    assert.equal(given(60_000), "at_risk subscriber_gas_low");
    assert.equal(given(50_000, 50_000), "protected");
  }
});

void test("a condition that this endpoint does not give is not said to be beyond everyone", () => {
  assert.match(
    reason("condition_unreadable", condition("unreadable"))?.text ?? "",
    /cannot be evaluated, so it may raise no alert/,
  );
});

void test("readings from before a clock was set back are out of date", () => {
  assert.equal(
    judged(({ facts, head }) => (facts.readAt = head.time = head.movedAt = NOW + 60_000)),
    "unknown out_of_date",
  );
});

void test("a payroll is remarked on unless the protocol's maker or owner made it", () => {
  const stranger: Spoil = ({ parts }) => (parts.payroll.creator = "inj1stranger");
  assert.match(reason("stranger_payroll", stranger)?.text ?? "", /made by inj1stranger/);
  const owns: Spoil = ({ parts }) => (parts.protocol.ownership = { owner: "inj1stranger" });
  assert.equal(reason("stranger_payroll", stranger, owns), undefined);
});

void test("a guardian's run is called its last, as it may be a repeat", () => {
  assert.match(reason("guardian_acted", acted())?.text ?? "", /^The guardian last acted on .* at height 90/);
});

void test("when nobody is awake, the remedy names the watchers' config", () => {
  assert.match(reason("nobody_awake", seen(8, 3))?.remedy ?? "", /running with this payroll in their config/);
});

void test("a recall takes no more than the payroll has", () => {
  const { payroll } = sound();
  payroll.status.pending_recall = "9999";
  assert.equal(runway(payroll).recalled, 2100n);
});

void test("a link cannot rescale a known unit, or pass its stakes off as a well-known coin", () => {
  const known = new Map([...WELL_KNOWN, ["peggy0x", { symbol: "USDT", exponent: 6 }]]);
  const shown = (denom: string, symbol: string, exponent: number) =>
    coinsIn(withGiven(known, denom, { symbol, exponent }).units)("1000000", denom);
  assert.equal(shown("uatom", "ATOM", 0), "1 ATOM");
  assert.equal(shown("peggy0x", "usdt", 3), "1 USDT");
  assert.equal(shown("factory/a/b", "ATOM", 6), "1,000,000 factory/a/b");
  assert.equal(shown("ufoo", "FOO", 3), "1,000,000 ufoo");
  assert.equal(shown("ibc/27", "ATOM", 3), "1,000,000 ibc/27");
  assert.equal(shown("ibc/27", "ATOM", 6), "1 ATOM");
});

void test("the verdict says what a link's unit is worth, unless the chain agrees", () => {
  const linked =
    (symbol: string, exponent: number): Spoil =>
    ({ facts }) =>
      Object.assign(facts, withGiven(WELL_KNOWN, "token", { symbol, exponent }));
  assert.match(reason("unit_given", linked("USD", 3))?.text ?? "", /one “USD” is 1,000 token/);
  assert.match(reason("unit_refused", linked("INJ", 3))?.text ?? "", /does not use it/);
  assert.equal(withGiven(WELL_KNOWN, "inj", { symbol: "INJ", exponent: 18 }).givenUnit, undefined);
});

void test("the example's terms raise no alarm, nor do they with only a breaker and no payroll", () => {
  const example: Spoil = ({ facts, watched, head }) => {
    const terms = config({ sequential: { slot_blocks: 6, order: "rotating" } });
    const params = { ...terms.params, max_nodes: 20, unbonding_rounds: 1000, notice_blocks: 60 };
    facts.config = { ...terms, params, period_blocks: 120, allowlisted: true };
    Object.assign(watched, { kind: "stale_feed", idStems: ["stale:"] });
    head.blockMs = 700;
  };
  assert.equal(judged(example), "protected");
  assert.equal(
    judged(example, only(breaker(false)), ({ facts }) => delete facts.payroll),
    "protected",
  );
});
