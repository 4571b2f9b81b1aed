// The import paths that the client had in this package.
import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { ROOT, run, scratch } from "../../client/test/scratch";
import * as old from "../src/client";
import type { ISigningCosmWasmClient } from "../src/client/base";
import { SequentialClient, type SequentialInterface } from "../src/client/generated/Sequential.client";

const SIGNING =
  "CircuitBreaker CommitReveal DemoFeed DemoMarket Guardian Lockstep Payroll Sequential StateValidator";
const QUERYING = `${SIGNING} NitroVerifier PriceDeviation StaleFeed`;

void test("each client is still in the index and in its own file", async () => {
  for (const contract of QUERYING.split(" ")) {
    const file = (await import(`../src/client/generated/${contract}.client.ts`)) as Record<string, unknown>;
    for (const kind of SIGNING.includes(contract) ? ["Client", "QueryClient"] : ["QueryClient"]) {
      assert.equal(typeof file[contract + kind], "function");
      assert.equal(file[contract + kind], old[(contract + kind) as keyof typeof old]);
    }
  }
});

void test("a protocol's client sends what it did", async () => {
  const execute = (...sent: unknown[]) => Promise.resolve(sent);
  const client: SequentialInterface = new SequentialClient(
    { execute } as unknown as ISigningCosmWasmClient,
    "me",
    "it",
  );
  assert.deepEqual(await client.addSubscriber({ address: "market", gasLimit: 5 }), [
    ...["me", "it", { add_subscriber: { address: "market", gas_limit: 5 } }],
    ...["auto", undefined, undefined],
  ]);
});

void test("the folder is a dependency, in a clone where nothing is installed", async () => {
  const [clone, project] = [scratch(), scratch()];
  for (const path of [
    "dashboard/package.json",
    "dashboard/src/client",
    "client/tsconfig.json",
    "client/src",
  ]) {
    cpSync(join(ROOT, "packages", path), join(clone, path), { recursive: true });
  }
  writeFileSync(join(project, "package.json"), "{}");
  await run(project, "npm", "install", "--offline", "--no-audit", join(clone, "dashboard"));
  const contents = `import { LockstepQueryClient } from "lookout-dashboard";
    new LockstepQueryClient({ queryContractSmart: (...asked) => console.log(JSON.stringify(asked)) }, "it").round();`;
  buildSync({ stdin: { contents, resolveDir: project }, bundle: true, outfile: join(project, "main.js") });
  assert.equal(await run(project, "node", "main.js"), '["it",{"round":{}}]');
});
