// Connecting with a key or a wallet.
import type { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import type { OfflineDirectSigner } from "@cosmjs/proto-signing";
import { accountParser } from "../accounts.js";
import { reach } from "../connect.js";
import { chainOf } from "./chain.js";
import { SigningClient } from "./client.js";
import type { SignerOptions } from "./options.js";
import { walletOf } from "./secret.js";
import { signerOf } from "./signer.js";

const POLL_INTERVAL_MS = 500;

/** What a signing client's constructor takes, as in `new GuardianClient(client, address, contract)`. */
export interface Connection {
  client: SigningCosmWasmClient;
  /** The address that signs. */
  address: string;
}

/**
 * Connects to a CometBFT RPC endpoint of Injective or of any other CosmWasm chain, to query and to sign.
 *
 * The account need not exist yet, so you can learn which address to fund. Await each transaction before
 * you send the account's next.
 *
 * @param key A BIP-39 phrase, such as `injectived keys add` prints; a private key of 64 hex digits; or a
 * wallet, such as Keplr's or Leap's `getOfflineSigner(chainId)`, whose first account signs.
 */
export async function connectSigner(
  rpc: string,
  key: string | OfflineDirectSigner,
  options: SignerOptions = {},
): Promise<Connection> {
  requireKey(key);
  const { derivationPath, broadcastTimeoutMs, broadcastPollIntervalMs = POLL_INTERVAL_MS } = options;
  const comet = await reach(rpc);
  const chain = await chainOf(comet, options);
  const signer = await signerOf(
    typeof key === "string" ? await walletOf(key, chain, derivationPath) : key,
    chain,
  );
  const settings = { accountParser, gasPrice: chain.gasPrice, broadcastTimeoutMs, broadcastPollIntervalMs };
  return { client: new SigningClient(comet, signer, settings), address: signer.address };
}

function requireKey(key: string | Partial<OfflineDirectSigner> | undefined): void {
  if (typeof key === "string" || typeof key?.signDirect === "function") return;
  throw new Error(
    "The key must be a phrase, 64 hex digits, or a wallet with signDirect. " +
      "A wallet that signs only Amino, as a Ledger does, is not supported.",
  );
}
