//! Reading facts from a chain's past blocks, with the proofs that a state validator takes.
//!
//! A header seals the state after the block before it. Heights here are the header's.

mod archive;
mod error;
mod history;
mod packages;
mod sealed;
mod size;
mod trail;

pub(crate) use archive::light_block;
pub use archive::{Archive, Archives};
pub use error::FactError;
pub use packages::{Packages, PriceHistory};
pub use sealed::Sealed;
pub use size::{Turnout, evidence_bytes};
pub(crate) use trail::Trail;

type Result<T, E = FactError> = std::result::Result<T, E>;
