// Whether an alert comes soon enough. Blocks count at `max_block_time_ms`.
import type { ConfigResponse } from "lookout-client";
import type { Facts } from "../facts";
import { digits, duration } from "../format";
import { called, capital, guardians, REDEPLOY, risk, type Reason } from "./reason";

const LONGEST_WAIT_SECONDS = 86_400;

export function slowBlocks({ head, config }: Facts): Reason[] {
  const [usual = 0, allowed] = [head.value?.blockMs, config.params.max_block_time_ms];
  if (usual <= allowed) return [];
  const text = `Blocks take ${digits(usual)} ms, and the protocol allows for ${digits(allowed)} ms, so honest nodes may get too little notice.`;
  return [
    risk(
      "block_time_low",
      text,
      "If the chain stays this slow, deploy again with a larger max_block_time_ms.",
    ),
  ];
}

export function notStarted({ head, config }: Facts): Reason[] {
  if (!head.value || head.value.height >= config.start_height) return [];
  const text = `No alert counts before height ${digits(config.start_height)}.`;
  return [risk("late_start", text, "Until then, only an unpaid report to a guardian sets anything off.")];
}

export function slowAlarm({ config }: Facts): Reason[] {
  const wait = tooLong(config, config.params.notice_blocks + config.period_blocks + windowBlocks(config));
  if (!wait) return [];
  return [
    risk("slow_alarm", `An incident may have to last ${wait} before a node must tell of it.`, REDEPLOY),
  ];
}

export function slowGuardians(facts: Facts): Reason[] {
  return guardians(facts).flatMap(({ address, config }) => {
    const wait = tooLong(facts.config, Math.max(config.grace_blocks, config.cooldown_blocks));
    if (!wait) return [];
    const text = `${capital(called(facts, "guardian", address))} may wait ${wait} before it acts on a report.`;
    return [risk("slow_guardian", text, "Replace it with one that has a shorter grace and cooldown.")];
  });
}

function windowBlocks({ rules, period_blocks: period }: ConfigResponse): number {
  if ("lockstep" in rules) return rules.lockstep.window_blocks ?? 1;
  return "sequential" in rules
    ? period
    : rules.commit_reveal.commit_blocks + rules.commit_reveal.reveal_blocks;
}

/** That many blocks as a time, if it is over a day. */
function tooLong({ params }: ConfigResponse, blocks: number): string | undefined {
  const seconds = (blocks * params.max_block_time_ms) / 1000;
  return seconds > LONGEST_WAIT_SECONDS ? duration(seconds) : undefined;
}
