// When each of a guardian's actions last ran. The contract keeps only its latest incident, so the rest
// comes from the endpoint's index of transactions, where it has one.
import { parseEvents, type Guardian, type LookoutEvent } from "lookout-client";
import { answers, type ActionRun, type Guard } from "../facts";
import type { Source } from "./source";

type Runs = Pick<Guard, "runs" | "hasHistory">;
type Books = Pick<Guard, "config" | "status">;
type Happening = "acted" | "retried";

/** What the contract allows in a name. Nothing else is safe inside a search. */
const NAME = /^[\w.:-]+$/;

/** An incident that stands acts again and again, and each time is a transaction. */
const RUNS_SEARCHED = 30;

interface Found {
  height: number;
  /** In the order that they were emitted. */
  events: LookoutEvent[];
}

export async function readRuns(source: Source, guardian: string, books: Books): Promise<Runs> {
  if (!books.status.latest) return { runs: new Map(), hasHistory: true };
  const indexed = await fromIndex(source, guardian, books).catch(() => undefined);
  return { runs: indexed ?? fromStatus(books), hasHistory: indexed !== undefined };
}

/** The ids that have acted lately, the latest first. An endpoint with no index knows none. */
export async function recentIds(source: Source, guardian: string): Promise<string[]> {
  const found = await search(source, guardian, "acted", { limit: RUNS_SEARCHED }).catch(() => []);
  return found.flatMap(({ events }) =>
    events.flatMap((it) => ("incident" in it ? (it.incident ?? []) : [])).reverse(),
  );
}

function fromStatus({ config, status: { latest, failed } }: Books): Map<string, ActionRun> {
  if (!latest?.last_run) return new Map();
  const [id, height] = [latest.id, latest.last_run.height];
  const runOf = ({ name }: Guardian.Action): [string, ActionRun] => {
    const hasFailed = failed.some((it) => it.id === id && it.action === name);
    return [name, { id, height, result: hasFailed ? "failed" : "unrecorded" }];
  };
  return new Map(config.actions.filter((action) => answers(action, id)).map(runOf));
}

/** Nothing, if the index does not have the latest run. */
async function fromIndex(
  source: Source,
  guardian: string,
  { config, status }: Books,
): Promise<Map<string, ActionRun> | undefined> {
  const [newest] = await search(source, guardian, "acted");
  if (!newest || newest.height < (status.latest?.last_run?.height ?? 0)) return undefined;
  const runs = new Map<string, ActionRun>();
  const learn = async ({ name }: Guardian.Action): Promise<void> => {
    const last = async (happening: Happening): Promise<ActionRun | undefined> =>
      runIn((await search(source, guardian, happening, { action: name }))[0], name);
    const run = runIn(newest, name) ?? (await last("acted"));
    if (!run) return;
    const retry = run.result === "failed" && (await last("retried"));
    runs.set(name, retry && retry.height >= run.height ? retry : run);
  };
  await Promise.all(config.actions.map(learn));
  return runs;
}

function runIn(found: Found | undefined, action: string): ActionRun | undefined {
  const last = found?.events
    .filter((event) => "action" in event)
    .findLast((event) => event.action === action);
  if (!found || !last) return undefined;
  const result = last.type === "guardian_failed" ? "failed" : "succeeded";
  return { id: last.incident, height: found.height, result };
}

/** The transactions in which this happened, the latest first. */
async function search(
  { comet }: Source,
  guardian: string,
  happening: Happening,
  { action, limit = 1 }: { action?: string; limit?: number } = {},
): Promise<Found[]> {
  const terms = Object.entries({ _contract_address: guardian, ...(action !== undefined && { action }) });
  if (!terms.every(([, value]) => NAME.test(value))) throw new Error("A guardian has no such name.");
  const query = terms
    .map(([key, value]) => `wasm-lookout_guardian_${happening}.${key}='${value}'`)
    .join(" AND ");
  const { txs } = await comet.txSearch({ query, order_by: "desc", per_page: limit });
  return txs.slice(0, limit).map(({ height, result }) => ({ height, events: parseEvents(result, guardian) }));
}
