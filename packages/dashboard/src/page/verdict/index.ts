// Whether a deployment protects its subscribers now. It is a pure function of the facts and the time.
import { reasonOf } from "../chain";
import type { Facts } from "../facts";
import { conditions, feed, lightClient } from "./conditions";
import { failedActions, inHand, undelivered } from "./incidents";
import { payrollMaker, unit } from "./link";
import { checkIns, openEntry, pool, seats, wages } from "./nodes";
import { spent, unguarded } from "./reach";
import { gap, type Reason, type Rule } from "./reason";
import { halted, unread } from "./sight";
import { actions, subscribers } from "./subscribers";
import { admins, code, enclaves, oldProtocol } from "./trust";
import { notStarted, slowAlarm, slowBlocks, slowGuardians } from "./waits";

export type { Reason };

export type State = "protected" | "at_risk" | "acting" | "unknown";

export interface Verdict {
  state: State;
  reasons: Reason[];
}

/** The most urgent come first. */
const RULES: Rule[] = [
  unread,
  (facts) => inHand(facts).map(({ reason }) => reason),
  halted,
  failedActions,
  undelivered,
  conditions,
  lightClient,
  subscribers,
  actions,
  unguarded,
  spent,
  notStarted,
  seats,
  checkIns,
  admins,
  oldProtocol,
  code,
  feed,
  enclaves,
  slowBlocks,
  slowAlarm,
  slowGuardians,
  unit,
  payrollMaker,
  wages,
  pool,
  openEntry,
];

export function verdictOf(facts: Facts, now: number): Verdict {
  const reasons = RULES.flatMap((rule) => {
    try {
      return rule(facts, now);
    } catch (error) {
      // Any contract can pass for one of Lookout's, and answer with anything.
      return [gap("malformed", `A contract's answer makes no sense: ${reasonOf(error)}`)];
    }
  });
  const has = (kind: Reason["kind"]): boolean => reasons.some((reason) => reason.kind === kind);
  return {
    state: has("act") ? "acting" : has("risk") ? "at_risk" : has("gap") ? "unknown" : "protected",
    reasons,
  };
}
