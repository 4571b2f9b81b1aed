//! Reads a price feed contract, whichever of two shapes it has.
//!
//! A validator takes a [`Feed`] in its config, turns it into a [`CheckedFeed`] once, and stores that.
//! [`band`] and [`pyth`] hold the wire types.

pub mod band;
mod feed;
mod median;
pub mod pyth;
mod reading;

pub use feed::{CheckedFeed, Feed, FeedError};
pub use median::Median;
pub use reading::{Clocks, Observation, Price, Reading};
