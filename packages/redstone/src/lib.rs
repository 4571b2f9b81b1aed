//! Reads RedStone payloads: packages of prices, each signed by one oracle node.
//!
//! [`parse`] checks only the layout. A package means nothing until [`Package::signer`] gives an
//! address that the caller trusts, because altered bytes still recover to some address.

mod error;
mod names;
mod payload;
#[cfg(feature = "testing")]
pub mod testing;

pub use error::{NameError, PayloadError};
pub use names::{FeedId, Signer};
pub use payload::{Package, Point, assemble, parse};

/// The largest payload.
pub const MAX_PAYLOAD_BYTES: usize = 64 * 1024;
/// The most packages in a payload, and so the most signatures to recover.
pub const MAX_PACKAGES: usize = 128;
/// The most points in a package.
pub const MAX_POINTS: usize = 512;
/// The widest value.
pub const MAX_VALUE_BYTES: usize = 32;
