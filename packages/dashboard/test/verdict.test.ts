// The verdict as a function of facts. It needs no chain and no browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runway } from "../src/page/payroll";
import { verdictOf } from "../src/page/verdict";
import { ATTESTED } from "./answers";
import { HEIGHT, NOW, sound, type Spoil } from "./facts";
import { acted, at, breaker, client, condition, judged, only, other, proven, seen, trial } from "./spoilers";

/** Each of these is also a finding of `lookout verify`. */
const FINDINGS: [string, Spoil][] = [
  ["protocol_admin", ({ parts }) => (parts.protocol.admin = "inj1admin")],
  ["validator_admin", ({ parts }) => (parts.validator.admin = "inj1admin")],
  ["feed_admin", ({ parts }) => (parts.feed.admin = "inj1admin")],
  ["verifier_admin", ({ parts }) => (parts.verifier.admin = "inj1admin")],
  ["subscriber_admin", ({ parts }) => (parts.guardian.admin = "inj1admin")],
  ["subscriber_admin", ({ parts }) => (parts.breaker.admin = "inj1admin")],
  ["payroll_admin", ({ parts }) => (parts.payroll.admin = "inj1admin")],
  ["unknown_code", ({ parts }) => delete parts.protocol.name],
  ["old_protocol", ({ parts }) => (parts.protocol.version = "0.1.0")],
  ["client_frozen", client({ freeze: { from_height: 5, recorded_height: 6, recorded_time: "0" } })],
  ["client_expired", client({ time: "101" })],
  ["too_few_nodes", ({ resistance }) => (resistance.now = { nodes: 0, cost_of_silence: "0" })],
  ["too_few_nodes", ({ resistance }) => (resistance.after_exits = { nodes: 1, cost_of_silence: "0" })],
  ["short_pool", ({ facts }) => (facts.config.params.bounty = "1")],
  ["block_time_low", ({ head }) => (head.blockMs = 2001)],
  ["slow_alarm", ({ facts }) => (facts.config.params.notice_blocks = 43_140)],
  ["slow_guardian", ({ guard }) => (guard.config.grace_blocks = 43_201)],
  ["late_start", ({ facts }) => (facts.config.start_height = HEIGHT + 1)],
  ["pyth_feed", ({ watched }) => (watched.feed = { address: "inj1feed", kind: "pyth" })],
  ["incident_stands", condition("holds")],
  ["feed_stale", (it) => [condition("holds")(it), (it.watched.kind = "stale_feed")]],
  ["condition_unreadable", condition("unreadable")],
  ["condition_unreadable", ({ watched }) => watched.troubles.push("A reading is missing.")],
  ["feed_unreadable", (it) => [condition("unreadable")(it), (it.watched.kind = "price_deviation")]],
  ["no_subscriber", ({ subscribers }) => subscribers.pop()],
  ["subscriber_gas_impossible", ({ guard }) => (guard.gasLimit = 9999)],
  ["subscriber_deaf", only(other("Error parsing into type ExecuteMsg: unknown variant"))],
  ["subscriber_fails", only(other("no"))],
  ["foreign_subscriber", ({ guard }) => (guard.config.protocol = "inj1another")],
  ["guardian_idle", ({ guard }) => guard.config.actions.pop()],
  ["guardian_lacks_role", trial("unauthorized")],
  ["action_fails", trial("insufficient funds")],
  [
    "action_never_runs",
    ({ guard }) => (guard.config.actions = [{ name: "pause", msgs: [], id_prefix: "stale" }]),
  ],
  ["development_root", (it) => [(it.facts.config.rules = ATTESTED), (it.resistance.at_most = true)]],
  ["foreign_payroll", ({ facts }) => (facts.payroll = { value: { otherProtocol: "inj1another" } })],
  ["payroll_dry", ({ payroll }) => (payroll.status.available = "20")],
  ["payroll_dry", ({ payroll }) => (payroll.status.pending_recall = "2080")],
];

void test("a sound deployment is protected, with nothing to remark", () => {
  assert.deepEqual(verdictOf(sound().facts, NOW), { state: "protected", reasons: [] });
});

void test("each flaw alone puts it at risk, under verify's code, and says what to do", () => {
  const manual = readFileSync(join(import.meta.dirname, "../../../docs/verify.md"), "utf8");
  for (const [code, spoil] of FINDINGS) {
    assert.equal(judged(spoil), `at_risk ${code}`);
    assert.ok(manual.includes(`\`${code}\``), code);
    const deployment = sound();
    spoil(deployment);
    assert.ok(verdictOf(deployment.facts, NOW).reasons.find((it) => it.code === code)?.remedy, code);
  }
});

void test("what falls short of a flaw leaves it protected", () => {
  const harmless: Spoil[] = [
    ({ parts }) => (parts.subscriber.admin = "inj1admin"),
    ({ parts }) => (parts.protocol.hasPast = true),
    ({ facts }) => delete facts.payroll,
    ({ facts }) => (facts.config.allowlisted = false),
    ({ resistance }) => (resistance.after_exits = { nodes: 2, cost_of_silence: "2000" }),
    ({ payroll }) => (payroll.status.available = "21"),
    ({ guard }) =>
      (guard.config.actions = [
        ...guard.config.actions,
        { name: "close", msgs: [], id_prefix: "unbacked:7" },
      ]),
    ({ head }) => (head.time = NOW - 200_000),
    ({ facts }) => (facts.config.params.notice_blocks = 43_139),
    condition("unchecked"),
    client({}),
    seen(8, 2),
    only(other()),
    only(breaker(false)),
  ];
  for (const spoil of harmless) assert.equal(judged(spoil), "protected", String(spoil));
});

void test("it is at risk when no node has checked in during this epoch or the last", () => {
  assert.equal(judged(seen(8, 3)), "at_risk nobody_awake");
});

void test("a fact that is missing or could not be refreshed is never protection", () => {
  for (const fact of [
    "head",
    "resistance",
    "proven",
    "watched",
    "subscribers",
    "parts",
    "payroll",
  ] as const) {
    assert.match(
      judged(({ facts }) => (facts[fact] = {})),
      /^unknown \w+$/,
      fact,
    );
    assert.match(
      judged(({ facts }) => Object.assign(facts[fact] ?? {}, { error: "lost" })),
      /^unknown \w+$/,
      fact,
    );
  }
  const gaps: [string, Spoil][] = [
    ["unread", ({ guard }) => (guard.rehearsal = { error: "no simulations here" })],
    ["unread", only({ ...at, kind: "unread", error: "lost" })],
    ["out_of_date", ({ facts }) => (facts.readAt = NOW - 60_000)],
    ["endpoint_behind", ({ head }) => (head.isCatchingUp = true)],
    ["malformed", ({ resistance }) => (resistance.bounty = "lots")],
  ];
  for (const [code, spoil] of gaps) assert.equal(judged(spoil), `unknown ${code}`);
});

void test("a chain has halted if its height stands still, or its latest block is old", () => {
  assert.equal(
    judged(({ head }) => (head.movedAt = NOW - 31_000)),
    "at_risk chain_halted",
  );
  assert.equal(
    judged(({ head }) => (head.time = NOW - 301_000)),
    "at_risk chain_halted",
  );
});

void test("a guardian's run is acted on until it is dismissed, however long ago it was", () => {
  assert.equal(judged(acted()), "acting guardian_acted");
  assert.equal(judged(acted(undefined, "missing reveals")), "acting guardian_acted");
  assert.equal(judged(acted(95)), "protected");
  assert.equal(judged(acted(95), condition("holds")), "at_risk incident_stands");
});

void test("a proven alert is acted on until a dismissal or a reset, or else for an hour", () => {
  assert.equal(judged(proven(10), acted()), "acting guardian_acted incident_proven");
  assert.equal(judged(proven(10), acted(95)), "protected");
  assert.equal(judged(proven(10), acted(HEIGHT, "unbacked:2")), "protected");
  assert.equal(judged(proven(10), acted(95, "drained:1")), "acting incident_proven");
  assert.equal(judged(proven(9000), only(breaker(true))), "acting breaker_tripped");
  assert.equal(judged(proven(10), only(breaker(false))), "protected");
  assert.equal(judged(proven(3600), only(other())), "acting incident_proven");
  assert.equal(judged(proven(3601), only(other())), "protected");
});

void test("risks and gaps show while it acts, a failed action first", () => {
  const failure = { id: "unbacked:1", action: "pause", gas_limit: 1, last_height: HEIGHT };
  const admin: Spoil = ({ parts }) => (parts.protocol.admin = "inj1admin");
  assert.equal(
    judged(acted(), admin, ({ guard }) => guard.status.failed.push(failure)),
    "acting guardian_acted action_failed protocol_admin",
  );
  assert.equal(judged(acted(), condition("holds", 0)), "acting guardian_acted");
  assert.equal(judged(acted(), condition("holds", 1)), "acting guardian_acted incident_stands");
  assert.equal(
    judged(acted(), ({ facts }) => (facts.head.error = "lost")),
    "acting endpoint_lost guardian_acted",
  );
});

void test("a failure that can no longer be retried is a risk until its incident is dismissed", () => {
  const failed: Spoil = ({ guard }) =>
    (guard.runs = new Map([["pause", { id: "unbacked:1", height: 90, result: "failed" }]]));
  assert.equal(judged(acted(), failed), "acting guardian_acted action_failed");
  assert.equal(judged(acted(95), failed), "protected");
});

void test("a target that refuses a second pause is no risk while the first one stands", () => {
  const ran: Spoil = ({ guard }) =>
    (guard.runs = new Map([["pause", { id: "unbacked:1", height: 90, result: "succeeded" }]]));
  assert.equal(judged(acted(), ran, trial("paused already")), "acting guardian_acted");
  assert.equal(judged(acted(95), ran, trial("unauthorized")), "at_risk guardian_lacks_role");
});

void test("an undelivered notice is a risk, unless a report has told the guardian as much", () => {
  assert.equal(
    judged(proven(10, "inj1other"), only(breaker(false))),
    "acting incident_proven undelivered_notice",
  );
  assert.equal(judged(proven(9000, "inj1guardian")), "at_risk undelivered_notice");
  assert.equal(judged(proven(9000, "inj1guardian"), acted()), "acting guardian_acted");
  assert.equal(judged(proven(9000, "inj1removed")), "protected");
});

void test("wages last for whole epochs of every seated node, and a recall leaves the next epoch's", () => {
  const epochs = ([available, pending_recall]: string[]) => {
    const { payroll } = sound();
    Object.assign(payroll.status, { available, pending_recall });
    return runway(payroll).epochs;
  };
  const funds = [
    ["2120", "0"],
    ["2100", "2000"],
    ["2100", "9999"],
    ["20", "20"],
  ];
  assert.deepEqual(funds.map(epochs), [100n, 4n, 1n, 0n]);
});
