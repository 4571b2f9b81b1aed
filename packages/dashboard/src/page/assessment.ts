// A cost of silence, with what it rests on. This follows `lookout_api::assessment`.
import type { ConfigResponse, Resistance, ResistanceResponse, Rules } from "lookout-client";
import { costOfSilence } from "./game";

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

/**
 * Mends the answer of a contract of version 0.1.0, which overstates wide lockstep windows and attested
 * mode. Only that version gives no caveats, and any other answer stays as it is.
 */
export function corrected(answer: ResistanceResponse, { params, rules }: ConfigResponse): Assessment {
  if (answer.caveats?.length) return { ...answer, caveats: answer.caveats };
  const assessment = { ...answer, ...basisOf(rules) };
  if (!("commit_reveal" in rules)) return assessment;
  const terms = { penalty: BigInt(params.penalty), bounty: BigInt(answer.bounty) };
  const plain = ({ nodes }: Resistance): Resistance => ({
    nodes,
    cost_of_silence: String(costOfSilence("early_reveal", terms, nodes)),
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
