// What is told of an incident, and what each would do.
import { CircuitBreakerQueryClient, GuardianQueryClient } from "lookout-client";
import { attempt } from "../chain";
import {
  FAIL_SAFE_ID,
  onePerCause,
  type Breaker,
  type Guard,
  type Subscriber,
  type SubscriberState,
} from "../facts";
import { A_WHILE, LONG } from "./memory";
import { identify } from "./parts";
import { readRuns, recentIds } from "./runs";
import { gasOfNotice, rehearse, tryNotice } from "./simulation";
import type { Source } from "./source";

/** More than the contracts allow. Each costs several queries. */
const MAX_SUBSCRIBERS = 32;
const MAX_ACTIONS = 32;
const MAX_INCIDENTS = 32;

/** One that cannot be read hides no other. `proven` are the ids of recent alerts. */
export async function readSubscribers(source: Source, proven: string[]): Promise<Subscriber[]> {
  const { subscribers } = await source.lookout.subscribers();
  if (subscribers.length > MAX_SUBSCRIBERS) throw new Error("No Lookout contract has that many.");
  return Promise.all(
    subscribers.map(async ({ address, gas_limit: gasLimit }) => {
      const { value, error = "" } = await attempt(stateOf(source, address, proven));
      if (!value) return { address, gasLimit, kind: "unread", error };
      return { address, gasLimit, ...value, noticeGas: await noticeGas(source, address, value) };
    }),
  );
}

async function noticeGas(
  source: Source,
  address: string,
  { kind }: SubscriberState,
): Promise<number | undefined> {
  if (kind === "guardian") return undefined;
  const lifetime = (gas: number | undefined): number => (gas === undefined ? A_WHILE : LONG);
  return source.memory.recall(`gas ${address}`, lifetime, () =>
    gasOfNotice(source, address).catch(() => undefined),
  );
}

async function stateOf(source: Source, address: string, proven: string[]): Promise<SubscriberState> {
  const { name } = await identify(source, address);
  if (name === "guardian") return readGuardian(source, address, proven);
  if (name === "circuit-breaker") return readBreaker(source, address);
  const notice = source.memory.recall(`notice ${address}`, A_WHILE, () => tryNotice(source, address));
  return { kind: "subscriber", notice: await attempt(notice) };
}

async function readGuardian(source: Source, address: string, proven: string[]): Promise<Guard> {
  const guardian = new GuardianQueryClient(source.client, address);
  const [config, status] = await Promise.all([guardian.config(), guardian.status()]);
  if (config.actions.length > MAX_ACTIONS) throw new Error("No guardian has that many actions.");
  const { memory } = source;
  const books = { config, status };
  const [earlier, rehearsal, history] = await Promise.all([
    readEarlier(source, guardian, status, proven),
    attempt(
      memory.recall(`rehearsal ${address}`, A_WHILE, () => rehearse(source, address, config.actions), books),
    ),
    memory.recall(
      `runs ${address}`,
      // An index lags a little behind the state, so a failure in it may have been mended since.
      ({ hasHistory, runs }) =>
        hasHistory && [...runs.values()].every((run) => run.result === "succeeded") ? LONG : A_WHILE,
      () => readRuns(source, address, books),
      books,
    ),
  ]);
  return { kind: "guardian", ...books, earlier, rehearsal, ...history };
}

/** A guardian lists no incidents, so their ids come from its transactions and from the alerts. */
async function readEarlier(
  source: Source,
  guardian: GuardianQueryClient,
  { latest }: Guard["status"],
  proven: string[],
): Promise<Guard["earlier"]> {
  const address = guardian.contractAddress;
  // An index lags a little behind the state.
  const lifetime = (ids: string[]): number => (ids[0] === latest?.id ? LONG : A_WHILE);
  const search = (): Promise<string[]> => recentIds(source, address);
  const acted = latest ? await source.memory.recall(`ids ${address}`, lifetime, search, latest) : [];
  const ids = new Set([...proven, ...onePerCause(acted, (id) => id)].filter((id) => id !== latest?.id));
  return Promise.all([...ids].slice(0, MAX_INCIDENTS).map((id) => guardian.incident({ id })));
}

async function readBreaker({ client, memory }: Source, address: string): Promise<Breaker> {
  const breaker = new CircuitBreakerQueryClient(client, address);
  const [{ protocol }, { tripped, notice, height }] = await Promise.all([
    memory.recall(`config ${address}`, LONG, breaker.config),
    breaker.status(),
  ]);
  const id = notice ? (notice.incident?.id ?? FAIL_SAFE_ID) : undefined;
  return { kind: "breaker", protocol, isTripped: tripped, id, height: height ?? undefined };
}
