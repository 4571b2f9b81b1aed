//! The most that a policy may allow.

pub const MAX_MEASUREMENTS: usize = 16;
/// The life of a leaf certificate, which no document outlives.
pub const MAX_AGE_SECONDS: u32 = 3 * 60 * 60;
