//! Taking turns, where a window cannot hold every node's gas for the subscribers.
//!
//! Only the first message to land calls them, but each that is sent before then must ask for their
//! limits, and keeps its place in the mempool. An owner could so crowd honest nodes out, by raising
//! the limits. Then only as many nodes go at once as a block holds, in the order of their seats. The
//! rest wait until the subscribers have been called, and ask for little.

use lookout_api::config::Rules;
use lookout_game::Window;

use super::gas::Gas;
use super::view::View;
use super::{Link, Result};

/// Whether a message that asks for `gas` should be sent for the next block of `window`.
pub(super) fn has_come(
    view: &View<impl Link>,
    window: Window,
    gas: Gas,
    block_gas: Option<u64>,
) -> Result<bool> {
    let is_shared = !matches!(view.post.config.rules, Rules::Sequential(_));
    let is_last_chance = view.next_height().saturating_add(1) >= window.end;
    let (Some(block_gas), true) = (block_gas, is_shared && gas.is_for_subscribers) else {
        return Ok(true);
    };
    let per_block = (block_gas / gas.limit.max(1)).max(1);
    let blocks = window.end.saturating_sub(window.start);
    let places = per_block.saturating_mul(blocks);
    let fit = |nodes: u32| u64::from(nodes) <= places;
    if is_last_chance || fit(view.post.config.params.max_nodes) || fit(view.members()?) {
        return Ok(true);
    }
    // In a pair, one silent node cannot waste the turn. But a pair may take two blocks.
    let smallest_group = if blocks > 2 { 2 } else { 1 };
    let turn = view.members_ahead()? / per_block.max(smallest_group);
    Ok(view.next_height() >= window.start.saturating_add(turn))
}
