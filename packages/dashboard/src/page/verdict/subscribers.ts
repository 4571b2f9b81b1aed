// Whether an incident would make anything happen.
import type { Guardian } from "lookout-client";
import type { Facts, Guard, Subscriber } from "../facts";
import { digits, printable, quoted, short } from "../format";
import { called, capital, guardians, note, risk, standing, type Reason } from "./reason";

/** How CosmWasm 2 and 3 say that a contract does not have a message. */
const NO_SUCH_MESSAGE = /Error parsing into type|kind: Serialization/;
const SHORTAGE = /out of gas|insufficient funds|more gas than its limit/;
/** Less than any chain charges for a call. */
const LEAST_CALL_GAS = 10_000;
/** What wasmd charges for loading a contract that is not pinned. */
const LOADING_GAS = 60_000;

export const ADD_GUARDIAN = ["Give a guardian your pause role:", "lookout guardian deploy FILE"] as const;
export const SET_ACTIONS = ["Its owner sets the actions:", "lookout guardian set-actions FILE"] as const;

export function subscribers(facts: Facts): Reason[] {
  const all = facts.subscribers.value;
  if (!all) return [];
  if (all.length === 0)
    return [risk("no_subscriber", "Nothing is subscribed, so an alert pauses nothing.", ...ADD_GUARDIAN)];
  const found = all.flatMap((it) => [...refusal(facts, it), ...gas(facts, it)]);
  if (all.some(({ kind }) => kind === "guardian" || kind === "unread")) return found;
  const slow = "There is no guardian, so nothing happens until a node's paid alert, and then only once.";
  return [...found, note("no_guardian", slow, ...ADD_GUARDIAN)];
}

function refusal(facts: Facts, subscriber: Subscriber): Reason[] {
  if (subscriber.kind === "unread") return [];
  const it = capital(called(facts, subscriber.kind, subscriber.address));
  if (subscriber.kind !== "subscriber") {
    const { protocol } = subscriber.kind === "guardian" ? subscriber.config : subscriber;
    if (protocol === facts.address) return [];
    const text = `${it} was made for another protocol, ${short(protocol)}, and refuses this one's notices.`;
    return [risk("foreign_subscriber", text, "Replace it with one that names this protocol.")];
  }
  const error = subscriber.notice.value?.error;
  if (error === undefined) return [];
  if (NO_SUCH_MESSAGE.test(error))
    return [risk("subscriber_deaf", `${it} has no message for a notice.`, ...ADD_GUARDIAN)];
  const text = `${it} fails a simulated notice: ${printable(error)}`;
  return [risk("subscriber_fails", text, "Make it accept lookout_alert from this protocol.")];
}

function gas(facts: Facts, subscriber: Subscriber): Reason[] {
  if (subscriber.kind === "unread") return [];
  const { kind, address, gasLimit, noticeGas } = subscriber;
  const limit = `A notice gives ${called(facts, kind, address)} ${digits(gasLimit)} gas`;
  const raise = ["The owner raises it:", "lookout owner add-subscriber ADDRESS --gas-limit GAS"] as const;
  if (gasLimit < LEAST_CALL_GAS)
    return [risk("subscriber_gas_impossible", `${limit}, too little for any call.`, ...raise)];
  if (kind !== "guardian") {
    if (noticeGas === undefined ? gasLimit > LOADING_GAS : gasLimit >= noticeGas) return [];
    const need =
      noticeGas === undefined ? "loading it may take as much" : `a simulated one takes ${digits(noticeGas)}`;
    return [risk("subscriber_gas_low", `${limit}, and ${need}.`, ...raise)];
  }
  // A report reaches a guardian whatever its limit.
  if (gasLimit >= subscriber.config.gas_limit) return [];
  const text = `${limit}, and its actions may take ${digits(subscriber.config.gas_limit)}.`;
  return [note("subscriber_gas_low", text, ...raise)];
}

export function actions(facts: Facts): Reason[] {
  return guardians(facts).flatMap((guardian) => {
    const it = capital(called(facts, "guardian", guardian.address));
    const { actions } = guardian.config;
    if (actions.length === 0)
      return [risk("guardian_idle", `${it} has no actions, so it does nothing.`, ...SET_ACTIONS)];
    const isHeeded = !("commit_reveal" in facts.config.rules) || actions.some((each) => each.on_fail_safe);
    return [
      ...actions.flatMap((action) => [...failsRehearsal(guardian, action), ...neverRuns(facts, action)]),
      ...(isHeeded
        ? []
        : [note("fail_safe_ignored", `${it} does nothing when nodes withhold their reveals.`)]),
    ];
  });
}

function failsRehearsal(guardian: Guard, { name }: Guardian.Action): Reason[] {
  const error = guardian.rehearsal.value?.get(name)?.error;
  if (error === undefined) return [];
  const text = `The action ${quoted(name)} would fail if it ran now: ${printable(error)}`;
  const run = guardian.runs.get(name);
  if (run?.result === "succeeded" && standing(guardian).some(({ id }) => id === run.id))
    return [
      note("action_spent", text, "It has just run, and some contracts refuse a pause while they are paused."),
    ];
  const command = "lookout guardian rehearse";
  return SHORTAGE.test(error) || NO_SUCH_MESSAGE.test(error)
    ? [
        risk(
          "action_fails",
          text,
          "The guardian's owner mends its message, coins or gas. For details:",
          command,
        ),
      ]
    : [
        risk(
          "guardian_lacks_role",
          text,
          "The guardian may lack the pause role. To see how to grant it:",
          command,
        ),
      ];
}

/** A rehearsal runs every action whatever its prefix, and so does not show this. */
export function neverRuns({ watched, config }: Facts, action: Guardian.Action): Reason[] {
  const [prefix, stems] = [action.id_prefix, watched.value?.idStems];
  if (!prefix || !stems || (action.on_fail_safe && "commit_reveal" in config.rules)) return [];
  if (stems.some((stem) => stem.startsWith(prefix) || prefix.startsWith(stem))) return [];
  const text = `The action ${quoted(action.name)} never runs, as no incident's id starts with ${quoted(prefix)}.`;
  return [risk("action_never_runs", text, ...SET_ACTIONS)];
}
