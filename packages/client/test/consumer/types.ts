// What a project that installs the package may write. It is only type-checked.
import {
  findEvent,
  parseEvents,
  type CommitReveal,
  type Guardian,
  type GuardianClient,
  type InstantiateMsg,
  type Notice,
  type Sequential,
  type SubscriberMsg,
  type ValidatorQuery,
  type Verdict,
} from "lookout-client";

export const notice: Notice = { round: 1, cause: "proven", incident: { id: "a", onset: { height: 1 } } };
export const told: SubscriberMsg = { lookout_alert: notice };
export const asked: ValidatorQuery = { validate_alert: { evidence: "" } };
export const verdict: Verdict = { lapsed: { reason: "too old" } };
export const action: Guardian.Action = { name: "pause", msgs: [] };

export const lockstep: InstantiateMsg["rules"] = { period_blocks: 9 };
export const sequential: Sequential.InstantiateMsg["rules"] = { slot_blocks: 2, order: "rotating" };
// @ts-expect-error Each protocol has rules of its own.
export const commitReveal: CommitReveal.InstantiateMsg["rules"] = sequential;

export async function report(guardian: GuardianClient): Promise<[number, string[], string | undefined]> {
  const result = await guardian.report({ evidence: "" });
  // @ts-expect-error A result is not `any`.
  result satisfies string;
  // @ts-expect-error No event has this type.
  findEvent(result, guardian.contractAddress, "acted");
  const errors = parseEvents(result).flatMap((event) =>
    event.type === "guardian_failed" ? event.error : [],
  );
  return [result.height, errors, findEvent(result, guardian.contractAddress, "guardian_acted")?.source];
}
