//! Reading conditions from a chain's blocks.
//!
//! A height here is that of the block after which the state is read. The next header seals that state.

use std::time::{Duration, Instant};
use std::{fmt, thread};

use anyhow::{Context, Result, ensure};
use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, Oracle, Redstone};
use lookout_language::Compiled;
use lookout_light::{Validator, time_of};
use lookout_node::chain::Rpc;
use lookout_node::config::ChainConfig;
use lookout_node::facts::{Archives, Packages, Sealed, Turnout, evidence_bytes};
use serde::Serialize;

use super::finding::Finding;
use super::words::date;

/// The Cosmos SDK proves nothing about an earlier block.
pub const FIRST_HEIGHT: u64 = 2;
/// How long the next block is waited for, and how often it is asked for meanwhile.
const NEXT_BLOCK: Duration = Duration::from_secs(15);
const POLL: Duration = Duration::from_millis(200);

pub struct Reader {
    pub chain_id: String,
    pub rpc: Rpc,
    pub archives: Archives,
    pub conditions: Vec<Condition>,
    /// If a condition reads a price.
    pub oracle: Option<Oracle>,
}

/// What the conditions make of the state after one block.
#[derive(Serialize)]
pub struct Block {
    pub chain_id: String,
    pub height: u64,
    /// In Unix seconds: the `time` of the condition language.
    pub time: u64,
    pub conditions: Vec<Finding>,
    /// Those who sealed it.
    #[serde(skip)]
    pub validators: Vec<Validator>,
}

impl Reader {
    pub fn new(chain: &ChainConfig, compiled: &Compiled) -> Result<Self> {
        let rpc = Rpc::new(chain);
        let reads_prices = compiled.conditions.iter().any(Condition::reads_prices);
        let redstone = compiled.redstone.as_ref().filter(|_| reads_prices);
        Ok(Self {
            chain_id: chain.id.clone(),
            archives: Archives::of(&rpc),
            rpc,
            conditions: compiled.conditions.clone(),
            oracle: redstone.map(Redstone::check).transpose()?,
        })
    }

    /// The latest block whose state is sealed.
    pub fn latest(&self) -> Result<u64> {
        let chain = &self.chain_id;
        let header = (self.archives.height()).with_context(|| format!("cannot read {chain}"))?;
        ensure!(header > FIRST_HEIGHT, "{chain} has too few blocks yet");
        Ok(header - 1)
    }

    /// The chain's latest block, once the next has sealed it, so that what was just sent shows. On a
    /// chain that has halted it is [`Self::latest`].
    pub fn current(&self) -> Result<u64> {
        let (sealed, start) = (self.latest()?, Instant::now());
        while start.elapsed() < NEXT_BLOCK {
            thread::sleep(POLL);
            if self.latest()? > sealed {
                return Ok(sealed + 1);
            }
        }
        Ok(sealed)
    }

    /// The latest block whose prices every node can have.
    pub fn latest_with_prices(&self, oracle: &Oracle) -> Result<u64> {
        let latest = self.latest()?;
        let now = self.time_after(latest)?;
        let is_published =
            |height| anyhow::Ok(oracle.published_by(self.time_after(height)?) <= now);
        // Stepping back from the top asks for no block that is old enough to be pruned.
        let (mut low, mut high, mut step) = (latest, latest, 1);
        while low > FIRST_HEIGHT && !is_published(low)? {
            (low, high) = (low.saturating_sub(step).max(FIRST_HEIGHT), low);
            step = step.saturating_mul(2);
        }
        while low + 1 < high {
            let middle = low.midpoint(high);
            (low, high) = match is_published(middle)? {
                true => (middle, high),
                false => (low, middle),
            };
        }
        Ok(low)
    }

    pub fn require_sealed(&self, height: u64) -> Result<()> {
        let (latest, chain) = (self.latest()?, &self.chain_id);
        ensure!(
            height <= latest,
            "the state after block {height} is not sealed yet: the latest of {chain} is {latest}"
        );
        Ok(())
    }

    pub fn read(&self, height: u64) -> Result<Sealed> {
        let sealed = self.archives.read(&self.conditions, height + 1);
        sealed.with_context(|| unreadable(height))
    }

    /// As [`Self::read`], and fails unless every reading is proven.
    pub fn read_whole(&self, height: u64) -> Result<Sealed> {
        let mut sealed = self.read(height)?;
        match sealed.gaps.pop_first() {
            Some((_, gap)) => Err(gap).context(unreadable(height)),
            None => Ok(sealed),
        }
    }

    /// Without `packages`, prices are unknown.
    pub fn judge(&self, sealed: &Sealed, packages: Option<&Packages>) -> Result<Block> {
        let validators = self.archives.light_block(sealed.height())?.validators;
        let find = |condition| {
            let terms = (condition, self.oracle.as_ref());
            let bytes = evidence_bytes(terms, sealed, &validators, Turnout::Least);
            Finding::new(condition, sealed, packages, bytes)
        };
        Ok(Block {
            chain_id: self.chain_id.clone(),
            height: sealed.height() - 1,
            time: sealed.state.time.seconds(),
            conditions: self.conditions.iter().map(find).collect(),
            validators,
        })
    }

    fn time_after(&self, height: u64) -> Result<Timestamp> {
        let signed = self.archives.signed_header(height + 1);
        Ok(time_of(
            signed.with_context(|| unreadable(height))?.header.time,
        ))
    }
}

fn unreadable(height: u64) -> String {
    format!("cannot read the state after block {height}, which the endpoint may have pruned")
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (height, chain, time) = (self.height, &self.chain_id, self.time);
        let date = date(time);
        writeln!(
            f,
            "The state after block {height} of {chain}, at {date} (time = {time})"
        )?;
        (self.conditions.iter()).try_for_each(|finding| write!(f, "\n{finding}"))
    }
}
