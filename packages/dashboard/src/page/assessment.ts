// A cost of silence, with what it rests on. This follows `lookout_api::assessment`.
import type { ConfigResponse, Resistance, ResistanceResponse, Rules } from "../client";

export type Assessment = Required<ResistanceResponse>;

/** What a contract of version 0.1.0 would say, if it gave caveats. */
export const CAVEATS = {
  oneBlock:
    "It holds only if nobody sees an alert before its block, and that block's proposer cannot be bought.",
  wideWindow:
    "A window of several blocks shows the first alerts to everyone, so bribed nodes can wait and copy them.",
  burned: "Penalties are burned, so a lone alerter gains only the bounty.",
  everySlot:
    "It holds only if the incident can be proven in every slot. One that is mended or lapses during its round costs less to hide.",
  earlyReveal: "A node can prove its choice early, so a briber can buy nodes one by one.",
  noSecrecy:
    "The enclaves do not count: the verifier does not show AWS's root, or the deployment dates from version 0.1.0, whose enclave can seal before any evidence exists.",
};

const MAX_NODES = 10_000;
const FRACTION_UNIT = 1n << 96n;

/**
 * Mends the answer of a contract of version 0.1.0, which overstates wide lockstep windows and attested
 * mode. Only that version gives no caveats, and any other answer stays as it is.
 */
export function corrected(answer: ResistanceResponse, { params, rules }: ConfigResponse): Assessment {
  if (answer.caveats?.length) return { ...answer, caveats: answer.caveats };
  const assessment = { ...answer, ...basisOf(rules) };
  if (!("commit_reveal" in rules)) return assessment;
  const plain = ({ nodes }: Resistance): Resistance => ({
    nodes,
    cost_of_silence: String(earlyRevealCost(BigInt(params.penalty), BigInt(answer.bounty), nodes)),
  });
  return { ...assessment, now: plain(answer.now), after_exits: plain(answer.after_exits) };
}

function basisOf(rules: Rules): Pick<Assessment, "at_most" | "caveats"> {
  if ("sequential" in rules) return { at_most: false, caveats: [CAVEATS.everySlot] };
  if ("commit_reveal" in rules) {
    const enclaves = rules.commit_reveal.attested ? [CAVEATS.noSecrecy] : [];
    return { at_most: true, caveats: [CAVEATS.earlyReveal, ...enclaves] };
  }
  const { payout, window_blocks = 1 } = rules.lockstep;
  if (payout === "burn") return { at_most: true, caveats: [CAVEATS.burned] };
  if (window_blocks > 1) return { at_most: true, caveats: [CAVEATS.wideWindow] };
  return { at_most: false, caveats: [CAVEATS.oneBlock] };
}

/**
 * ⌊(λn + c)Hₙ⌋ − λ: the early-reveal attack of the paper's appendix. The terms' fractional parts are
 * rounded up as the contracts round them, so that both give one figure.
 */
function earlyRevealCost(penalty: bigint, bounty: bigint, nodes: number): bigint {
  if (nodes === 0) return 0n;
  // The sum has a term for each node, so a false count could hang the page.
  if (nodes > MAX_NODES) throw new Error(`No Lookout contract has ${String(nodes)} nodes.`);
  const prize = penalty * BigInt(nodes) + bounty;
  let [whole, fraction] = [0n, 0n];
  for (let k = 1n; k <= nodes; k++) {
    whole += prize / k;
    fraction += ((prize % k) * FRACTION_UNIT + k - 1n) / k;
  }
  return whole + fraction / FRACTION_UNIT - penalty;
}
