//! The watcher: does one node's duty and reports to guardians, unattended.
//!
//! After each block it asks the contract what is still to be done, and sends that for the next one, or
//! prepares it for a window that opens soon. It remembers almost nothing, so a restart, a lost transaction and a change of endpoint all heal
//! the same way. The exception is the opening of a commitment, which is on disk before the commit
//! is sent.

mod bundled;
mod by_hand;
mod check;
mod chores;
mod config;
mod duty;
mod enclave;
mod error;
mod evidence;
mod form;
mod gas;
pub mod hazard;
mod link;
mod live;
mod monitor;
mod options;
mod outbox;
mod payroll;
mod post;
mod prefetch;
mod pricing;
mod role;
mod run;
mod state;
mod survey;
mod tariff;
mod turns;
mod view;
mod watcher;
mod windows;

pub use by_hand::{AlertByHand, Alerted, Awaited, DraftAlert};
pub use check::{Checkup, Diagnosis};
pub use config::{Encoding, EvidenceSource, Polling, WatchConfig};
pub use error::{Result, WatchError};
pub use hazard::{
    hazards_of_attested_terms, hazards_of_state_terms, hazards_to_nodes, seconds_to_count,
};
pub use link::{Link, Live};
pub use live::EndpointReport;
pub use monitor::{Concern, Health, Metrics, Receiver, Trial, test_receivers};
pub use options::{Reporting, WatchOptions};
pub use post::Post;
pub use run::Assignment;
pub use survey::{Inspection, inspect_state_validator};
pub use tariff::{epochs_between_collections, payroll_gas};
pub use watcher::Watcher;
