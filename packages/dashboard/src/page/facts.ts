// What the page knows of a deployment, as plain data. read/ gathers it, and verdict/ judges it.
import type { Alert, ConfigResponse, Guardian, Node, OwnershipResponse, Payroll } from "lookout-client";
import type { Assessment } from "./assessment";
import type { Live } from "./chain";
import type { Claim } from "./claim";
import type { Watched } from "./conditions";
import type { Unit, Units } from "./units";

/** The id under which a guardian records commit-reveal's fail-safe. */
export const FAIL_SAFE_ID = "missing reveals";

export interface Facts {
  /** The protocol's. */
  address: string;
  config: ConfigResponse;
  /** When the reading began. This and every other time is in milliseconds since 1970. */
  readAt: number;
  units: Units;
  /** The address bar's unit for the stakes, unless it is the chain's own. */
  givenUnit?: Unit & { isUsed: boolean };
  head: Live<Head>;
  resistance: Live<Assessment>;
  /** `null` if no recent alert has proven anything. */
  proven: Live<Proven | null>;
  watched: Live<Watched>;
  subscribers: Live<Subscriber[]>;
  parts: Live<Part[]>;
  /** Absent if no payroll is named, and a search has found none. */
  payroll?: Live<Wages | ForeignPayroll>;
}

/** The endpoint's latest block. */
export interface Head {
  chainId: string;
  height: number;
  time: number;
  isCatchingUp: boolean;
  /** When the page saw the height rise. Until it has, the block's own time. */
  movedAt: number;
  /** The greatest height of any earlier reading. */
  peak?: number;
  /** The median time between recent blocks, if the endpoint tells. */
  blockMs?: number;
}

/** The latest alert that proved an incident. */
export interface Proven {
  alert: Alert;
  /** The subscribers that have not taken its notice. */
  undelivered: string[];
  /** The latest recent alert of each other cause. */
  others?: Proven[];
}

export type Role =
  "protocol" | "validator" | "feed" | "verifier" | "guardian" | "breaker" | "subscriber" | "payroll";

/** What the chain records of a contract. */
export interface Identity extends Claim {
  admin?: string;
  creator: string;
  label: string;
  /** Whether it was migrated, or came from a genesis file. */
  hasPast: boolean;
}

export interface Part extends Identity {
  role: Role;
  address: string;
  ownership?: OwnershipResponse;
}

export type Subscriber = SubscriberState & {
  address: string;
  gasLimit: number;
  /** What a simulated notice takes, if the endpoint tells. A guardian states its own need. */
  noticeGas?: number;
};

export type SubscriberState =
  Guard | Breaker | { kind: "subscriber"; notice: Live<Trial> } | { kind: "unread"; error: string };

export interface Guard {
  kind: "guardian";
  config: Guardian.ConfigResponse;
  status: Guardian.StatusResponse;
  /** Its records of recent incidents besides the latest, which alone is in `status`. */
  earlier: Guardian.IncidentResponse[];
  /** How each action fares in a simulation, by name. */
  rehearsal: Live<ReadonlyMap<string, Trial>>;
  /** By name. An action that is not here has not run, or only the latest incident is known. */
  runs: ReadonlyMap<string, ActionRun>;
  /** Whether `runs` comes from the endpoint's index of transactions, and not only from `status`. */
  hasHistory: boolean;
}

export interface Breaker {
  kind: "breaker";
  protocol: string;
  isTripped: boolean;
  /** The incident that tripped it. */
  id?: string;
  height?: number;
}

/** A simulated call. */
export interface Trial {
  /** Absent if it works. */
  error?: string;
}

/** The last time that an action ran. */
export interface ActionRun {
  id: string;
  height: number;
  /** `unrecorded`: no failure is on record, and a record of one does not last. */
  result: "succeeded" | "failed" | "unrecorded";
}

export interface Wages {
  address: string;
  config: Payroll.ConfigResponse;
  status: Payroll.StatusResponse;
  /** Every node with a seat, and its latest check-in. */
  seated: { node: Node; account?: Payroll.Account }[];
}

export interface ForeignPayroll {
  otherProtocol: string;
}

/** What an incident is about: its id up to the time in it. A lasting violation may have many ids. */
export function causeOf(id: string): string {
  return id.replace(/:\d.*$/s, "");
}

/** The first of each cause. */
export function onePerCause<T>(items: T[], idOf: (item: T) => string): T[] {
  const causes = items.map((item) => causeOf(idOf(item)));
  return items.filter((item, at) => causes.indexOf(causeOf(idOf(item))) === at);
}

/** Whether an action runs for an incident. */
export function answers(action: Guardian.Action, id: string): boolean {
  return id === FAIL_SAFE_ID ? action.on_fail_safe === true : id.startsWith(action.id_prefix ?? "");
}
