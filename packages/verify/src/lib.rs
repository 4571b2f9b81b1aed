//! What a Lookout deployment watches and does, and each way in which Lookout's promises fail for it.
//! This is `lookout verify` as a library. It needs no key, sends nothing and prints nothing.
//!
//! ```no_run
//! use lookout_node::config::Settings;
//! use lookout_verify::{Checksums, Verdict, Verification};
//!
//! # fn main() -> anyhow::Result<()> {
//! let settings = Settings::load("lookout.toml".as_ref())?;
//! let mut trusted = Checksums::default();
//! trusted.add(&std::fs::read_to_string("checksums.txt")?)?;
//!
//! let report = Verification::of(&settings).trusting(trusted).run("inj1…")?;
//! for finding in &report.findings {
//!     println!("{}: {finding}", finding.severity);
//! }
//! assert_eq!(report.verdict, Verdict::Passed);
//! # Ok(())
//! # }
//! ```
//!
//! A [`Report`] serializes as `lookout verify --json` prints it, and displays as the command's text.

#![warn(missing_docs)]

mod checksums;
mod finding;
mod part;
mod reader;
mod report;
mod roster;
mod rules;
mod text;
mod verification;
mod words;

pub use self::checksums::Checksums;
pub use self::finding::{Code, Finding, Promise, Severity, Unchecked};
pub use self::part::{Part, PastCode, Role};
pub use self::report::{Listing, Report, Verdict};
pub use self::roster::Roster;
pub use self::verification::Verification;

// `lookout-deploy` judges a deployment that is only planned: it writes the facts from a file, has a reader
// add what the chain knows, and asks for the findings. What is hidden may change in any release.
#[doc(hidden)]
pub mod facts;
#[doc(hidden)]
pub mod watch;
#[doc(hidden)]
pub use self::{reader::Reader, rules::findings};
