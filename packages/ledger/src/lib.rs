//! What Lookout's three protocols share on chain: stakes, roster, pool, incidents and subscribers.
//!
//! A protocol contract implements [`Protocol`] and hands its entry points to [`entry`]. Each message
//! then opens a [`Ledger`], settles what is due, acts, and closes it. A query does the same on a
//! scratch copy of storage, so it cannot disagree with the next message.
//!
//! Two invariants hold between messages:
//!
//! - The contract's balance covers the books: stakes + rewards + pool.
//! - Every member of an unsettled round has a whole penalty at stake.

mod account;
mod alerts;
mod allowlist;
mod config;
pub mod entry;
mod error;
mod incidents;
mod ledger;
mod notice;
mod pool;
mod protocol;
mod query;
mod reply_id;
mod roster;
mod scratch;
mod seat;
mod settlement;
mod staking;
mod subscribers;
mod table;

pub use account::Member;
pub use config::{Config, require_range};
pub use error::{Error, Result};
pub use incidents::Proof;
pub use ledger::Ledger;
pub use lookout_ownership as ownership;
pub use protocol::{Protocol, Timetable};
pub use seat::{Seat, SeatSet};
pub use table::{Prefix, Table};
