// Whether every incident would set something off, and not only some.
import { causeOf, type Facts } from "../facts";
import { duration, quoted } from "../format";
import { gap, guardians, note, proofs, risk, type Reason } from "./reason";
import { ADD_GUARDIAN, neverRuns, SET_ACTIONS } from "./subscribers";

/** The id of a light client's freeze, which is no condition that the team wrote. */
const FROZEN_ID = "frozen";

export function unguarded(facts: Facts): Reason[] {
  const actions = guardians(facts).flatMap(({ config }) => config.actions);
  const prefixes = actions.filter((it) => neverRuns(facts, it).length === 0).map((it) => it.id_prefix ?? "");
  const watched = facts.watched.value;
  // Another rule speaks of a guardian with no action that runs.
  if (!watched || prefixes.length === 0 || prefixes.includes("")) return [];
  const areOthersTold = facts.subscribers.value?.some(({ kind }) => kind !== "guardian");
  if (!watched.idStems) {
    const text = "Every action is only for some ids, and this page cannot tell which the validator gives.";
    return [(areOthersTold ? note : gap)("ids_unknown", text, "Give an action no id_prefix.")];
  }
  const bare = watched.idStems.filter((stem) => !prefixes.some((prefix) => stem.startsWith(prefix)));
  return bare.map((stem) => {
    const text = `An incident whose id starts with ${quoted(stem)} may set off no action of a guardian.`;
    return (areOthersTold || stem === FROZEN_ID ? note : risk)("condition_unguarded", text, ...SET_ACTIONS);
  });
}

/** A protocol tells of an id once, and a condition keeps its id for a whole period. */
export function spent(facts: Facts): Reason[] {
  const [period, now] = [facts.watched.value?.periodSeconds, facts.head.value?.time];
  const all = facts.subscribers.value;
  if (period === undefined || now === undefined || !all) return [];
  if (all.some(({ kind }) => kind === "guardian" || kind === "unread")) return [];
  return proofs(facts).flatMap(({ alert }) => {
    const id = alert.incident?.id ?? "";
    const left = Number(/:(\d+)$/.exec(id)?.[1]) + period - now / 1000;
    if (Number.isNaN(left) || left <= 0) return [];
    const text = `The condition ${quoted(causeOf(id))} has raised its alert, and can raise no other for ${duration(Math.ceil(left))}.`;
    return [risk("condition_spent", text, ...ADD_GUARDIAN)];
  });
}
