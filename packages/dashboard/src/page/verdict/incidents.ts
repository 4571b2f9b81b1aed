// Incidents in hand, and what has gone wrong in handling them.
//
// The page cannot see whether a market has reopened. So an incident lasts until its guardian's owner
// dismisses it, or its breaker is reset. Where nothing records an end, a proven alert counts for an hour.
import { FAIL_SAFE_ID, type Facts, type Guard, type Proven, type Subscriber } from "../facts";
import { digits, quoted } from "../format";
import { act, called, capital, guardians, risk, type Reason } from "./reason";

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
  return guardians(facts).flatMap(({ address, status: { latest } }) => {
    if (!latest?.last_run || latest.is_dismissed) return [];
    const it = capital(called(facts, "guardian", address));
    const text = `${it} acted on ${named(latest.id)} at height ${digits(latest.last_run.height)}.`;
    const remedy = "Once the cause is mended, its owner dismisses the incident, and then reopens:";
    return [{ id: latest.id, reason: act("guardian_acted", text, remedy, "lookout guardian dismiss") }];
  });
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
function hasDismissed({ status: { latest } }: Guard, { alert }: Proven): boolean {
  if (!latest?.is_dismissed) return false;
  return latest.id === alert.incident?.id || (latest.dismissal?.height ?? 0) >= alert.height;
}

export function failedActions(facts: Facts): Reason[] {
  return guardians(facts).flatMap(({ config, status: { latest, failed }, runs }) =>
    config.actions.flatMap(({ name }) => {
      const text = (id: string): string => `The action ${quoted(name)} failed for ${named(id)}.`;
      const open = failed.find(({ action }) => action === name);
      if (open) {
        const remedy = `Mend the cause. Up to height ${digits(open.last_height)}, anyone can run it again:`;
        return [risk("action_failed", text(open.id), remedy, "lookout guardian retry")];
      }
      const run = runs.get(name);
      if (run?.result !== "failed" || run.id !== latest?.id || latest.is_dismissed) return [];
      const remedy = "It is too late to run it again. The guardian's owner can send its message:";
      return [risk("action_failed", text(run.id), remedy, "lookout guardian send TARGET MSG")];
    }),
  );
}

export function undelivered(facts: Facts): Reason[] {
  const proven = facts.proven.value;
  if (!proven) return [];
  const round = proven.alert.round;
  return (facts.subscribers.value ?? []).flatMap((it) => {
    if (it.kind === "unread" || !proven.undelivered.includes(it.address)) return [];
    if (it.kind === "guardian" && hasHeard(it, proven)) return [];
    const text = `The alert of round ${digits(round)} has not reached ${called(facts, it.kind, it.address)}.`;
    return [
      risk("undelivered_notice", text, "Anyone can send it again:", "lookout retry-notice ROUND SUBSCRIBER"),
    ];
  });
}

/** A report tells a guardian as much as the notice would. */
function hasHeard(guardian: Guard, proven: Proven): boolean {
  return guardian.status.latest?.id === proven.alert.incident?.id || hasDismissed(guardian, proven);
}
