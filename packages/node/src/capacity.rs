//! Whether a window has room for every node. A block is filled by the gas that transactions ask
//! for, not by what they use, and a node that is crowded out is slashed like a silent one.

use lookout_api::config::Rules;
use lookout_api::limits::{DEFAULT_EVIDENCE_BYTES, MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_api::response::ConfigResponse;

use crate::notice_gas::{FAIL_SAFES, FAILURE_GAS, for_calls};

/// About what an alert, a commit or a reveal asks for, before the subscribers' limits. It covers the
/// failure of one subscriber.
const MESSAGE_GAS: u64 = 500_000;
/// The most that a subscriber can make a watcher ask for beside their gas, by burning it in a
/// simulation or breaking that. This is with the default margin and `extra_gas`.
const WORST_MESSAGE_GAS: u64 = 720_000;
/// What each seat adds to that, and each byte of evidence.
const WORST_SEAT_GAS: u64 = 400;
const WORST_EVIDENCE_BYTE_GAS: u64 = 52;

/// What a watcher allows for evidence by default, and for each of its bytes.
pub(crate) const EXTRA_GAS: u64 = 250_000;
pub(crate) const EVIDENCE_BYTE_GAS: u64 = 40;

/// What a state validator's evidence costs, fitted to the figures in docs/performance.md: the query,
/// carrying and parsing a byte, a validator with its signature, and a RedStone package.
const PROOF_GAS: u64 = 82_000;
const PROOF_BYTE_GAS: u64 = 15;
const PROOF_VALIDATOR_GAS: u64 = 660;
const PROOF_PACKAGE_GAS: u64 = 2_900;

/// What a watcher with the default `extra_gas` allows above a plain message, for evidence of this size.
pub fn usual_allowance(evidence_bytes: usize) -> u64 {
    EXTRA_GAS.saturating_add(times(evidence_bytes, EVIDENCE_BYTE_GAS))
}

/// About what a state validator's evidence takes of that, if every validator has voted in it.
pub fn state_proof_gas(evidence_bytes: usize, validators: usize, packages: usize) -> u64 {
    PROOF_GAS
        .saturating_add(times(evidence_bytes, PROOF_BYTE_GAS))
        .saturating_add(times(validators, PROOF_VALIDATOR_GAS))
        .saturating_add(times(packages, PROOF_PACKAGE_GAS))
}

fn times(count: usize, gas: u64) -> u64 {
    (count as u64).saturating_mul(gas)
}

/// The tightest window of a round.
#[derive(Clone, Copy)]
pub struct Demand {
    /// The rule that sets its length.
    rule: &'static str,
    blocks: u64,
    messages: u64,
    seats: u64,
    /// The most that one message can send.
    notices: u64,
    gas_each: u64,
}

impl Demand {
    /// For `nodes` nodes, and subscribers with these gas limits.
    pub fn new(rules: &Rules, nodes: u32, gas_limits: impl IntoIterator<Item = u64>) -> Self {
        let (rule, blocks, messages) = match rules {
            Rules::Lockstep(rules) => ("window_blocks", rules.window_blocks, nodes),
            Rules::Sequential(rules) => ("slot_blocks", rules.slot_blocks, 1),
            // The reveal window is always the longer one.
            Rules::CommitReveal(rules) => ("commit_blocks", rules.commit_blocks, nodes),
        };
        let notice = for_calls(gas_limits).saturating_sub(FAILURE_GAS);
        Self {
            rule,
            blocks: blocks.max(1).into(),
            messages: messages.into(),
            seats: nodes.into(),
            notices: match rules {
                Rules::CommitReveal(_) => FAIL_SAFES,
                Rules::Lockstep(_) | Rules::Sequential(_) => 1,
            },
            gas_each: MESSAGE_GAS.saturating_add(notice),
        }
    }

    /// With evidence of this size in every alert or reveal. `rules` are those that it was made with.
    pub fn with_evidence(self, rules: &Rules, bytes: usize) -> Self {
        let gas_each = self
            .gas_each
            .saturating_add(times(bytes, EVIDENCE_BYTE_GAS));
        let Rules::CommitReveal(rules) = rules else {
            return Self { gas_each, ..self };
        };
        // A commit carries none, so either window may be the tighter.
        let reveals = Self {
            rule: "reveal_blocks",
            blocks: rules.reveal_blocks.max(1).into(),
            gas_each,
            ..self
        };
        std::cmp::max_by_key(reveals, self, Self::block_gas)
    }

    /// For a protocol whose terms allow larger evidence than usual, with that much more of it.
    pub(crate) fn of(
        config: &ConfigResponse,
        nodes: u32,
        gas_limits: impl IntoIterator<Item = u64>,
    ) -> Self {
        let extra = (config.params.max_evidence_bytes).saturating_sub(DEFAULT_EVIDENCE_BYTES);
        Self::new(&config.rules, nodes, gas_limits).with_evidence(&config.rules, extra as usize)
    }

    /// About what one alert, commit or reveal asks for.
    pub fn message_gas(&self) -> u64 {
        self.gas_each
    }

    /// The smallest block gas limit that leaves no node out.
    pub fn block_gas(&self) -> u64 {
        (self.messages.div_ceil(self.blocks)).saturating_mul(self.gas_each)
    }

    /// Says so if blocks of this limit leave nodes out.
    pub fn warning(&self, block_gas_limit: Option<u64>) -> Option<String> {
        let limit = block_gas_limit.filter(|limit| *limit < self.block_gas())?;
        let (rule, blocks, gas_each) = (self.rule, self.blocks, self.gas_each);
        let (per_block, nodes) = (limit / gas_each, self.messages);
        let remedy = match nodes.checked_next_multiple_of(per_block) {
            None => "lower gas limits".into(),
            Some(places) => format!(
                "{rule} = {} or more, fewer seats or lower gas limits",
                places / per_block
            ),
        };
        Some(format!(
            "this chain's blocks hold {limit} gas and each node asks for about {gas_each}, so \
             {rule} = {blocks} has room for {} of {nodes}, and those crowded out are slashed. It \
             takes {remedy}.",
            per_block * blocks,
        ))
    }

    /// As [`Self::warning`], or else for the most that the owner can make the subscribers ask. It
    /// can do that from one round to the next, faster than a node can leave.
    pub fn warning_at_worst(
        &self,
        max_evidence_bytes: u32,
        block_gas_limit: Option<u64>,
    ) -> Option<String> {
        let notice = MAX_SUBSCRIBER_GAS + FAILURE_GAS * MAX_SUBSCRIBERS as u64;
        let worst = Self {
            gas_each: WORST_MESSAGE_GAS
                + WORST_SEAT_GAS * self.seats
                + WORST_EVIDENCE_BYTE_GAS * u64::from(max_evidence_bytes)
                + notice * self.notices,
            ..*self
        };
        self.warning(block_gas_limit).or_else(|| {
            let warning = worst.warning(block_gas_limit)?;
            Some(format!(
                "the owner can crowd the window: with the largest subscribers, {warning}"
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::Demand;

    fn is_warned(rules: serde_json::Value, evidence_bytes: u32, block_gas: u64) -> bool {
        let demand = Demand::new(&serde_json::from_value(rules).unwrap(), 2, []);
        (demand.warning_at_worst(evidence_bytes, Some(block_gas))).is_some()
    }

    #[test]
    fn evidence_counts_in_the_window_that_carries_it() {
        let block_gas = |rules, bytes| {
            let rules = serde_json::from_value(rules).unwrap();
            (Demand::new(&rules, 4, []).with_evidence(&rules, bytes)).block_gas()
        };
        let lockstep = json!({"lockstep": {"period_blocks": 10, "window_blocks": 2}});
        assert_eq!(block_gas(lockstep, 10_000), 2 * 900_000);
        let ballots =
            json!({"commit_reveal": {"period_blocks": 10, "commit_blocks": 1, "reveal_blocks": 4}});
        assert_eq!(block_gas(ballots.clone(), 10_000), 4 * 500_000);
        assert_eq!(block_gas(ballots, 60_000), 2_900_000);
    }

    #[test]
    fn the_worst_case_counts_large_evidence_and_both_fail_safes() {
        // The largest notice takes 3,960,000, and two nodes share one block.
        let lockstep = json!({"lockstep": {"period_blocks": 10, "window_blocks": 1}});
        assert!(!is_warned(lockstep.clone(), 4096, 10_000_000));
        assert!(is_warned(lockstep, 16_384, 10_000_000));
        let ballots =
            json!({"commit_reveal": {"period_blocks": 10, "commit_blocks": 1, "reveal_blocks": 4}});
        assert!(is_warned(ballots.clone(), 4096, 15_000_000));
        assert!(!is_warned(ballots, 4096, 20_000_000));
    }
}
