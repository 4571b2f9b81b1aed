//! From one file to a Lookout protocol with its validator, guardian, subscribers and payroll. This is
//! `lookout deploy` as a library. It prints nothing and asks nothing, and only [`Ready::deploy`] sends.
//!
//! ```no_run
//! use lookout_deploy::{Options, Plan, Preview};
//!
//! # fn main() -> anyhow::Result<()> {
//! // Check the file, with no key. `&()` is a `Progress` that hears nothing.
//! let plan = Plan::load("deploy.toml", Options::default(), &())?;
//! let preview = Preview::of(&plan)?;
//! println!("silence costs {}", preview.cost_of_silence);
//! preview.verdict()?;
//!
//! // Check the chain and the payer's funds, and then send.
//! let ready = preview.prepare(plan.payer()?, &())?;
//! let report = ready.deploy()?;
//! println!("the protocol is {}", report.deployment.contract);
//! # Ok(())
//! # }
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Only check a file, perhaps with no Wasm at hand | [`Purpose::Check`] |
//! | Have a multisig sign, or simulate first | [`Ready::next_step`] |
//! | Add to a protocol that exists | [`GuardianAddition`], [`PayrollAddition`] |
//! | Hear of each transaction and warning | [`Progress`] |
//!
//! Errors are for people. `{:#}` shows one with its causes, and it may name a `lookout` command or flag
//! as the remedy.

#![warn(missing_docs)]

mod amounts;
mod bundled;
mod creator;
mod deployment;
mod existing;
mod file;
mod findings;
mod guardian;
mod guardian_addition;
mod journal;
mod means;
mod next;
mod options;
mod ownership;
mod part;
mod partial_file;
mod parts;
mod payroll;
mod payroll_addition;
mod plan;
mod preview;
mod protocol;
mod ready;
mod refusal;
mod report;
mod source;
mod state;
mod steps;
mod subscriptions;
mod verifier;
mod whole;

pub use lookout_toolkit::Progress;

pub use self::deployment::Deployment;
#[doc(hidden)]
pub use self::file::check_shape;
pub use self::findings::Findings;
pub use self::guardian_addition::{GuardianAddition, GuardianReport};
pub use self::next::{Step, StepKind};
pub use self::options::{Options, Purpose};
pub use self::partial_file::PartialFile;
pub use self::payroll_addition::{PayrollAddition, PayrollReport};
pub use self::plan::Plan;
pub use self::preview::Preview;
pub use self::ready::Ready;
pub use self::report::Report;
