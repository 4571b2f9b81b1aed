//! The ids by which `reply` tells which submessage failed.

pub const NOTICE_FAILED: u64 = 1;
pub const BURN_FAILED: u64 = 2;
