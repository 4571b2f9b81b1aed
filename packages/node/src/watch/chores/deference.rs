//! Which node does a chore that any could do.

use lookout_api::response::Node;

/// The blocks that a node leaves to lower seats, so that usually only one node pays for a chore.
/// Seat 1 goes at once, then 2 and 3, then 4 to 7.
pub fn deference(node: Option<&Node>) -> u64 {
    let seat = (node.and_then(|node| node.seat)).unwrap_or(lookout_api::limits::MAX_NODES);
    2 * u64::from(seat.checked_ilog2().unwrap_or(0))
}
