// A state validator's conditions, evaluated as the contract would in the latest sealed state.
import type { CometClient } from "@cosmjs/tendermint-rpc";
import type { StateValidator } from "lookout-client";
import { reasonOf } from "../chain";
import { digits, printable } from "../format";
import { stateAfter, type Block } from "./block";
import { assess, type Assessment } from "./language/evaluate";
import { MAX_CONDITIONS, checkLimits } from "./language/limits";
import { placeOf } from "./language/place";
import { valueOf, type Value } from "./language/value";
import { nameOf, rowOf, ruleOf, stepOf, timeRow, unreadRow } from "./shown";
import { inTokens } from "./token";
import type { Finding, Watched } from "./watched";

const NO_PRICES =
  "It depends on a RedStone price, which needs an API key. Watchers read it, and this page cannot.";

interface Examined {
  finding: Finding;
  troubles: string[];
}

type Examine = (condition: StateValidator.Condition) => Promise<Examined> | Examined;

export async function watchState(
  comet: CometClient,
  { terms, conditions }: StateValidator.ConfigResponse,
  block: Block,
  lightClient: StateValidator.ClientResponse,
): Promise<Watched> {
  if (conditions.length === 0 || conditions.length > MAX_CONDITIONS)
    throw new Error("The validator has the state validator's name, and does not answer as one.");
  // The same key on another chain holds something else.
  const isHere = terms.chain_id === block.chainId;
  const [watchedChain, height] = [nameOf(terms.chain_id), block.height - 1];
  const examine = isHere ? inState(stateAfter(comet, height), block) : elsewhere(watchedChain);
  const examined = await Promise.all(conditions.map((condition) => isolated(examine, condition)));
  const findings = examined.map(({ finding }) => finding);
  const renamed = `The validator takes only headers of ${watchedChain}, and this chain is now ${nameOf(block.chainId)}.`;
  return {
    kind: "state",
    conditions: findings,
    troubles: [...(terms.is_own_chain && !isHere ? [renamed] : []), ...examined.flatMap((it) => it.troubles)],
    basis: isHere ? `Read in the state after block ${digits(height)}.` : undefined,
    lightClient: checked(lightClient),
    idStems: [...findings.map(({ name }) => `${name}:`), "frozen"],
    periodSeconds: terms.timing.period_seconds,
  };
}

/** A condition that makes no sense must not hide the others. */
async function isolated(examine: Examine, condition: StateValidator.Condition): Promise<Examined> {
  const name = nameOf(condition.name);
  try {
    checkLimits(condition);
    return await examine(condition);
  } catch (error) {
    const reason = `This page cannot make sense of it. ${printable(reasonOf(error))}`;
    return { finding: { name, state: "unreadable", reason, rows: [] }, troubles: [] };
  }
}

function elsewhere(chain: string): Examine {
  const reason = `It is about the chain ${chain}, which this page's endpoint does not serve.`;
  return ({ name, alert_if, readings }) => {
    const rows = readings.map(unreadRow);
    return {
      finding: { name: nameOf(name), state: "unchecked", reason, rule: ruleOf(alert_if), rows },
      troubles: [],
    };
  };
}

/** The block's header seals the state, and so gives the `time` of the language. */
function inState(stored: ReturnType<typeof stateAfter>, { unixSeconds }: Block): Examine {
  const read = async (source: StateValidator.Source): Promise<Value> => {
    const place = placeOf(source);
    return place && valueOf(source, await stored(place));
  };
  return async ({ name, alert_if, readings }) => {
    const reads = await Promise.all(
      readings.map(async (reading) => ({ reading, value: await read(reading.source) })),
    );
    const assessment = assess(alert_if, reads, unixSeconds);
    const { numbers, comparisons, truth } = assessment;
    const tokens = await Promise.all(reads.map((it) => inTokens(it, read)));
    const rows = reads.map((it, at) => rowOf(it, numbers.has(it.reading.name), tokens[at]));
    const finding = {
      name: nameOf(name),
      ...standingOf(assessment),
      rule: ruleOf(alert_if),
      rows: numbers.has("time") ? [...rows, timeRow(unixSeconds)] : rows,
      steps: comparisons.map(stepOf),
    };
    const unheeded = truth === undefined ? [] : problemsOf(assessment);
    return {
      finding,
      troubles: unheeded.map((problem) => `In the condition “${finding.name}”, the ${problem}`),
    };
  };
}

function standingOf(assessment: Assessment): Pick<Finding, "state" | "reason"> {
  if (assessment.truth === true) return { state: "holds" };
  if (assessment.truth === false) return { state: "quiet" };
  const reason = problemsOf(assessment).map((problem) => `The ${problem}`);
  return reason.length > 0
    ? { state: "unreadable", reason: reason.join(" ") }
    : { state: "unchecked", reason: NO_PRICES };
}

function problemsOf({ problems }: Assessment): string[] {
  return [...problems].map(
    ([name, flaw]) => `reading “${nameOf(name)}” cannot be evaluated: ${printable(flaw.message)}.`,
  );
}

/** Whatever shows it may then take its numbers for granted. */
function checked(client: StateValidator.ClientResponse): StateValidator.ClientResponse {
  const { time, proves_until, expires_at, latest, freeze } = client;
  const numbers = [
    time,
    proves_until,
    expires_at,
    latest.time,
    latest.height,
    freeze ? freeze.from_height : 0,
  ];
  if (numbers.every((number) => /^\d{1,20}$/.test(String(number)))) return client;
  throw new Error("The validator's light client does not answer with numbers.");
}
