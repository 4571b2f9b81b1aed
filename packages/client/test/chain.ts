// The real chain that scripts/dashboard.sh starts, and contracts on it.
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connectSigner, type SignerOptions } from "lookout-client";

export const DENOM = "inj";
/** Well beyond what a double holds exactly. */
export const PENALTY = 1_000_000_000_000_000_001n;

export function setting(name: string) {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; run this through scripts/dashboard.sh`);
  return value;
}

export function signer(key: Parameters<typeof connectSigner>[1], options: SignerOptions = {}) {
  return connectSigner(setting("LOOKOUT_RPC"), key, { broadcastPollIntervalMs: 100, ...options });
}

export const faucetPhrase = readFileSync(setting("LOOKOUT_FAUCET_KEY"), "utf8");
export const faucet = await signer(faucetPhrase, { keyType: "secp256k1" });

export function coins(amount: bigint) {
  return [{ denom: DENOM, amount: String(amount) }];
}

export async function fund(address: string) {
  await faucet.client.sendTokens(faucet.address, address, coins(100n * PENALTY), "auto");
}

export async function newAccount() {
  const account = await signer(randomBytes(32).toString("hex"));
  await fund(account.address);
  return account;
}

function wasm(name: string) {
  const folders = setting("LOOKOUT_WASM_PATH").split(":");
  const file = folders.map((folder) => join(folder, `${name}.wasm`)).find(existsSync);
  if (!file) throw new Error(`${name}.wasm is not in LOOKOUT_WASM_PATH`);
  return readFileSync(file);
}

const codeIds = new Map<string, number>();

export async function instantiate(name: string, msg: object) {
  const upload = () => faucet.client.upload(faucet.address, wasm(name), "auto");
  const codeId = codeIds.get(name) ?? (await upload()).codeId;
  codeIds.set(name, codeId);
  return (await faucet.client.instantiate(faucet.address, codeId, msg, name, "auto")).contractAddress;
}

export function protocol(name: string, validator: string, rules: object) {
  const params = {
    denom: DENOM,
    penalty: String(PENALTY),
    bounty: "30",
    validator,
    max_nodes: 4,
    unbonding_rounds: 100,
    notice_blocks: 1,
    max_block_time_ms: 500,
  };
  return instantiate(name, { params, rules });
}

/** A feed that stopped long ago, and its validator. */
export async function staleFeed() {
  const feed = await instantiate("demo-feed", { price: "1" });
  await faucet.client.execute(faucet.address, feed, { set_price: { price: "1", updated_at: 1000 } }, "auto");
  const band = { band: { address: feed, base: "ETH", quote: "USD" } };
  return { feed, band, validator: await instantiate("stale-feed", { feed: band, max_age_seconds: 60 }) };
}

export async function until(what: string, holds: () => Promise<boolean>) {
  const deadline = Date.now() + 120_000;
  while (!(await holds())) {
    await sleep(100);
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}
