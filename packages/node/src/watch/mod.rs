//! The watcher: does one node's duty and reports to guardians, unattended.
//!
//! After each block it asks the contract what is still to be done, and sends that for the next one, or
//! prepares it for a window that opens soon. It remembers almost nothing, so a restart, a lost
//! transaction and a change of endpoint all heal the same way. The exception is the opening of a
//! commitment, which is on disk before the commit is sent.
//!
//! # Where each rule is
//!
//! A *duty* is a transaction that the node is slashed for missing, and a *chore* is any other. Start at
//! `watcher.rs`, which orders the work of one block. Most limits are constants at the top of their file.
//!
//! | Subject | File or folder |
//! | --- | --- |
//! | When an alert, a commit or a reveal is due | `duty/` |
//! | Signing a duty ahead, sending it again, and counting it as missed | `outbox/` |
//! | Its gas, and whether it calls the subscribers | `gas.rs`, `form.rs`, `pricing.rs` |
//! | Who sends first in a crowded window | `turns.rs` |
//! | Keeping an enclave registered | `enclave.rs` |
//! | Sources of evidence, and which evidence is kept and sent | `evidence/` |
//! | Examining blocks for a state validator, and checking its anchors | `survey/` |
//! | Reports to guardians, and retries of their actions | `chores/guardians/` |
//! | Retries of notices | `chores/deliveries.rs` |
//! | Checking in, and when wages are worth collecting | `chores/wages/`, `tariff.rs` |
//! | The blocks that chores stay out of | `chores/timing.rs` |
//! | The budgets of gas for chores | `chores/unpaid.rs`, and each `purse.rs` |
//! | The fees that are kept for duties | `monitor/standing.rs`, `chores/reserve.rs` |
//! | Which endpoint is believed, and whether the way is quick enough | `live/` |
//! | Broadcasting, and probing for the price of gas | `../chain/dispatch/` |
//! | What can cost an honest node its stake, whatever its watcher does | `hazard/` |
//! | Health, metrics and notifications | `monitor/` |
//! | What makes a watcher a reporter | `role.rs` |
//! | The state folder, and each file in it | `state.rs` |
//! | `watch --check`, and `lookout alert` | `check.rs`, `by_hand/` |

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
