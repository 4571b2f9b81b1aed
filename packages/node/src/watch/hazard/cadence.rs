//! How often a hazard is looked for.

/// How often to look at what changes slowly.
pub const SURVEY_BLOCKS: u64 = 100;
/// How soon to look again at a flaw, which may only have been the endpoint's.
pub const RECHECK_BLOCKS: u64 = 10;
