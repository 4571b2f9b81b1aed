// Whether the facts are whole and fresh, and the chain alive.
import type { Live } from "../chain";
import type { Facts } from "../facts";
import { duration, short } from "../format";
import { called, gap, risk, type Reason } from "./reason";

/** Longer than a reading takes even when its requests time out. */
const FRESH_MS = 25_000;
/** By the viewer's clock, which may be a little off. `lookout verify` allows the same. */
const MAX_BLOCK_AGE_MS = 300_000;
const LEAST_STALL_MS = 30_000;
const STALLED_BLOCKS = 10;

const ELSEWHERE = "The page keeps trying. If this lasts, name another RPC address.";

export function unread(facts: Facts, now: number): Reason[] {
  // Once a clock is set back, nothing tells how old they are.
  if (Math.abs(now - facts.readAt) > FRESH_MS)
    return [gap("out_of_date", "These readings are out of date.", ELSEWHERE)];
  const { error } = facts.head;
  // The rest has then failed for the same reason.
  if (error !== undefined) return [gap("endpoint_lost", `The endpoint does not answer: ${error}`, ELSEWHERE)];
  const missing = (live: Live<unknown> | undefined, what: string, remedy = ELSEWHERE): Reason[] =>
    live && (live.value === undefined || live.error !== undefined)
      ? [gap("unread", `The page cannot ${what}: ${live.error ?? "no answer yet."}`, remedy)]
      : [];
  const simulate = "It takes an endpoint that simulates transactions.";
  return [
    ...missing(facts.head, "read the latest block"),
    ...missing(facts.watched, "read the conditions"),
    ...missing(facts.subscribers, "read the subscribers"),
    ...missing(facts.proven, "read the alerts"),
    ...missing(facts.resistance, "count the nodes"),
    ...missing(facts.parts, "read the admins"),
    ...missing(facts.payroll, "read the payroll", "Give or check the payroll's address, under “Change”."),
    ...(facts.subscribers.value ?? []).flatMap((it) => {
      if (it.kind === "unread") return missing(it, `read the subscriber ${short(it.address)}`);
      if (it.kind === "breaker") return [];
      const trial = it.kind === "guardian" ? it.rehearsal : it.notice;
      return missing(trial, `try out ${called(facts, it.kind, it.address)}`, simulate);
    }),
  ];
}

/** It is judged as of the reading, so that a sleeping browser does not pass for a halted chain. */
export function halted({ head: { value: head, error }, config, readAt }: Facts): Reason[] {
  if (!head || error !== undefined) return [];
  const stall = Math.max(LEAST_STALL_MS, STALLED_BLOCKS * config.params.max_block_time_ms);
  const [age, stillness] = [readAt - head.time, readAt - head.movedAt];
  if (age > MAX_BLOCK_AGE_MS || stillness > stall) {
    const since = duration(Math.max(age, stillness) / 1000);
    return [
      risk(
        "chain_halted",
        `There has been no new block for ${since}. The chain has halted, so that no alert can land, or this endpoint is behind.`,
        "Compare with another endpoint, and check this device's clock.",
      ),
    ];
  }
  return head.isCatchingUp ? [gap("endpoint_behind", "The endpoint is still catching up.", ELSEWHERE)] : [];
}
