//! A contract, its code and its place in a deployment.

use std::fmt;

use cosmwasm_std::HexBinary;
use serde::Serialize;

/// One contract of a deployment.
#[derive(Clone, Default, Serialize)]
pub struct Part {
    /// `None` if it is yet to be made.
    pub address: Option<String>,
    pub admin: Option<String>,
    /// Without it, the chain has not said whether there is an admin.
    pub code_id: Option<u64>,
    pub checksum: Option<HexBinary>,
    /// What it ran before it was migrated.
    pub past_code: Vec<PastCode>,
    /// Whether its state came from a genesis file, which does not tell what wrote it.
    pub is_imported: bool,
    /// What it says of itself, with cw2. Any contract can say anything.
    pub name: Option<String>,
    pub version: Option<String>,
}

#[derive(Clone, Serialize)]
pub struct PastCode {
    pub code_id: u64,
    pub checksum: HexBinary,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Protocol,
    Validator,
    Feed,
    Verifier,
    Guardian,
    Breaker,
    Subscriber,
    Payroll,
}

impl Part {
    pub fn at(address: impl Into<String>) -> Self {
        Self {
            address: Some(address.into()),
            ..Self::default()
        }
    }

    pub fn planned(admin: Option<String>) -> Self {
        Self {
            admin,
            ..Self::default()
        }
    }

    /// "the guardian inj1…", or just "the guardian" while it has no address.
    pub(super) fn called(&self, role: Role) -> String {
        match &self.address {
            Some(address) => format!("the {role} {address}"),
            None => format!("the {role}"),
        }
    }
}

impl Role {
    /// Whether another team usually wrote it, so that no release of Lookout has its code.
    pub(super) fn is_third_party(self) -> bool {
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
