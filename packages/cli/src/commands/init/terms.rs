//! The terms of examples/deploy.toml, for a chain with another coin and another pace.

use lookout_node::config::GasPrice;
use lookout_node::units::Units;

pub const MAX_NODES: u32 = 20;

/// The pace for which the example gives its numbers of blocks.
const EXAMPLE_BLOCK_MS: u32 = 600;
const SLOT_BLOCKS: u32 = 6;
const NOTICE_BLOCKS: u32 = 60;
const UNBONDING_ROUNDS: u32 = 1000;
const EPOCH_BLOCKS: u32 = 50_000;
const MAX_BLOCK_TIME_MS: u32 = 2000;
/// A faster chain is one for tests, and stalls for as long as any.
const FASTEST_BLOCK_MS: u32 = 150;

const WAGES_IN_PENALTY: u128 = 50;
const BOUNTIES_IN_PENALTY: u128 = 10;
const PENALTIES_IN_FUNDS: u128 = 100;
/// A wage pays for ten check-ins.
const WAGE_GAS: u64 = 4_000_000;

pub struct Amounts {
    pub penalty: u128,
    pub bounty: u128,
    pub pool: u128,
    pub wage: u128,
    pub funds: u128,
}

pub struct Pace {
    pub slot_blocks: u32,
    pub notice_blocks: u32,
    pub unbonding_rounds: u32,
    pub epoch_blocks: u32,
    pub max_block_time_ms: u32,
}

impl Amounts {
    /// The penalty is one coin, or the next power of ten at which the wage is well above its fees.
    pub fn new(units: &Units, gas_price: &GasPrice) -> Self {
        let fees = match gas_price.denom() == units.denom() {
            true => gas_price.fee(WAGE_GAS),
            false => 0,
        };
        let least = fees.max(1).saturating_mul(WAGES_IN_PENALTY);
        let digits = ((least - 1).ilog10() + 1).max(units.exponent());
        let penalty = 10_u128.saturating_pow(digits);
        Self {
            penalty,
            bounty: penalty / BOUNTIES_IN_PENALTY,
            pool: penalty,
            wage: penalty / WAGES_IN_PENALTY,
            funds: penalty.saturating_mul(PENALTIES_IN_FUNDS),
        }
    }
}

impl Pace {
    /// Each span lasts as long as in the example. A slot never has fewer blocks, as a late or lost
    /// transaction costs whole ones.
    pub fn new(block_ms: u32) -> Self {
        let block_ms = block_ms.max(FASTEST_BLOCK_MS);
        let as_long = |blocks: u32| (blocks * EXAMPLE_BLOCK_MS).div_ceil(block_ms);
        let slot_blocks = as_long(SLOT_BLOCKS).max(SLOT_BLOCKS);
        Self {
            slot_blocks,
            notice_blocks: as_long(NOTICE_BLOCKS).max(SLOT_BLOCKS),
            unbonding_rounds: as_long(UNBONDING_ROUNDS * SLOT_BLOCKS).div_ceil(slot_blocks),
            epoch_blocks: as_long(EPOCH_BLOCKS),
            max_block_time_ms: (block_ms * MAX_BLOCK_TIME_MS / EXAMPLE_BLOCK_MS)
                .next_multiple_of(500),
        }
    }
}
