// The commitment of the commit-reveal protocol.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes, hexToBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { base64 } from "@scure/base";
import type { Action, HexBinary } from "./generated/Protocol.types.js";

const DOMAIN = "lookout/commitment/v1";
const HASH_BYTES = 32;
const NONCE_BYTES = 32;

/** Everything that a commitment binds. */
export interface Opening {
  chainId: string;
  /** The protocol contract's address. */
  contract: string;
  round: number;
  /** The node's own address, not its signer's. */
  node: string;
  /** What `reveal` will send: `{ alert: { evidence } }` or `{ no_alert: {} }`. */
  action: Action;
  /** 32 bytes in hex, as from `randomNonce`. Keep it safe and secret until the reveal, which needs it. */
  nonce: HexBinary;
  /** `commit_blocks` of the contract's rules. */
  commitBlocks: number;
}

/**
 * The `commitment` that a node sends with `commit`. It throws on a malformed opening, since a node that
 * cannot open its commitment counts as absent.
 */
export function commitmentHash(opening: Opening): HexBinary {
  const { chainId, contract, round, node, action, nonce, commitBlocks } = opening;
  // The contract hashes addresses in lower case, however they were sent.
  const fields = [
    utf8ToBytes(DOMAIN),
    utf8ToBytes(text("chainId", chainId)),
    utf8ToBytes(text("contract", contract).toLowerCase()),
    bigEndian("round", round, 8),
    utf8ToBytes(text("node", node).toLowerCase()),
    ...actionFields(action),
    nonceField(nonce),
    bigEndian("commitBlocks", commitBlocks, 4),
  ];
  const framed = fields.flatMap((field) => [bigEndian("length", field.length, 8), field]);
  return bytesToHex(sha256(concatBytes(...framed)));
}

/** A new nonce for one commitment. In attested mode the enclave chooses the nonce instead. */
export function randomNonce(): HexBinary {
  return bytesToHex(randomBytes(NONCE_BYTES));
}

function text(name: string, value: unknown): string {
  if (typeof value !== "string" || value === "") throw new Error(`${name} must be a string, and not empty.`);
  return value;
}

function bigEndian(name: string, value: number, bytes: number): Uint8Array {
  const most = Math.min(256 ** bytes - 1, Number.MAX_SAFE_INTEGER);
  if (!Number.isInteger(value) || value < 0 || value > most) {
    throw new Error(`${name} must be a whole number from 0 to ${String(most)}.`);
  }
  return hexToBytes(value.toString(16).padStart(2 * bytes, "0"));
}

function actionFields(action: Action): Uint8Array[] {
  const [choice, ...others] = Object.keys(action);
  if (others.length > 0 || (choice !== "alert" && choice !== "no_alert")) {
    throw new Error("action must be { alert: { evidence } } or { no_alert: {} }.");
  }
  if (!("alert" in action)) return [Uint8Array.of(0), new Uint8Array(HASH_BYTES)];
  try {
    return [Uint8Array.of(1), sha256(base64.decode(action.alert.evidence))];
  } catch {
    throw new Error("evidence must be base64 with its padding, as a validator's `evidence` query gives it.");
  }
}

function nonceField(nonce: HexBinary): Uint8Array {
  if (!/^[0-9a-f]{64}$/i.test(nonce)) throw new Error("nonce must be 64 hex digits, as from randomNonce().");
  return hexToBytes(nonce);
}
