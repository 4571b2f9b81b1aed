// The search for a payroll that the address bar does not name. It needs no chain.
import assert from "node:assert/strict";
import { test } from "node:test";
import { QueryContractsByCreatorResponse } from "cosmjs-types/cosmwasm/wasm/v1/query";
import { findPayroll } from "../src/page/read/discovery";
import { A_WHILE, LONG, Memory } from "../src/page/read/memory";
import type { Source } from "../src/page/read/source";

/** The creator's contracts, newest first. One called "pays:X…" is a payroll of the protocol X. */
function creatorOf(...contractAddresses: string[]) {
  const chain = { contractAddresses, info: "no such contract", listing: "", lists: 0, records: 0 };
  const abciQuery = ({ path }: { path: string }) => {
    const isListing = path.endsWith("ContractsByCreator");
    if (isListing) chain.lists++;
    const log = isListing ? chain.listing : chain.info;
    const value = QueryContractsByCreatorResponse.encode({ contractAddresses }).finish();
    return Promise.resolve({ code: log ? 1 : 0, log, value });
  };
  const client = {
    getContract: () => Promise.resolve({ creator: "team" }),
    getContractCodeHistory: () => Promise.resolve([]),
    queryContractRaw: (address: string) => {
      if (address !== "ours") chain.records++;
      const contract = `crates.io:lookout-${address.startsWith("pays:") ? "payroll" : "guardian"}`;
      return Promise.resolve(Buffer.from(JSON.stringify({ contract })));
    },
    queryContractSmart: (address: string) => Promise.resolve({ protocol: address.split(":")[1] }),
  };
  const source = { comet: { abciQuery }, client, lookout: { contractAddress: "ours" }, memory: new Memory() };
  return { chain, find: () => findPayroll(source as unknown as Source) };
}

void test("the creator's only payroll for this protocol is found, and once", async ({ mock }) => {
  mock.timers.enable({ apis: ["Date"] });
  const { chain, find } = creatorOf("pays:theirs", "guardian", "pays:ours", "ours", "older");
  assert.equal(await find(), "pays:ours");
  mock.timers.tick(2 * LONG);
  assert.equal(await find(), "pays:ours");
  assert.deepEqual([chain.lists, chain.records], [1, 3]);
});

void test("while none is found, it looks again now and then, at new contracts only", async ({ mock }) => {
  mock.timers.enable({ apis: ["Date"] });
  const { chain, find } = creatorOf("guardian", "ours");
  assert.equal(await find(), undefined);
  chain.contractAddresses.unshift("pays:ours");
  assert.equal(await find(), undefined);
  mock.timers.tick(A_WHILE);
  assert.equal(await find(), "pays:ours");
  assert.deepEqual([chain.lists, chain.records], [2, 2]);
});

void test("a failed search does not pass for one that found nothing, and is tried again", async () => {
  for (const failure of [{ info: "busy" }, { listing: "busy" }]) {
    const { chain, find } = creatorOf("pays:ours", "ours");
    Object.assign(chain, failure);
    await assert.rejects(find(), /search for one failed. busy/);
    Object.assign(chain, { info: "no such contract", listing: "" });
    assert.equal(await find(), "pays:ours");
  }
});

void test("of several payrolls none is chosen, nor is one that a factory made", async () => {
  await assert.rejects(creatorOf("pays:ours:2", "pays:ours:1", "ours").find(), /made several/);
  const { chain, find } = creatorOf("pays:ours", "ours");
  chain.info = "";
  assert.equal(await find(), undefined);
});

void test("only a hundred contracts are looked at, however many the endpoint lists", async () => {
  const { chain, find } = creatorOf(...Array.from({ length: 500 }, (_, at) => `other${String(at)}`));
  assert.equal(await find(), undefined);
  assert.equal(chain.records, 100);
});
