//! Bounds that every deployment shares. They keep each message within a block's gas.

/// The largest `max_nodes`.
pub const MAX_NODES: u32 = 10_000;
/// The default of `max_evidence_bytes`.
pub const DEFAULT_EVIDENCE_BYTES: u32 = 4 * 1024;
/// The largest `max_evidence_bytes`.
pub const MAX_EVIDENCE_BYTES: u32 = 64 * 1024;
/// The longest incident id.
pub const MAX_INCIDENT_ID_BYTES: usize = 128;
/// The most subscribers at one time.
pub const MAX_SUBSCRIBERS: usize = 8;
/// The most that the subscribers' gas limits may add up to, so that no owner can make an alert too
/// large for a block.
pub const MAX_SUBSCRIBER_GAS: u64 = 3_000_000;
/// The most addresses in one change of the allowlist.
pub const MAX_ALLOWLIST_CHANGE: usize = 100;
/// How much longer the reveal window must be than the commit window. The last committer needs one
/// block to obtain its proof of publication and one to land its reveal; the third is spare.
pub const REVEAL_MARGIN_BLOCKS: u32 = 3;
/// The largest attestation. One from Nitro has about 4,500 bytes.
pub const MAX_ATTESTATION_BYTES: u32 = 16 * 1024;
/// The shortest `trusting_period_seconds`: an hour.
pub const MIN_TRUSTING_SECONDS: u32 = 60 * 60;
/// The longest `trusting_period_seconds`: a year.
pub const MAX_TRUSTING_SECONDS: u32 = 365 * 24 * 60 * 60;
/// The largest height that a config may lead to: JavaScript reads integers exactly up to here.
pub const MAX_HEIGHT: u64 = (1 << 53) - 1;
/// The page size of a query that gives no `limit`.
pub const DEFAULT_PAGE: u32 = 30;
/// The largest page; a larger `limit` is cut to it.
pub const MAX_PAGE: u32 = 100;
