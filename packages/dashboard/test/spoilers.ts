// Ways to spoil a sound deployment, and the verdict on it.
import type { StateValidator } from "lookout-client";
import type { Subscriber } from "../src/page/facts";
import { verdictOf } from "../src/page/verdict";
import { HEIGHT, NOW, sound, type Spoil } from "./facts";

/** The state, and then the code of each reason that is more than a note. */
export function judged(...spoilers: Spoil[]) {
  const deployment = sound();
  for (const spoil of spoilers) spoil(deployment);
  const { state, reasons } = verdictOf(deployment.facts, NOW);
  return [state, ...reasons.filter(({ kind }) => kind !== "note").map(({ code }) => code)].join(" ");
}

export const at = { address: "inj1other", gasLimit: 300_000 };
export const breaker = (isTripped: boolean): Subscriber => ({
  ...at,
  kind: "breaker",
  protocol: "inj1protocol",
  isTripped,
});
export const other = (error?: string): Subscriber => ({
  ...at,
  kind: "subscriber",
  notice: { value: { error } },
});
export const only =
  (subscriber: Subscriber): Spoil =>
  (it) =>
    it.subscribers.splice(0, 1, subscriber);
export const condition =
  (state: "holds" | "unreadable" | "unchecked", index = 0): Spoil =>
  ({ watched }) =>
    Object.assign(watched.conditions[index] ?? {}, { state });
export const client =
  (terms: Partial<StateValidator.ClientResponse>): Spoil =>
  ({ watched }) =>
    Object.assign(watched, {
      lightClient: { time: "100", proves_until: "101", expires_at: "200", ...terms },
    });
export const trial =
  (error: string): Spoil =>
  ({ guard }) =>
    (guard.rehearsal = { value: new Map([["pause", { error }]]) });
export const seen =
  (last_epoch: number, nodes: number): Spoil =>
  ({ payroll }) =>
    payroll.seated.slice(0, nodes).map(({ account }) => Object.assign(account ?? {}, { last_epoch }));

export const acted =
  (dismissedAt?: number, id = "unbacked:1"): Spoil =>
  ({ guard }) =>
    (guard.status.latest = {
      id,
      last_run: { height: 90, onset: { height: 89 }, source: "report" },
      is_dismissed: dismissedAt !== undefined,
      dismissal: dismissedAt === undefined ? null : { height: dismissedAt, time: "0" },
    });

export const proven =
  (blocksAgo: number, ...undelivered: string[]): Spoil =>
  ({ facts }) => {
    const incident = { id: "unbacked:1", onset: { height: 1 } };
    facts.proven = {
      value: { alert: { round: 3, height: HEIGHT - blocksAgo, cause: "proven", incident }, undelivered },
    };
  };
