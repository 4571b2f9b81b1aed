// A payroll's books, and each seated node's latest check-in.
import { PayrollQueryClient } from "lookout-client";
import { attempt } from "../chain";
import { short } from "../format";
import type { Facts, ForeignPayroll, Wages } from "../facts";
import { findPayroll } from "./discovery";
import { LONG } from "./memory";
import { identify } from "./parts";
import type { Source } from "./source";

const PAGE = 100;
/** Twice what the largest roster takes, as nodes are listed until they withdraw. */
const MAX_PAGES = 200;
/** A longer roster is read less often, so that it costs no more than a short one. */
const MS_PER_PAGE = 5000;

/** The one that the address bar names, or else the one that is found. A failed search is an error. */
export async function readPayroll(source: Source, last: Facts["payroll"]): Promise<Facts["payroll"]> {
  const read = async (): Promise<Wages | ForeignPayroll | undefined> => {
    const address = source.payroll ?? (await findPayroll(source));
    return address === undefined ? undefined : readBooks(source, address);
  };
  const { value, error } = await attempt(read(), last);
  return value === undefined && error === undefined ? undefined : { value, error };
}

async function readBooks(source: Source, address: string): Promise<Wages | ForeignPayroll> {
  const { client, lookout, memory } = source;
  if ((await identify(source, address)).name !== "payroll")
    throw new Error(`${short(address)} is not a Lookout payroll.`);
  const payroll = new PayrollQueryClient(client, address);
  const config = await memory.recall(`config ${address}`, LONG, payroll.config);
  if (config.protocol !== lookout.contractAddress.toLowerCase()) return { otherProtocol: config.protocol };
  const roll = await memory.recall(
    "roll",
    ({ pages }) => pages * MS_PER_PAGE,
    () => readRoll(source, payroll),
  );
  // Check-ins that were read earlier are judged by their own epoch, or all would seem late.
  return { address, config, status: roll.status, seated: roll.seated };
}

async function readRoll(
  { lookout }: Source,
  payroll: PayrollQueryClient,
): Promise<Pick<Wages, "status" | "seated"> & { pages: number }> {
  const status = await payroll.status();
  const [nodes, accounts] = await Promise.all([
    everything(
      async (startAfter) => (await lookout.nodes({ startAfter, limit: PAGE })).nodes,
      (node) => node.address,
    ),
    everything(
      async (startAfter) => (await payroll.accounts({ startAfter, limit: PAGE })).accounts,
      (account) => account.node,
    ),
  ]);
  const accountOf = new Map(accounts.map((account) => [account.node, account]));
  const seated = nodes
    .filter((node) => typeof node.seat === "number")
    .map((node) => ({ node, account: accountOf.get(node.address) }));
  return { status, seated, pages: Math.ceil(Math.max(1, nodes.length, accounts.length) / PAGE) };
}

async function everything<T>(
  read: (after: string | undefined) => Promise<T[]>,
  cursorOf: (item: T) => string,
): Promise<T[]> {
  const all: T[] = [];
  let after: string | undefined;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const page = (await read(after)).slice(0, PAGE);
    all.push(...page);
    const last = page[PAGE - 1];
    if (last === undefined) return all;
    if (cursorOf(last) <= (after ?? "")) throw new Error("The list of nodes does not move on.");
    after = cursorOf(last);
  }
  throw new Error("There are too many nodes to read.");
}
