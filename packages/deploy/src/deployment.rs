//! The contracts that a deploy file has made.

use cosmwasm_std::Uint128;
use lookout_api::config::AttestedRules;
use lookout_api::response::OwnershipResponse;
use lookout_toolkit::guardian::Review;
use serde::Serialize;

use crate::payroll::Hired;

/// The contracts that a deploy file has made or taken up, and what that cost.
#[derive(Serialize)]
pub struct Deployment {
    /// The protocol's address.
    pub contract: String,
    /// The protocol's; `None` if the contract existed.
    pub code_id: Option<u64>,
    /// The validator's address.
    pub validator: String,
    /// In attested mode.
    pub attested: Option<AttestedRules>,
    /// The addresses of the file's `[[subscribers]]`, in its order.
    pub subscribers: Vec<String>,
    /// The guardian's address, if the file has one.
    pub guardian: Option<String>,
    pub(crate) guardian_review: Option<Review>,
    /// The payroll's address, if the file has one.
    pub payroll: Option<String>,
    #[serde(skip)]
    pub(crate) hired: Option<Hired>,
    /// That of round 0.
    pub start_height: u64,
    /// Who owns the protocol, and to whom it is offered.
    pub ownership: OwnershipResponse,
    /// The hash of each, in the order in which they were sent.
    pub transactions: Vec<String>,
    /// For all of them, in base units of the gas price's denomination.
    pub fee: Uint128,
}

impl Deployment {
    /// The name of each guardian action that failed its rehearsal, and why. Most do until their target
    /// has given the guardian its role.
    pub fn failing_actions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.guardian_review.iter().flat_map(Review::failing)
    }
}
