// The package as its users get it: packed from a fresh clone, and installed outside the checkout.
import assert from "node:assert/strict";
import { webcrypto } from "node:crypto";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { LockstepQueryClient } from "lookout-client";
import { faucet, fund, PENALTY, protocol, setting, staleFeed } from "./chain.js";
import { ROOT, run, scratch } from "./scratch.js";
import { walletKey } from "./wallet.js";

const CLIENT = join(ROOT, "packages/client");
/**
 * It checks the libraries' declarations too. CosmJS's import protobufjs and @bufbuild/protobuf without
 * depending on them, which is the only reason that this package does.
 */
const TSC = [join(CLIENT, "node_modules/typescript/bin/tsc"), "--strict", "--target", "es2022"];
const [clone, project] = [scratch(), scratch()];

const tracked = await run(
  ROOT,
  "git",
  "ls-files",
  "--cached",
  "--others",
  "--exclude-standard",
  "packages/client",
);
for (const file of tracked.split("\n").filter((file) => existsSync(join(ROOT, file)))) {
  cpSync(join(ROOT, file), join(clone, file));
}
const packed = await run(clone, "npm", "pack", "./packages/client", "--prefer-offline");
const tarball = join(clone, packed.slice(packed.lastIndexOf("\n") + 1));
writeFileSync(join(project, "package.json"), '{ "type": "module" }');
await run(project, "npm", "install", "--prefer-offline", "--no-audit", tarball, "@types/node@20");
cpSync(join(CLIENT, "test/consumer"), project, { recursive: true });
cpSync(join(CLIENT, "examples"), project, { recursive: true });

/** Bundles a module for a browser, which fails on an import of one of Node's. */
async function bundle(contents: string) {
  const stdin = { contents, resolveDir: project };
  const { outputFiles, metafile } = await build({
    stdin,
    bundle: true,
    globalName: "page",
    write: false,
    metafile: true,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  const files = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([file]) => file);
  return { code: outputFiles.map(({ text }) => text).join(), files: files.join("\n") };
}

void test("the installed example stakes and alerts with a wallet's key", async () => {
  await run(project, "node", ...TSC, "--module", "nodenext", "alert.ts", "types.ts");
  const { address, phrase } = walletKey();
  writeFileSync(join(project, "node.key"), `${phrase}\n`, { mode: 0o600 });
  await fund(address);
  const contract = await protocol("lockstep", (await staleFeed()).validator, {
    period_blocks: 30,
    window_blocks: 28,
  });

  const output = await run(project, "node", "alert.js", setting("LOOKOUT_RPC"), contract, "node.key");

  const lookout = new LockstepQueryClient(faucet.client, contract);
  const [alert] = (await lookout.alerts({})).alerts;
  assert.equal(output, `Staked as ${address}\nProved stale:1000 in round ${String(alert?.round)}`);
  assert.equal((await lookout.node({ address })).node?.stake, String(PENALTY));
});

void test("it holds only JavaScript and declarations, and Node can require it", async () => {
  const files = readdirSync(join(project, "node_modules/lookout-client"));
  assert.deepEqual(files.sort(), ["LICENSE", "README.md", "dist", "package.json"]);
  assert.equal(
    await run(project, "node", "-p", 'require("lookout-client").GuardianClient.name'),
    "GuardianClient",
  );
});

void test("its types resolve as a bundler resolves them", async () => {
  const flags = ["--module", "esnext", "--moduleResolution", "bundler", "--noEmit"];
  assert.equal(await run(project, "node", ...TSC, ...flags, "types.ts"), "");
});

void test("a browser's bundle signs without Node's globals", async () => {
  const { code } = await bundle('export * from "lookout-client"');
  const web = { fetch, URL, TextEncoder, TextDecoder, AbortSignal, atob, btoa, setTimeout, clearTimeout };
  const browser = { ...web, crypto: webcrypto, Uint8Array };
  const page = runInNewContext(
    `globalThis.window = globalThis.self = globalThis; ${code}; page`,
    browser,
  ) as typeof import("lookout-client");
  const { address, phrase } = walletKey();
  await fund(address);
  const { client } = await page.connectSigner(setting("LOOKOUT_RPC"), phrase);
  assert.equal(
    (await client.sendTokens(address, faucet.address, [{ denom: "inj", amount: "1" }], "auto")).code,
    0,
  );
});

void test("a bundle carries only what its page uses", async () => {
  const clients = await bundle('export { GuardianQueryClient, parseEvents } from "lookout-client"');
  assert.match(clients.files, /Guardian\.client/);
  assert.doesNotMatch(clients.files, /@cosmjs|@noble|signing|Payroll/);
  const queries = await bundle('export { connect } from "lookout-client"');
  assert.doesNotMatch(queries.files, /lookout-client\/dist\/signing/);
});
