//! A contract, its code and its place in a deployment.

use std::fmt;

use cosmwasm_std::HexBinary;
use serde::Serialize;

/// One contract of a deployment.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Part {
    /// `None` if it is yet to be made.
    pub address: Option<String>,
    /// Who can replace its code.
    pub admin: Option<String>,
    /// Without it, the chain has not said whether there is an admin.
    pub code_id: Option<u64>,
    /// The SHA-256 of its code.
    pub checksum: Option<HexBinary>,
    /// What it ran before it was migrated.
    pub past_code: Vec<PastCode>,
    /// Whether its state came from a genesis file, which does not tell what wrote it.
    pub is_imported: bool,
    /// What it says of itself, with cw2. Any contract can say anything.
    pub name: Option<String>,
    /// The version that it claims, in the same way.
    pub version: Option<String>,
}

/// Code that a contract ran before a migration.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PastCode {
    /// Its id on the chain.
    pub code_id: u64,
    /// Its SHA-256.
    pub checksum: HexBinary,
}

/// A contract's place in a deployment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// Holds the stakes, and raises alerts.
    Protocol,
    /// Judges evidence.
    Validator,
    /// The price feed that the validator reads.
    Feed,
    /// Admits enclaves, in attested mode.
    Verifier,
    /// A subscriber that calls itself a guardian.
    Guardian,
    /// A subscriber that calls itself a circuit breaker.
    Breaker,
    /// Any other contract that is told of an alert.
    Subscriber,
    /// Pays the nodes their wages.
    Payroll,
}

impl Part {
    #[doc(hidden)]
    pub fn at(address: impl Into<String>) -> Self {
        Self {
            address: Some(address.into()),
            ..Self::default()
        }
    }

    #[doc(hidden)]
    pub fn planned(admin: Option<String>) -> Self {
        Self {
            admin,
            ..Self::default()
        }
    }

    /// "the guardian inj1…", or just "the guardian" while it has no address.
    pub(crate) fn called(&self, role: Role) -> String {
        match &self.address {
            Some(address) => format!("the {role} {address}"),
            None => format!("the {role}"),
        }
    }
}

impl Role {
    /// Whether another team usually wrote it, so that no release of Lookout has its code.
    pub(crate) fn is_third_party(self) -> bool {
        matches!(self, Self::Feed | Self::Subscriber)
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Protocol => "protocol",
            Self::Validator => "validator",
            Self::Feed => "feed",
            Self::Verifier => "verifier",
            Self::Guardian => "guardian",
            Self::Breaker => "breaker",
            Self::Subscriber => "subscriber",
            Self::Payroll => "payroll",
        })
    }
}
