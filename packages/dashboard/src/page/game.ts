// What silence costs for any number of nodes. This follows `lookout_game::Game`.
import type { Rules } from "lookout-client";

export type Game = "simultaneous" | "burned" | "sequential" | "early_reveal";

export interface Terms {
  penalty: bigint;
  bounty: bigint;
}

const MAX_NODES = 10_000;
const FRACTION_UNIT = 1n << 96n;

/** In commit-reveal the contract gives a floor only where its enclaves keep choices secret. */
export function gameOf(rules: Rules, isAtMost: boolean): Game {
  if ("sequential" in rules) return "sequential";
  if ("lockstep" in rules) return rules.lockstep.payout === "burn" ? "burned" : "simultaneous";
  return isAtMost ? "early_reveal" : "simultaneous";
}

export function costOfSilence(game: Game, terms: Terms, nodes: number): bigint {
  // One sum has a term for each node, so a false count could hang the page.
  if (nodes > MAX_NODES) throw new Error(`No Lookout contract has ${String(nodes)} nodes.`);
  const n = BigInt(nodes);
  if (game === "early_reveal") return n === 0n ? 0n : earlyRevealCost(terms, n);
  const penalties = { simultaneous: n * (n - 1n), sequential: (n * (n - 1n)) / 2n, burned: n }[game];
  return terms.penalty * penalties + terms.bounty * n;
}

/**
 * ⌊(λn + c)Hₙ⌋ − λ: the early-reveal attack of the paper's appendix. The terms' fractional parts are
 * rounded up as the contracts round them, so that both give one figure.
 */
function earlyRevealCost({ penalty, bounty }: Terms, nodes: bigint): bigint {
  const prize = penalty * nodes + bounty;
  let [whole, fraction] = [0n, 0n];
  for (let k = 1n; k <= nodes; k++) {
    whole += prize / k;
    fraction += ((prize % k) * FRACTION_UNIT + k - 1n) / k;
  }
  return whole + fraction / FRACTION_UNIT - penalty;
}
