// Where in a chain's stores each reading is kept.
import { fromBech32, fromHex, toUtf8 } from "@cosmjs/encoding";
import type { StateValidator } from "lookout-client";
import { unknownVariant } from "./flaw";
import { MAX_KEY_BYTES } from "./limits";

const BANK = { supply: 0x00, balance: 0x02 };
const WASM = { info: 0x02, storage: 0x03 };

export interface Place {
  store: string;
  key: Uint8Array;
}

/** Nothing for a RedStone price, which is no part of a state. */
export function placeOf(source: StateValidator.Source): Place | undefined {
  if ("balance" in source) {
    const holder = raw(source.balance.address);
    return place("bank", [BANK.balance, holder.length], holder, toUtf8(source.balance.denom));
  }
  if ("supply" in source) return place("bank", [BANK.supply], toUtf8(source.supply.denom));
  if ("item" in source) return inContract(source.item.contract, toUtf8(source.item.item));
  if ("entry" in source) return inContract(source.entry.contract, entryKey(source.entry));
  if ("code_id" in source) return place("wasm", [WASM.info], raw(source.code_id.contract));
  if ("admin" in source) return place("wasm", [WASM.info], raw(source.admin.contract));
  if ("raw" in source) return place(source.raw.store, fromHex(source.raw.key));
  return "redstone" in source ? undefined : unknownVariant(source);
}

function place(store: string, ...parts: Iterable<number>[]): Place {
  const key = Uint8Array.from(parts.flatMap((part) => [...part]));
  if (key.length > MAX_KEY_BYTES) throw new Error("It reads a key that is too long.");
  return { store, key };
}

function inContract(contract: string, key: Iterable<number>): Place {
  return place("wasm", [WASM.storage], raw(contract), key);
}

function raw(address: string): Uint8Array {
  // Without a finite limit the decoder refuses every address.
  return fromBech32(address, address.length).data;
}

/** As in cw-storage-plus, every part but the last stands behind its length. */
function entryKey({ map, key }: { map: string; key: StateValidator.KeyPart[] }): number[] {
  const parts = [toUtf8(map), ...key.map(bytesOf)];
  return parts.flatMap((part, at) => [...(at < key.length ? bigEndian(part.length, 2) : []), ...part]);
}

function bytesOf(part: StateValidator.KeyPart): Uint8Array {
  if ("text" in part) return toUtf8(part.text);
  if ("bytes" in part) return fromHex(part.bytes);
  if ("u8" in part) return bigEndian(part.u8, 1);
  if ("u16" in part) return bigEndian(part.u16, 2);
  if ("u32" in part) return bigEndian(part.u32, 4);
  if ("u64" in part) return bigEndian(part.u64, 8);
  return "u128" in part ? bigEndian(part.u128, 16) : unknownVariant(part);
}

function bigEndian(number: number | string, bytes: number): Uint8Array {
  const hex = BigInt(number).toString(16);
  return fromHex(hex.padStart(2 * bytes, "0"));
}
