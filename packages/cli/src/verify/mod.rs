//! What a deployment watches and does, and each way in which Lookout's promises fail for it.
//!
//! [`Facts`] are plain data, from a deploy file or from a chain by way of a [`Reader`]. [`findings`]
//! judges them, and asks no chain.

mod checksums;
pub mod facts;
mod finding;
pub mod joining;
mod part;
mod reader;
mod report;
mod roster;
mod rules;
pub mod watch;
mod words;

pub use self::checksums::Checksums;
pub use self::facts::Facts;
pub use self::finding::{Code, Finding, Promise};
pub use self::reader::Reader;
pub use self::report::{Listing, Report, Verdict};
pub use self::roster::Roster;
pub use self::rules::findings;
