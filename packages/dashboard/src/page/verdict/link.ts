// What rests on the address bar alone. Anyone can write a link.
import type { Facts, Part, Role } from "../facts";
import { quoted, short } from "../format";
import { coinsIn } from "../units";
import { note, type Reason } from "./reason";

export function unit({ givenUnit: given, config: { params } }: Facts): Reason[] {
  if (!given) return [];
  const worth = coinsIn(new Map())(10n ** BigInt(given.exponent), params.denom);
  const claim = `The address bar says that one ${quoted(given.symbol)} is ${worth}.`;
  return given.isUsed
    ? [note("unit_given", `${claim} Amounts are shown so, and the chain does not confirm it.`)]
    : [note("unit_refused", `${claim} That passes for another unit, so the page does not use it.`)];
}

/** Anyone can make a payroll for any protocol, or an imitation. The chain records who did. */
export function payrollMaker({ parts }: Facts): Reason[] {
  const partOf = (role: Role): Part | undefined => parts.value?.find((it) => it.role === role);
  const [payroll, protocol] = [partOf("payroll"), partOf("protocol")];
  if (!payroll || [protocol?.creator, protocol?.ownership?.owner].includes(payroll.creator)) return [];
  const text = `The payroll was made by ${short(payroll.creator)}, which neither made nor owns the protocol.`;
  return [
    note("stranger_payroll", text, "Ask the operator before you fund it, or believe who it says is awake."),
  ];
}
