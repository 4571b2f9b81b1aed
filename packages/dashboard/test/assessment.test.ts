// Correcting the figures of version 0.1.0. It needs no chain and no browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { CAVEATS, corrected } from "../src/page/assessment";
import { ATTESTED, config, lockstep, PLAIN, RELEASED } from "./answers";

function attestedCost(nodes: number, penalty: bigint, bounty: bigint) {
  const answer = { ...RELEASED, now: { nodes, cost_of_silence: "0" }, bounty: String(bounty) };
  return BigInt(corrected(answer, config(ATTESTED, String(penalty))).now.cost_of_silence);
}

void test("an answer that has caveats stays as it is", () => {
  const answer = { ...RELEASED, caveats: ["It holds only on Tuesdays."] };
  for (const rules of [ATTESTED, lockstep(3)]) assert.deepEqual(corrected(answer, config(rules)), answer);
});

void test("an old contract's figure keeps its amount, and gains its reason, in lockstep and sequential", () => {
  for (const [rules, at_most, caveat] of [
    [lockstep(1), false, CAVEATS.oneBlock],
    [{ lockstep: { period_blocks: 60 } }, false, CAVEATS.oneBlock],
    [lockstep(2), true, CAVEATS.wideWindow],
    [lockstep(3, "burn"), true, CAVEATS.burned],
    [{ sequential: { slot_blocks: 6, order: "rotating" } }, false, CAVEATS.everySlot],
  ] as const) {
    for (const answer of [RELEASED, { ...RELEASED, caveats: [] }]) {
      assert.deepEqual(corrected(answer, config(rules)), { ...RELEASED, at_most, caveats: [caveat] });
    }
  }
});

void test("an old attested contract is priced as plain commit-reveal, and says why", () => {
  // λ(nHₙ − 1), with H₃₁ = 4.027245… and H₃ = 11/6.
  const plain = {
    now: { nodes: 31, cost_of_silence: "123844" },
    after_exits: { nodes: 3, cost_of_silence: "4500" },
    bounty: "0",
    at_most: true,
  };
  const caveats = [CAVEATS.earlyReveal, CAVEATS.noSecrecy];
  assert.deepEqual(corrected(RELEASED, config(ATTESTED)), { ...plain, caveats });
  assert.deepEqual(corrected(plain, config(PLAIN)), { ...plain, caveats: [CAVEATS.earlyReveal] });
});

void test("the corrected price is the exact formula rounded down, also beyond what a double holds", () => {
  let [numerator, denominator] = [0n, 1n];
  for (let n = 1n; n <= 100n; n++) {
    [numerator, denominator] = [numerator * n + denominator, denominator * n];
    for (const penalty of [1n, 2520n, 10n ** 18n + 1n]) {
      for (const bounty of [0n, 30n]) {
        const exact = ((penalty * n + bounty) * numerator) / denominator - penalty;
        assert.equal(attestedCost(Number(n), penalty, bounty), exact);
      }
    }
  }
});

void test("no nodes cost nothing, and more than a contract can seat are refused", () => {
  assert.equal(attestedCost(0, 1000n, 30n), 0n);
  // H₁₀₀₀₀ = 9.787606…
  assert.equal(attestedCost(10_000, 1n, 0n), 97_875n);
  assert.throws(() => attestedCost(10_001, 1n, 0n), /has 10001 nodes/);
});

void test("the page's caveats are the contracts' own sentences", () => {
  const rust = readFileSync(join(import.meta.dirname, "../../api/src/assessment.rs"), "utf8");
  const unwrapped = rust.replace(/\\\n\s*/g, "");
  for (const caveat of Object.values(CAVEATS)) assert.ok(unwrapped.includes(`"${caveat}"`), caveat);
});
