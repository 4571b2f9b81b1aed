import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { findEvent, parseEvents } from "lookout-client";
import { ROOT } from "./scratch.js";

/** An event as a chain reports it, from a line such as `lookout_claimed node=a rewards=1`. */
function emitted(line: string, contract = "ours") {
  const [name = "", ...pairs] = line.split(" ");
  const attributes = [`_contract_address=${contract}`, ...pairs].map((pair) => {
    const [key = "", value = ""] = pair.split("=");
    return { key, value };
  });
  return { type: `wasm-${name}`, attributes };
}

function parsed(...lines: string[]) {
  return parseEvents({ events: lines.map((line) => emitted(line)) });
}

void test("every event in the contracts' golden file is read with all of its attributes", () => {
  const lines = readFileSync(join(ROOT, "packages/api/tests/api/events.golden"), "utf8").trim().split("\n");
  const written = parsed(...lines).map(({ type, contract, ...attributes }) => {
    assert.equal(contract, "ours");
    return [`lookout_${type}`, ...Object.entries(attributes).map((pair) => pair.join("="))].sort();
  });
  assert.deepEqual(
    written,
    lines.map((line) => line.split(" ").sort()),
  );
});

void test("counts are numbers, flags are booleans, and amounts stay exact", () => {
  assert.deepEqual(
    parsed("lookout_revealed round=7 node=a alert=false", "lookout_burn_failed amount=9007199254740993"),
    [
      { type: "revealed", contract: "ours", round: 7, node: "a", alert: false },
      { type: "burn_failed", contract: "ours", amount: "9007199254740993" },
    ],
  );
});

void test("a subscriber's look-alike is told apart by its contract", () => {
  const forged = emitted("lookout_proven round=9 node=thief incident=x contract=ours type=settled", "theirs");
  const result = { events: [forged, emitted("lookout_proven round=7 node=a incident=x")] };
  assert.deepEqual(
    parseEvents(result).map(({ type, contract }) => `${type} ${contract}`),
    ["proven theirs", "proven ours"],
  );
  assert.equal(parseEvents(result, "ours").length, 1);
  assert.equal(findEvent(result, "OURS", "proven")?.node, "a");
  assert.equal(findEvent(result, "ours", "settled"), undefined);
  assert.deepEqual(parseEvents(result, ""), []);
});

void test("unknown and malformed events are left out, and hide no other", () => {
  const strange = [
    "lookout_of_a_later_version round=7",
    "lookout_constructor",
    "committed round=7 node=a",
    "lookout_committed node=a",
    "lookout_committed round=0x7 node=a",
    "lookout_committed round= node=a",
    "lookout_revealed round=7 node=a alert=yes",
    "lookout_alerted round=7 cause=whim",
  ];
  assert.deepEqual(parsed(...strange, "lookout_committed round=7 node=a later=1"), [
    { type: "committed", contract: "ours", round: 7, node: "a" },
  ]);
  const { type, attributes } = emitted("lookout_committed round=7 node=a");
  assert.deepEqual(parseEvents({ events: [{ type, attributes: attributes.slice(1) }] }), []);
});
