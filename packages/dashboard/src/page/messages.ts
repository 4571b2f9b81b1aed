// What a guardian's message does, in words.
import { fromBase64, fromUtf8 } from "@cosmjs/encoding";
import type { Guardian } from "lookout-client";
import { printable } from "./format";
import type { Coins } from "./units";

const MAX_BODY_LENGTH = 600;

export interface Described {
  /** Such as "Calls", which `target` follows. */
  deed: string;
  target?: string;
  body?: string;
}

export function describe(msg: Guardian.CosmosMsgForEmpty, coins: Coins): Described {
  const sum = (funds: Guardian.Coin[]): string => funds.map((it) => coins(it.amount, it.denom)).join(", ");
  if ("wasm" in msg && "execute" in msg.wasm) {
    const { contract_addr: target, msg: body, funds } = msg.wasm.execute;
    return { deed: funds.length > 0 ? `Pays ${sum(funds)} and calls` : "Calls", target, body: decoded(body) };
  }
  if ("wasm" in msg && "migrate" in msg.wasm) {
    const { contract_addr: target, msg: body, new_code_id: code } = msg.wasm.migrate;
    return { deed: printable(`Installs code ${String(code)} in`), target, body: decoded(body) };
  }
  if ("bank" in msg && "send" in msg.bank)
    return { deed: `Sends ${sum(msg.bank.send.amount)} to`, target: msg.bank.send.to_address };
  if ("bank" in msg && "burn" in msg.bank) return { deed: `Burns ${sum(msg.bank.burn.amount)}` };
  return { deed: "Sends the chain this message:", body: printable(JSON.stringify(msg), MAX_BODY_LENGTH) };
}

/** The text as it is, since parsing it would round large numbers. */
function decoded(base64: string): string {
  return printable(fromUtf8(fromBase64(base64), true), MAX_BODY_LENGTH);
}
