// The readers, against answers that come late, take turns or make no sense. It needs no chain.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Head } from "../src/page/facts";
import { readHead } from "../src/page/read/head";
import { Memory } from "../src/page/read/memory";
import type { Source } from "../src/page/read/source";
import { readUnits } from "../src/page/read/units";
import { WELL_KNOWN } from "../src/page/units";

const LIFETIME = 1000;

/** A request that is answered only when the test says so. */
function hung(memory: Memory) {
  let release = (): void => undefined;
  const answer = new Promise<void>((resolve) => (release = resolve)).then(() => "late");
  const recalled = memory.recall("it", LIFETIME, () => answer);
  return async () => {
    release();
    await recalled;
  };
}

const recall = (memory: Memory, fresh: string) => memory.recall("it", LIFETIME, () => Promise.resolve(fresh));

void test("the answer to a request that hung is as old as the request", async ({ mock }) => {
  mock.timers.enable({ apis: ["Date"] });
  const memory = new Memory();
  const answer = hung(memory);
  mock.timers.tick(LIFETIME);
  await answer();
  assert.equal(await recall(memory, "fresh"), "fresh");
});

void test("a late answer does not replace a newer one", async ({ mock }) => {
  mock.timers.enable({ apis: ["Date"] });
  const memory = new Memory();
  const answer = hung(memory);
  mock.timers.tick(1);
  await recall(memory, "newer");
  await answer();
  assert.equal(await recall(memory, "newest"), "newer");
});

void test("a height that falls and comes back has not moved", async ({ mock }) => {
  mock.timers.enable({ apis: ["Date"] });
  const moves = [];
  let head: Head | undefined;
  for (const latestBlockHeight of [9, 8, 9, 8, 9, 10]) {
    const status = { nodeInfo: {}, syncInfo: { latestBlockHeight, latestBlockTime: new Date(0) } };
    const comet = { status: () => Promise.resolve(status), blockchain: () => Promise.resolve(undefined) };
    head = await readHead({ comet, memory: new Memory() } as unknown as Source, head);
    moves.push(head.movedAt);
    mock.timers.tick(1);
  }
  assert.deepEqual(moves, [0, 0, 0, 0, 0, 5]);
});

void test("a denomination that is no text does not end the readings", async () => {
  const source = { config: { params: { denom: "inj" } }, memory: new Memory() } as unknown as Source;
  assert.deepEqual(await readUnits(source, [JSON.parse('{"toString": 1}')]), WELL_KNOWN);
});
