// A key from the chain's own client, which is the authority on its address.
import { execFileSync } from "node:child_process";
import { setting } from "./chain.js";
import { scratch } from "./scratch.js";

export function walletKey(...flags: string[]) {
  const keyring = ["--keyring-backend", "test", "--home", scratch()];
  const keys = (...args: string[]) =>
    execFileSync(setting("LOOKOUT_CHAIN_CLIENT"), ["keys", ...args, ...keyring], { encoding: "utf8" });
  const added = keys("add", "wallet", "--output", "json", ...flags);
  const { address, mnemonic } = JSON.parse(added) as { address: string; mnemonic: string };
  return { address, phrase: mnemonic, hex: () => keys("unsafe-export-eth-key", "wallet").trim() };
}
