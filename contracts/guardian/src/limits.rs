//! A guardian's bounds and defaults.

/// The most actions.
pub const MAX_ACTIONS: usize = 16;
/// The longest name of an action.
pub const MAX_NAME_BYTES: usize = 64;
/// The size of all actions together, as JSON.
pub const MAX_ACTIONS_BYTES: usize = 32 * 1024;
/// The largest `spare_depth`.
pub const MAX_SPARE_DEPTH: u8 = 8;
/// The most incidents in one `outlook` query.
pub const MAX_OUTLOOKS: usize = 32;

/// The default of `cooldown_blocks`.
pub const DEFAULT_COOLDOWN_BLOCKS: u32 = 50;
/// The default of `retry_blocks`.
pub const DEFAULT_RETRY_BLOCKS: u32 = 1_000;

/// The smallest `gas_limit`.
pub const MIN_ACTION_GAS: u64 = 20_000;
/// What an action without a `gas_limit` gets for each of its messages, if that much is left.
pub const DEFAULT_MESSAGE_GAS: u64 = 300_000;

// `scripts/e2e.sh guardian::gas` checks that the allowances below cover the costliest notice, and are
// under 1.6 times what it takes. The most measured is 64,000, 91,000, 5.5 and 16,000, in their order.

/// A call of the guardian by itself, apart from the messages that it carries.
pub const SELF_CALL_GAS: u64 = 80_000;
/// The guardian's own work in a run.
pub const RUN_GAS: u64 = 120_000;
/// What each byte of the actions adds to that.
pub const ACTION_BYTE_GAS: u64 = 8;
/// Recording one action's failure, which is not part of its limit.
pub const FAILURE_GAS: u64 = 24_000;
