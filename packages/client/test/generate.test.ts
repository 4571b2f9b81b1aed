import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as lookout from "lookout-client";
import { readContracts, sharedProtocol } from "../scripts/generate/schemas.js";
import { ROOT } from "./scratch.js";

void test("the three protocols share one client", () => {
  for (const name of ["Lockstep", "Sequential", "CommitReveal"] as const) {
    assert.equal(lookout[`${name}Client`], lookout.ProtocolClient);
    assert.equal(lookout[`${name}QueryClient`], lookout.ProtocolQueryClient);
  }
});

void test("every contract has a query client, and a signing one if it takes messages", () => {
  for (const [name, { execute }] of readContracts(join(ROOT, "schema"))) {
    assert.ok(`${name}QueryClient` in lookout, name);
    assert.equal(`${name}Client` in lookout, execute !== null, name);
  }
});

void test("generation fails if one protocol's messages differ", () => {
  const contracts = readContracts(join(ROOT, "schema"));
  contracts.get("Sequential")?.execute?.oneOf?.pop();
  assert.throws(() => sharedProtocol(contracts), /Sequential and Lockstep differ in "execute"/);
});

void test("each message's description reaches the declarations", () => {
  const contract = readContracts(join(ROOT, "schema")).get("Guardian");
  const messages = [...(contract?.execute?.oneOf ?? []), ...(contract?.query.oneOf ?? [])];
  assert.notEqual(messages.length, 0);
  for (const kind of ["client", "types"]) {
    const declarations = readFileSync(
      join(ROOT, `packages/client/dist/generated/Guardian.${kind}.d.ts`),
      "utf8",
    );
    for (const { description = "none" } of messages) {
      assert.ok(declarations.includes(description.split("\n", 1).join()), description);
    }
  }
});

void test("the manual shows the example as it is", () => {
  const example = readFileSync(join(ROOT, "packages/client/examples/alert.ts"), "utf8");
  assert.ok(readFileSync(join(ROOT, "docs/client.md"), "utf8").includes(example));
});
