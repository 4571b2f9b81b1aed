//! What `lookout-verify`, `lookout-deploy` and the `lookout` command share: the contracts as they stand on
//! a chain, amounts and messages as people write them, and the words for both.
//!
//! It is no interface for other programs. Only [`Progress`] is kept from one release to the next, and
//! `lookout-deploy` exports that too. Nothing here prints, or reads standard input.

#[doc(hidden)]
pub mod address;
#[doc(hidden)]
pub mod amount;
#[doc(hidden)]
pub mod conditions;
#[doc(hidden)]
pub mod contract;
#[doc(hidden)]
pub mod guardian;
#[doc(hidden)]
pub mod identity;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod payroll;
#[doc(hidden)]
pub mod plain;
mod progress;
#[doc(hidden)]
pub mod subscribers;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod template;
#[doc(hidden)]
pub mod terms;
#[doc(hidden)]
pub mod text;

pub use self::progress::Progress;
