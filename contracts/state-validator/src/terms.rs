//! What is fixed at instantiation, and the id and the dates that follow for an incident.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Storage, Timestamp};
use cw_storage_plus::{Item, Map};
use lookout_api::limits::MAX_TRUSTING_SECONDS;
use lookout_api::validator::{Incident, Onset};
use lookout_condition::{Condition, Invalid, Oracle, Redstone};
use lookout_light::Verified;

use crate::error::Result;

const TERMS: Item<Terms> = Item::new("terms");
/// By their place. Evidence pays to load only its own.
const CONDITIONS: Map<u8, Condition> = Map::new("conditions");

const NANOS_PER_SECOND: u64 = 1_000_000_000;
const MAX_STEP_SECONDS: usize = 600;
/// The most periods in the maximum age. A watcher keeps proofs of each.
const MAX_PERIODS: usize = 60;

/// A state validator's durations, all in seconds.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// How long an id lasts, so that a lasting violation pays once in this time. Once it has paid,
    /// only a guardian protects the condition until the period ends, so keep it short. From a
    /// sixtieth of `max_age_seconds` to a year.
    pub period_seconds: u32,
    /// How long evidence counts after its onset. It has to outlast the protocol's notice, a round
    /// and that round's windows. From 1 to a third of `trusting_period_seconds`.
    pub max_age_seconds: u32,
    /// How long a block's validators are trusted. Keep it well under the watched chain's unbonding
    /// period. At most a year.
    pub trusting_period_seconds: u32,
    /// The time of a block's votes is rounded up to a whole number of these after its header's. Make
    /// it at least twice what a block usually takes. From 1 to 600.
    pub onset_step_seconds: u32,
}

impl Timing {
    /// With a step of ten seconds.
    pub fn new(period_seconds: u32, max_age_seconds: u32, trusting_period_seconds: u32) -> Self {
        Self {
            period_seconds,
            max_age_seconds,
            trusting_period_seconds,
            onset_step_seconds: 10,
        }
    }

    pub fn check(&self) -> Result<(), Invalid> {
        let [period, age, trusting, step, year] = [
            self.period_seconds,
            self.max_age_seconds,
            self.trusting_period_seconds,
            self.onset_step_seconds,
            MAX_TRUSTING_SECONDS,
        ]
        .map(|seconds| seconds as usize);
        Invalid::unless_within("trusting_period_seconds", trusting, 3, year)?;
        Invalid::unless_within("max_age_seconds", age, 1, trusting / 3)?;
        Invalid::unless_within("period_seconds", period, age.div_ceil(MAX_PERIODS), year)?;
        Invalid::unless_within("onset_step_seconds", step, 1, MAX_STEP_SECONDS)
    }

    /// The first onset that an anchor of this time cannot vouch for until its evidence has lapsed.
    ///
    /// It does not depend on when evidence is sent. Otherwise a bribed node could commit to evidence
    /// whose anchor expires in mid-window, and choose by the time of its reveal whether it counts.
    pub fn proves_until(&self, anchor_time: Timestamp) -> Timestamp {
        let span = (self.trusting_period_seconds).saturating_sub(self.max_age_seconds);
        later_by(anchor_time, nanos(span))
    }

    /// When the votes were in. A sender chooses which votes to show, and with them their median. The
    /// rounding gives every choice the same result, unless the block took about a whole number of steps.
    pub fn sealed_at(&self, block: &Verified) -> Timestamp {
        let step = nanos(self.onset_step_seconds).max(1);
        let delay = (block.vote_time.nanos()).saturating_sub(block.time().nanos());
        let steps = delay.div_ceil(step).max(1);
        later_by(block.time(), steps.saturating_mul(step))
    }

    /// The name, and the first second of the period that the header's time is in.
    pub fn incident_id(&self, condition: &Condition, header_time: Timestamp) -> String {
        let second = header_time.seconds();
        let into_period = second.checked_rem(self.period_seconds.into()).unwrap_or(0);
        format!("{}:{}", condition.name, second.saturating_sub(into_period))
    }
}

/// What a state validator holds besides its conditions. None of it can change.
#[cw_serde]
#[non_exhaustive]
pub struct Terms {
    /// The id of the chain that is watched, from the checkpoint's header.
    pub chain_id: String,
    /// Whether the contract is on that chain. If so an onset is a height, unless the condition
    /// reads a RedStone price; otherwise it is a time.
    pub is_own_chain: bool,
    /// How long ids, evidence and trusted blocks last.
    pub timing: Timing,
    /// Whose prices count; `null` if no signers were given.
    pub redstone: Option<Redstone>,
}

/// An incident in one block, and how long it can be proven.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dating {
    pub incident: Incident,
    /// The onset as a time, whichever kind the incident has.
    pub since: Timestamp,
    /// The last moment at which its evidence counts.
    pub counts_until: Timestamp,
}

impl Terms {
    pub fn oracle(&self) -> Result<Option<Oracle>, Invalid> {
        self.redstone.as_ref().map(Redstone::check).transpose()
    }

    /// All onsets of one condition are of one kind, so that a guardian can tell which is later.
    pub fn date(&self, condition: &Condition, block: &Verified, oracle: Option<&Oracle>) -> Dating {
        let oracle = oracle.filter(|_| condition.reads_prices());
        let published = oracle.map(|oracle| oracle.published_by(block.time()));
        let since = (self.timing.sealed_at(block)).max(published.unwrap_or_default());
        let onset = match (self.is_own_chain, published) {
            (true, None) => Onset::Height(block.height()),
            _ => Onset::Time(since),
        };
        let id = self.timing.incident_id(condition, block.time());
        Dating {
            incident: Incident { id, onset },
            since,
            counts_until: later_by(since, nanos(self.timing.max_age_seconds)),
        }
    }

    pub(crate) fn save(&self, storage: &mut dyn Storage, conditions: &[Condition]) -> Result<()> {
        for (place, condition) in (0..=u8::MAX).zip(conditions) {
            CONDITIONS.save(storage, place, condition)?;
        }
        Ok(TERMS.save(storage, self)?)
    }

    pub(crate) fn load(storage: &dyn Storage) -> Result<Self> {
        Ok(TERMS.load(storage)?)
    }
}

pub(crate) fn condition(storage: &dyn Storage, place: u8) -> Result<Option<Condition>> {
    Ok(CONDITIONS.may_load(storage, place)?)
}

pub(crate) fn conditions(storage: &dyn Storage) -> Result<Vec<Condition>> {
    let conditions = (0..=u8::MAX).map_while(|place| condition(storage, place).transpose());
    conditions.collect()
}

fn nanos(seconds: u32) -> u64 {
    u64::from(seconds).saturating_mul(NANOS_PER_SECOND)
}

fn later_by(time: Timestamp, nanos: u64) -> Timestamp {
    Timestamp::from_nanos(time.nanos().saturating_add(nanos))
}
