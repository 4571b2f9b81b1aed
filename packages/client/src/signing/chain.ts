// What signing needs to know about a chain.
import { GasPrice, QueryClient } from "@cosmjs/stargate";
import type { CometClient } from "@cosmjs/tendermint-rpc";
import { Bech32PrefixResponse } from "cosmjs-types/cosmos/auth/v1beta1/query";
import { EVM_PUBLIC_KEY } from "../accounts.js";
import type { KeyType, SignerOptions } from "./options.js";

export interface Chain {
  prefix: string;
  gasPrice: GasPrice;
  keyType: KeyType;
  publicKeyType: string;
}

type Defaults = Pick<Chain, "keyType" | "publicKeyType"> & { gasPrice?: string };

const INJECTIVE_PREFIX = "inj";
const INJECTIVE: Defaults = {
  gasPrice: "160000000inj",
  keyType: "eth_secp256k1",
  publicKeyType: "/injective.crypto.v1beta1.ethsecp256k1.PubKey",
};
/** An endpoint is not asked for the gas price, as it could name any. */
const ELSEWHERE: Defaults = { keyType: "secp256k1", publicKeyType: EVM_PUBLIC_KEY };
const PREFIX = /^[!-~]{1,83}$/;

export async function chainOf(comet: CometClient, options: SignerOptions): Promise<Chain> {
  if (options.chainId !== undefined) await requireChainId(comet, options.chainId);
  const prefix = choosePrefix(await askPrefix(comet), options.prefix);
  const defaults = prefix === INJECTIVE_PREFIX ? INJECTIVE : ELSEWHERE;
  return {
    prefix,
    gasPrice: parseGasPrice(options.gasPrice ?? defaults.gasPrice),
    keyType: options.keyType ?? defaults.keyType,
    publicKeyType: options.publicKeyType ?? defaults.publicKeyType,
  };
}

async function requireChainId(comet: CometClient, chainId: string): Promise<void> {
  const { network } = (await comet.status()).nodeInfo;
  if (network === chainId) return;
  throw new Error(
    `The endpoint serves the chain ${JSON.stringify(network.slice(0, 50))}, and not "${chainId}".`,
  );
}

async function askPrefix(comet: CometClient): Promise<string | undefined> {
  try {
    const path = "/cosmos.auth.v1beta1.Query/Bech32Prefix";
    const { value } = await new QueryClient(comet).queryAbci(path, new Uint8Array());
    return PREFIX.exec(Bech32PrefixResponse.decode(value).bech32Prefix)?.[0];
  } catch {
    return undefined;
  }
}

function choosePrefix(told: string | undefined, given: string | undefined): string {
  const prefix = told ?? given;
  if (!prefix)
    throw new Error("The endpoint does not tell the chain's address prefix. Set the option prefix.");
  if (given === undefined || given === prefix) return prefix;
  throw new Error(`This chain's addresses begin with "${prefix}", not "${given}". Check the RPC address.`);
}

function parseGasPrice(price: string | undefined): GasPrice {
  try {
    return GasPrice.fromString(price ?? "");
  } catch {
    throw new Error(
      'Set the option gasPrice to what a unit of gas costs on this chain, such as "0.025uatom".',
    );
  }
}
