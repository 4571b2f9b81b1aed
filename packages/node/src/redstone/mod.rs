//! RedStone's gateways, which give as JSON the packages that a contract takes as bytes.

mod gateway;
mod number;
mod package;
mod reply;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use gateway::Gateway;
pub(crate) use package::Signed;
pub(crate) use reply::{Listing, is_bundle};
