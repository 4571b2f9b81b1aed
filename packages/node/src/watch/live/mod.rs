//! The watcher's way to a live chain, through all of its endpoints side by side.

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
