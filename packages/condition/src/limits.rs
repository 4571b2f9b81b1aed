//! Bounds that keep the judging of any condition within a query's gas.

/// The most conditions in one validator.
pub const MAX_CONDITIONS: usize = 16;
/// The most readings in one condition.
pub const MAX_READINGS: usize = 8;
/// How deep a condition's tree may be. `a > b * 2` is 3 deep.
pub const MAX_DEPTH: usize = 16;
/// The most operators, numbers and names in one condition.
pub const MAX_NODES: usize = 64;
/// The longest name of a condition or a reading.
pub const MAX_NAME_BYTES: usize = 32;
/// The longest key in a store.
pub const MAX_KEY_BYTES: usize = 512;
/// The most steps in a path into JSON or protobuf.
pub const MAX_STEPS: usize = 8;
/// The longest text in a condition.
pub const MAX_TEXT_BYTES: usize = 256;
/// The most digits in a number, and its largest exponent. A `Uint512` has 155.
pub const MAX_DIGITS: usize = 160;
/// The most `decimals` of a reading.
pub const MAX_DECIMALS: u32 = 36;
/// The most trusted RedStone signers.
pub const MAX_SIGNERS: usize = 32;
