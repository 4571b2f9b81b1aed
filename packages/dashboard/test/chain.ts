// The real chain that scripts/dashboard.sh starts, and contracts on it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import {
  DirectSecp256k1HdWallet,
  DirectSecp256k1Wallet,
  type OfflineDirectSigner,
} from "@cosmjs/proto-signing";
import { accountFromAny, GasPrice } from "@cosmjs/stargate";
import { BinaryReader } from "cosmjs-types/binary";
import type { Any } from "cosmjs-types/google/protobuf/any";

export const DENOM = "inj";
/** Well beyond what a double holds exactly. */
export const PENALTY = 1_000_000_000_000_000_001n;

export function setting(name: string) {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; run this through scripts/dashboard.sh`);
  return value;
}

/** This chain's accounts hold an ordinary one in their first field. */
function accountParser({ value }: Any) {
  const reader = new BinaryReader(value);
  reader.uint32();
  return accountFromAny({ typeUrl: "/cosmos.auth.v1beta1.BaseAccount", value: reader.bytes() });
}

async function connect(wallet: OfflineDirectSigner) {
  const options = {
    accountParser,
    gasPrice: GasPrice.fromString("160000000inj"),
    broadcastPollIntervalMs: 100,
  };
  const client = await SigningCosmWasmClient.connectWithSigner(setting("LOOKOUT_RPC"), wallet, options);
  const [account] = await wallet.getAccounts();
  if (!account) throw new Error("the wallet has no account");
  return { client, address: account.address };
}

const phrase = readFileSync(setting("LOOKOUT_FAUCET_KEY"), "utf8").trim();
export const faucet = await connect(await DirectSecp256k1HdWallet.fromMnemonic(phrase, { prefix: "inj" }));

export function coins(amount: bigint) {
  return [{ denom: DENOM, amount: String(amount) }];
}

export async function newAccount() {
  const account = await connect(
    await DirectSecp256k1Wallet.fromKey(crypto.getRandomValues(new Uint8Array(32)), "inj"),
  );
  await faucet.client.sendTokens(faucet.address, account.address, coins(100n * PENALTY), 2);
  return account;
}

const codeIds = new Map<string, number>();

export async function instantiate(name: string, msg: object) {
  const folder = setting("LOOKOUT_WASM_PATH").split(":")[name === "probe" ? 1 : 0] ?? "";
  const upload = () =>
    faucet.client.upload(faucet.address, readFileSync(join(folder, `${name}.wasm`)), "auto");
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
