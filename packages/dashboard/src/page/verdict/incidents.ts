// Incidents in hand, and what has gone wrong in handling them.
//
// The page cannot see whether a market has reopened. So an incident lasts until its guardian's owner
// dismisses it, or its breaker is reset. Where nothing records an end, a proven alert counts for an hour.
import type { Guardian } from "lookout-client";
import { causeOf, FAIL_SAFE_ID, type Facts, type Guard, type Proven, type Subscriber } from "../facts";
import { digits, quoted } from "../format";
import { act, called, capital, guardians, proofs, records, risk, standing, type Reason } from "./reason";

const ALERT_COUNTS_MS = 3_600_000;

interface InHand {
  id: string;
  reason: Reason;
}

export function inHand(facts: Facts): InHand[] {
  return [...guardianRuns(facts), ...trips(facts), ...recentAlert(facts)];
}

function named(id: string): string {
  return id === FAIL_SAFE_ID ? "a node's missing reveal" : `the incident ${quoted(id)}`;
}

function guardianRuns(facts: Facts): InHand[] {
  return guardians(facts).flatMap((guardian) =>
    standing(guardian).map(({ id, height }) => {
      const it = capital(called(facts, "guardian", guardian.address));
      const text = `${it} last acted on ${named(id)} at height ${digits(height)}.`;
      const remedy = "Once the cause is mended, its owner dismisses the incident, and then reopens:";
      const which = id === guardian.status.latest?.id ? "" : id === FAIL_SAFE_ID ? " --fail-safe" : " ID";
      return { id, reason: act("guardian_acted", text, remedy, `lookout guardian dismiss${which}`) };
    }),
  );
}

function trips(facts: Facts): InHand[] {
  return (facts.subscribers.value ?? []).flatMap((it) => {
    if (it.kind !== "breaker" || !it.isTripped || it.protocol !== facts.address) return [];
    const { id = "", height = 0 } = it;
    const text = `${capital(called(facts, "breaker", it.address))} was tripped by ${named(id)} at height ${digits(height)}.`;
    const remedy = "Once the cause is mended, its owner resets it:";
    return [{ id, reason: act("breaker_tripped", text, remedy, "lookout breaker reset") }];
  });
}

function recentAlert(facts: Facts): InHand[] {
  const [proven, head] = [facts.proven.value, facts.head.value];
  if (!proven?.alert.incident || hasEnded(facts, proven)) return [];
  const { height, round, incident } = proven.alert;
  const blockMs = head?.blockMs ?? facts.config.params.max_block_time_ms;
  if (!head || (head.height - height) * blockMs > ALERT_COUNTS_MS) return [];
  const text = `A node proved ${named(incident.id)} in round ${digits(round)}, at height ${digits(height)}.`;
  return [{ id: incident.id, reason: act("incident_proven", text) }];
}

function hasEnded(facts: Facts, proven: Proven): boolean {
  const keepers = (facts.subscribers.value ?? []).filter(({ kind }) => kind !== "subscriber");
  const isDone = (it: Subscriber): boolean =>
    it.kind === "guardian"
      ? hasDismissed(it, proven)
      : it.kind === "breaker" && !it.isTripped && !proven.undelivered.includes(it.address);
  return keepers.length > 0 && keepers.every(isDone);
}

/** A lasting violation has an id for each period, and its owner dismisses the last. */
function hasDismissed(guardian: Guard, { alert: { incident } }: Proven): boolean {
  if (!incident) return false;
  return records(guardian).some(
    ({ id, dismissal }) =>
      causeOf(id) === causeOf(incident.id) && dismissal && covers(dismissal, incident.onset),
  );
}

/** A height and a time cannot be compared, so neither covers the other. */
function covers(limit: Partial<Guardian.Dismissal>, onset: Guardian.Onset): boolean {
  if ("height" in onset) return limit.height !== undefined && onset.height <= limit.height;
  return limit.time !== undefined && BigInt(onset.time) <= BigInt(limit.time);
}

export function failedActions(facts: Facts): Reason[] {
  return guardians(facts).flatMap((guardian) =>
    guardian.config.actions.flatMap(({ name }) => {
      const text = (id: string): string => `The action ${quoted(name)} failed for ${named(id)}.`;
      const open = guardian.status.failed.find(({ action }) => action === name);
      if (open) {
        const remedy = `Mend the cause. Up to height ${digits(open.last_height)}, anyone can run it again:`;
        return [risk("action_failed", text(open.id), remedy, "lookout guardian retry")];
      }
      const run = guardian.runs.get(name);
      if (run?.result !== "failed" || !standing(guardian).some(({ id }) => id === run.id)) return [];
      const remedy = "It is too late to run it again. The guardian's owner can send its message:";
      return [risk("action_failed", text(run.id), remedy, "lookout guardian send TARGET MSG")];
    }),
  );
}

export function undelivered(facts: Facts): Reason[] {
  return proofs(facts).flatMap((proven, at) =>
    (facts.subscribers.value ?? []).flatMap((it) => {
      if (it.kind === "unread" || !proven.undelivered.includes(it.address)) return [];
      // A guardian has actions for each cause. To any other, a later alert says as much.
      if (it.kind === "guardian" ? hasHeard(it, proven) : at > 0) return [];
      const text = `The alert of round ${digits(proven.alert.round)} has not reached ${called(facts, it.kind, it.address)}.`;
      const command = "lookout retry-notice ROUND SUBSCRIBER";
      return [risk("undelivered_notice", text, "Anyone can send it again:", command)];
    }),
  );
}

/** A report of the same onset, or a later one, tells a guardian as much as the notice would. */
function hasHeard(guardian: Guard, proven: Proven): boolean {
  const { incident } = proven.alert;
  const isAsLate = ({ id, last_run: run }: Guardian.IncidentResponse): boolean =>
    !!incident && !!run && causeOf(id) === causeOf(incident.id) && covers(run.onset, incident.onset);
  return records(guardian).some(isAsLate) || hasDismissed(guardian, proven);
}
