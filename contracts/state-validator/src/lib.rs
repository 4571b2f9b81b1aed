//! A validator whose incidents are conditions on the state of a chain: its own, or another.
//!
//! Evidence is a signed header and proofs against its app hash, so it is about a past block. It is
//! private until it is sent, and can be neither back-dated nor mended away.
//!
//! The contract is a light client. Each block that it trusts is an *anchor*, and a header is verified
//! along a [`Route`](evidence::Route) from one of them. Anchors are only ever added, so no advance
//! makes good evidence bad.

mod anchors;
mod breach;
mod client;
pub mod contract;
mod error;
mod event;
pub mod evidence;
mod judge;
pub mod msg;
pub mod response;
mod terms;
mod validator;

pub use error::{ContractError, RouteError};
// Only the schema needs it.
#[doc(hidden)]
pub use event::Event;
pub use terms::{Dating, Terms, Timing};
