//! Whether a window has room for every node. A block is filled by the gas that transactions ask
//! for, not by what they use, and a node that is crowded out is slashed like a silent one.

use lookout_api::config::Rules;

use crate::terms::count;

/// About what an alert, a commit or a reveal asks for, before the subscribers' limits.
const MESSAGE_GAS: u64 = 500_000;

/// The tightest window of a round.
pub struct Demand {
    /// The rule that sets its length.
    rule: &'static str,
    blocks: u64,
    messages: u64,
    gas_each: u64,
}

impl Demand {
    pub fn new(rules: &Rules, max_nodes: u32, subscriber_gas: u64) -> Self {
        let (rule, blocks, messages) = match rules {
            Rules::Lockstep(rules) => ("window_blocks", rules.window_blocks, max_nodes),
            Rules::Sequential(rules) => ("slot_blocks", rules.slot_blocks, 1),
            // The reveal window is always the longer one.
            Rules::CommitReveal(rules) => ("commit_blocks", rules.commit_blocks, max_nodes),
        };
        Self {
            rule,
            blocks: blocks.into(),
            messages: messages.into(),
            gas_each: MESSAGE_GAS + subscriber_gas,
        }
    }

    /// The smallest block gas limit that leaves no node out.
    pub fn block_gas(&self) -> u64 {
        self.messages.div_ceil(self.blocks) * self.gas_each
    }

    pub fn warning(&self, block_gas_limit: Option<u64>) -> Option<String> {
        let limit = block_gas_limit.filter(|limit| *limit < self.block_gas())?;
        let (rule, blocks, gas_each) = (self.rule, self.blocks, self.gas_each);
        let per_block = limit / gas_each;
        let remedy = match per_block {
            0 => "Lower the subscribers' gas limits".into(),
            _ => format!(
                "Raise {rule} to {} or more, or lower max_nodes or the subscribers' gas limits",
                self.messages.div_ceil(per_block)
            ),
        };
        Some(format!(
            "this chain's blocks hold {limit} gas and each node asks for about {gas_each}, so \
             {rule} = {blocks} has room for {} of {}, and those crowded out are slashed. {remedy}.",
            per_block * blocks,
            count(self.messages, "node"),
        ))
    }
}
