// What a payroll's books say, counted as `lookout status` counts them.
import type { Wages } from "./facts";

type Seat = Wages["seated"][number];

/** The nodes on duty. One is awake if it has checked in during this epoch or the last. */
export function attendance({ seated, status }: Wages): { awake: Seat[]; absent: Seat[] } {
  const onDuty = seated.filter(({ node }) => node.status !== "joining");
  const isAwake = ({ account }: Seat): boolean =>
    account !== undefined && account.last_epoch >= status.epoch - 1;
  return { awake: onDuty.filter(isAwake), absent: onDuty.filter((seat) => !isAwake(seat)) };
}

export interface Runway {
  /** Every node with a seat, or the first that will take one. */
  earners: number;
  /** What an epoch of them costs. */
  bill: bigint;
  /** What the owner's recall can take. */
  recalled: bigint;
  /** What is left after the owner's recall. */
  funds: bigint;
  /** How many epochs after this one pay the full wage. */
  epochs: bigint;
}

export function runway({ seated, status, config }: Wages): Runway {
  const earners = Math.max(1, seated.length);
  const bill = BigInt(config.wage) * BigInt(earners);
  const [available, asked] = [BigInt(status.available), BigInt(status.pending_recall)];
  const recalled = asked < available ? asked : available;
  const funds = available - recalled;
  // The payroll holds the next epoch's wages before it sets anything aside.
  const epochs = funds < bill && available >= bill ? 1n : funds / (bill || 1n);
  return { earners, bill, recalled, funds, epochs };
}
