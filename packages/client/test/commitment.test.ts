import assert from "node:assert/strict";
import { test } from "node:test";
import { commitmentHash, randomNonce, type Action, type Opening } from "lookout-client";

// These vectors were made in Python; packages/api/tests/api/commitment.rs has the program.
const OPENING: Opening = {
  chainId: "chain-1",
  contract: "contract1",
  round: 7,
  node: "node1",
  action: { alert: { evidence: btoa("stale") } },
  nonce: Buffer.from("0123456789abcdef".repeat(2)).toString("hex"),
  commitBlocks: 3,
};
const ALERT = "340fbd7d1cdd0a5c349cdd35c98e9775f2b63e79787f773c7b906ed3932c4dc6";
const NO_ALERT = "0c3b348ff9025fdb10416cf857c1094ea32c0b61e9944901f60d15d64359cb08";

void test("commitments match an independent implementation", () => {
  assert.equal(commitmentHash(OPENING), ALERT);
  assert.equal(commitmentHash({ ...OPENING, action: { no_alert: {} } }), NO_ALERT);
});

void test("an address in capitals gives the commitment that the contract will check", () => {
  assert.equal(commitmentHash({ ...OPENING, contract: "CONTRACT1", node: "NODE1" }), ALERT);
});

void test("an opening that could not be revealed is refused by the name of its flaw", () => {
  const flaws: Partial<Opening>[] = [
    { chainId: "" },
    { node: undefined },
    { round: -1 },
    { round: 1.5 },
    { round: 2 ** 53 },
    { commitBlocks: 2 ** 32 },
    { nonce: "ab".repeat(31) },
    { nonce: "zz".repeat(32) },
    { action: { evidence: "" } as unknown as Action },
  ];
  for (const flaw of flaws) {
    assert.throws(
      () => commitmentHash({ ...OPENING, ...flaw }),
      RegExp(`: ${Object.keys(flaw).join()} must`),
    );
  }
  const action = { alert: { evidence: "not base64" } };
  assert.throws(() => commitmentHash({ ...OPENING, action }), /evidence must be base64/);
});

void test("each nonce is new", () => {
  assert.match(randomNonce(), /^[0-9a-f]{64}$/);
  assert.notEqual(randomNonce(), randomNonce());
});
