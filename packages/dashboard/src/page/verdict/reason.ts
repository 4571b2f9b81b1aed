// What the verdict's rules give, and the words that they share.
import type { Guardian } from "lookout-client";
import { onePerCause, type Facts, type Guard, type Proven, type Role } from "../facts";
import { short } from "../format";
import { coinsIn } from "../units";

export interface Reason {
  /** An incident is in hand; a promise fails; a fact is missing; or it is only worth knowing. */
  kind: "act" | "risk" | "gap" | "note";
  /** That of the finding of `lookout verify`, where there is one. */
  code: string;
  /** A sentence. */
  text: string;
  /** What to do. */
  remedy?: string;
  /** It never holds text from the chain, as someone will paste it into a shell. */
  command?: string;
}

export type Rule = (facts: Facts, now: number) => Reason[];

function reasonOfKind(kind: Reason["kind"]) {
  return (code: string, text: string, remedy?: string, command?: string): Reason => ({
    kind,
    code,
    text,
    remedy,
    command,
  });
}

export const act = reasonOfKind("act");
export const risk = reasonOfKind("risk");
export const gap = reasonOfKind("gap");
export const note = reasonOfKind("note");

export const ROLES: Record<Role, string> = {
  protocol: "protocol",
  validator: "validator",
  feed: "price feed",
  verifier: "verifier",
  guardian: "guardian",
  breaker: "circuit breaker",
  subscriber: "subscriber",
  payroll: "payroll",
};

export const REDEPLOY = "Only a new deployment changes that.";

/** Such as "the guardian", with its address if the deployment has several. */
export function called(facts: Facts, role: Role, address: string): string {
  const namesakes = facts.subscribers.value?.filter(({ kind }) => kind === role) ?? [];
  return `the ${ROLES[role]}${namesakes.length > 1 || role === "subscriber" ? ` ${short(address)}` : ""}`;
}

export function capital(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** An amount of the stakes' denomination. */
export function staked({ units, config }: Facts, amount: string | bigint): string {
  return coinsIn(units)(amount, config.params.denom);
}

/** Those that take this protocol's notices. */
export function guardians(facts: Facts): (Guard & { address: string; gasLimit: number })[] {
  const all = (facts.subscribers.value ?? []).filter((it) => it.kind === "guardian");
  return all.filter(({ config }) => config.protocol === facts.address);
}

export function records({ status: { latest }, earlier }: Guard): Guardian.IncidentResponse[] {
  return latest ? [latest, ...earlier] : earlier;
}

/** The runs that await a dismissal. That of a cause's last id ends its earlier ones too. */
export function standing(guardian: Guard): { id: string; height: number }[] {
  const runs = records(guardian).flatMap(({ id, last_run: run, is_dismissed: isOver }) =>
    run ? [{ id, height: run.height, isOver }] : [],
  );
  runs.sort((a, b) => b.height - a.height);
  return onePerCause(runs, ({ id }) => id).filter(({ isOver }) => !isOver);
}

/** The latest alert of each cause, the latest first. */
export function proofs({ proven: { value: latest } }: Facts): Proven[] {
  return latest ? [latest, ...(latest.others ?? [])] : [];
}
