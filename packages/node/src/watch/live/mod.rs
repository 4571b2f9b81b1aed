//! The watcher's way to a live chain, through all of its endpoints side by side.
//!
//! One endpoint's word is not taken for the chain's, but no block's signatures are verified here. So an
//! endpoint that forges both blocks and the contract's answers can mislead the watcher, and in commit-reveal
//! one forged answer can be enough, as a vote cannot be changed. Health then shows `disagreement`, provided
//! that a sound endpoint announces its blocks.
//!
//! Every endpoint sees the node's evidence, and so its vote, before the reveal. One that names a block early
//! gets a prepared message that much sooner.

mod examination;
mod memo;
mod needs;
mod network;
mod question;
#[cfg(test)]
mod tests;
mod tip;
mod vigil;
mod wire;

pub use self::examination::EndpointReport;
pub(super) use self::examination::Findings;
pub(super) use self::needs::{Needs, Pace};
pub(super) use self::network::Network;
pub(super) use self::vigil::Vigil;
pub(super) use self::wire::Wire;
