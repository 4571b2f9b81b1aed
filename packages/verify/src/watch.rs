//! What is known of a validator, and of what it reads.

use lookout_condition::{Condition, FROZEN_ID};
use lookout_feeds::{Clocks, Feed};
use lookout_state_validator::Timing;
use lookout_state_validator::response::ClientResponse;
use serde::Deserialize;
use serde_json::Value;

use crate::part::Part;

pub enum Watch {
    /// Nothing is known of it.
    Unread,
    StaleFeed(StaleFeed),
    PriceDeviation(PriceDeviation),
    State(Box<StateWatch>),
    /// It is none of Lookout's own.
    Custom {
        /// The id that its own evidence proves now.
        incident: Option<String>,
    },
}

#[derive(Deserialize)]
pub struct StaleFeed {
    pub feed: FeedFacts,
    pub max_age_seconds: u64,
}

#[derive(Deserialize)]
pub struct PriceDeviation {
    pub feed: FeedFacts,
    pub report_feed: String,
    pub signers: Vec<String>,
    pub threshold: u32,
    pub max_deviation_bps: u32,
    pub max_report_age_seconds: u32,
}

#[derive(Deserialize)]
#[serde(from = "Feed")]
pub struct FeedFacts {
    pub feed: Feed,
    pub part: Box<Part>,
    /// When it was updated, or why it does not say.
    pub clocks: Option<Result<Clocks, String>>,
}

pub struct StateWatch {
    pub chain_id: String,
    pub is_own_chain: bool,
    pub timing: Timing,
    pub conditions: Vec<Condition>,
    pub client: Option<ClientResponse>,
    /// The checkpoint or, if the endpoint has pruned it, the anchor that stands in for it.
    pub checkpoint: Option<Checkpoint>,
    /// Of the watched chain.
    pub unbonding_seconds: Option<u64>,
    /// The conditions that are true in the latest block.
    pub breached: Vec<String>,
    /// Each condition that has a problem in the latest block, with that problem.
    pub unreadable: Vec<(String, String)>,
    /// Each condition with a reading whose default stands in there, with that reading's name.
    pub defaulted: Vec<(String, String)>,
}

/// A block that a contract trusts without proof, as the user's endpoint has it.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub height: u64,
    /// Whether both have the same hash for it.
    pub is_true: bool,
    /// The endpoint's, in Unix seconds.
    pub time: u64,
}

impl Watch {
    /// From a feed validator's instantiate message or its answer to `config`, which have one shape.
    pub fn of_json(terms: &Value) -> Self {
        (PriceDeviation::deserialize(terms).map(Self::PriceDeviation))
            .or_else(|_| StaleFeed::deserialize(terms).map(Self::StaleFeed))
            .unwrap_or(Self::Custom { incident: None })
    }

    pub fn of_state(state: StateWatch) -> Self {
        Self::State(Box::new(state))
    }

    pub(crate) fn feed(&self) -> Option<&FeedFacts> {
        match self {
            Self::StaleFeed(StaleFeed { feed, .. })
            | Self::PriceDeviation(PriceDeviation { feed, .. }) => Some(feed),
            Self::Unread | Self::State(_) | Self::Custom { .. } => None,
        }
    }

    /// How the ids of its incidents start, if that is known.
    pub(crate) fn id_stems(&self) -> Option<Vec<String>> {
        let stem = |condition: &Condition| format!("{}:", condition.name);
        Some(match self {
            Self::StaleFeed(_) => vec!["stale:".into()],
            Self::PriceDeviation(_) => vec!["deviation:".into()],
            Self::State(state) => (state.conditions.iter().map(stem))
                .chain([FROZEN_ID.into()])
                .collect(),
            Self::Unread | Self::Custom { .. } => return None,
        })
    }

    pub(crate) fn state(&self) -> Option<&StateWatch> {
        match self {
            Self::State(state) => Some(state),
            _ => None,
        }
    }
}

impl FeedFacts {
    pub(crate) fn known_clocks(&self) -> Option<Clocks> {
        self.clocks.clone()?.ok()
    }
}

impl From<Feed> for FeedFacts {
    fn from(feed: Feed) -> Self {
        let (Feed::Band { address, .. } | Feed::Pyth { address, .. }) = &feed;
        Self {
            part: Box::new(Part::at(address)),
            feed,
            clocks: None,
        }
    }
}

impl StateWatch {
    pub fn new(
        chain_id: String,
        is_own_chain: bool,
        timing: Timing,
        conditions: Vec<Condition>,
    ) -> Self {
        Self {
            chain_id,
            is_own_chain,
            timing,
            conditions,
            client: None,
            checkpoint: None,
            unbonding_seconds: None,
            breached: vec![],
            unreadable: vec![],
            defaulted: vec![],
        }
    }
}
