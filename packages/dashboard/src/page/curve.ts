// The figures of the plot of the cost of silence against nodes.
import type { ConfigResponse } from "lookout-client";
import type { Assessment } from "./assessment";
import { costOfSilence, gameOf } from "./game";

const MAX_STEPS = 40;
const LEAST_SPAN = 10;

export interface Point {
  nodes: number;
  cost: bigint;
  /** What silence costs if each node stands to gain only a fixed sum: a penalty and the bounty. */
  linear: bigint;
}

export interface Curve {
  here: Point;
  /** From no nodes to `last`, with `here` among them. */
  points: Point[];
  last: Point;
  /** Round amounts, of which the last is above every point. */
  levels: bigint[];
}

/** Nothing, if the contract's figure is not the formula's: the curve would then be of something else. */
export function curveOf({ params, rules }: ConfigResponse, assessment: Assessment): Curve | undefined {
  const game = gameOf(rules, assessment.at_most);
  const terms = { penalty: BigInt(params.penalty), bounty: BigInt(assessment.bounty) };
  const pointAt = (nodes: number): Point => ({
    nodes,
    cost: costOfSilence(game, terms, nodes),
    linear: costOfSilence("burned", terms, nodes),
  });
  const here = pointAt(assessment.now.nodes);
  if (here.cost !== BigInt(assessment.now.cost_of_silence)) return undefined;
  // Far more seats than nodes would squeeze this deployment into a corner.
  const span = Math.max(1, here.nodes, Math.min(params.max_nodes, Math.max(LEAST_SPAN, 2 * here.nodes)));
  const steps = Array.from({ length: MAX_STEPS + 1 }, (_, step) => Math.round((step * span) / MAX_STEPS));
  const points = [...new Set([...steps, here.nodes])].sort((a, b) => a - b).map(pointAt);
  const last = pointAt(span);
  return { here, points, last, levels: levelsUpTo(last.cost > last.linear ? last.cost : last.linear) };
}

/** Up to four multiples of 1, 2 or 5 times a power of ten. */
function levelsUpTo(top: bigint): bigint[] {
  const power = 10n ** BigInt(String(top / 4n).length - 1);
  const step = ([1n, 2n, 5n].find((times) => 4n * times * power > top) ?? 10n) * power;
  return Array.from({ length: Number(top / step) + 1 }, (_, at) => step * BigInt(at + 1));
}
