// Reaching a chain.
import { CosmWasmClient } from "@cosmjs/cosmwasm";
import { connectComet, type CometClient } from "@cosmjs/tendermint-rpc";
import { accountParser } from "./accounts.js";

/** Connects to a CometBFT RPC endpoint for queries only. Give the result to any query client. */
export async function connect(rpc: string): Promise<CosmWasmClient> {
  return CosmWasmClient.create(await reach(rpc), { accountParser });
}

/**
 * A client for the endpoint's version of CometBFT, from 0.37 to 1.x. It uses no WebSocket, which
 * keeps a program from ending even after `disconnect`.
 */
export async function reach(rpc: string): Promise<CometClient> {
  // What is no URL may be a key in the wrong place, and a URL's path may hold a token: show neither.
  if (!/^https?:\/\//.test(rpc) || !URL.canParse(rpc)) {
    throw new Error("The RPC address must be a URL that begins with http:// or https://.");
  }
  try {
    return await connectComet(rpc);
  } catch (cause) {
    const advice = "It must be a chain's RPC (often port 26657), and in a browser allow the page's origin.";
    throw new Error(`Cannot connect to ${new URL(rpc).origin}. ${advice}`, { cause });
  }
}
