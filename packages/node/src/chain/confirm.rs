//! Sending one transaction and waiting for its result, as a command does.

use std::thread;
use std::time::{Duration, Instant};

use super::{Account, ChainError, Fate, Msg, Receipt, Sender, Simulation, Submitted, index};

const POLL: Duration = Duration::from_millis(200);
const REBROADCAST: Duration = Duration::from_secs(3);

/// How long a busy endpoint may take to index a block.
pub(super) const INDEX_PATIENCE: Duration = Duration::from_secs(10);

/// Stands in for a block interval that is shorter or unknown.
const FASTEST_BLOCK: Duration = Duration::from_millis(10);
const MIN_LIFETIME_BLOCKS: u64 = 5;

/// What a transaction would do and cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    pub simulation: Simulation,
    pub gas_limit: u64,
    /// At the configured gas price.
    pub fee: u128,
}

impl Sender {
    /// Simulates, submits, and waits up to `confirm_seconds`. A transaction that fails is an error.
    /// Once one may be in a mempool, every error names its hash.
    pub fn send(&mut self, msgs: &[Msg]) -> Result<Receipt, ChainError> {
        self.send_reserving(msgs, |_| 0)
    }

    /// As [`Self::send`], with more gas for what the simulation cannot be trusted to show.
    pub fn send_reserving(
        &mut self,
        msgs: &[Msg],
        reserve: impl FnOnce(&Simulation) -> u64,
    ) -> Result<Receipt, ChainError> {
        self.find_results()?;
        let gas_limit = self.estimate(msgs, reserve)?.gas_limit;
        match self.with_sequence(|sender, account| sender.land(msgs, gas_limit, account))? {
            receipt if receipt.code == 0 => Ok(receipt),
            receipt => Err(ChainError::Failed(Box::new(receipt))),
        }
    }

    /// All that [`Self::send_reserving`] does before it sends.
    pub fn estimate(
        &mut self,
        msgs: &[Msg],
        reserve: impl FnOnce(&Simulation) -> u64,
    ) -> Result<Estimate, ChainError> {
        let simulation = self.simulate(msgs)?;
        let gas_limit = self.gas_limit(simulation.gas_used, reserve(&simulation))?;
        Ok(Estimate {
            simulation,
            gas_limit,
            fee: self.config().gas_price.fee(gas_limit),
        })
    }

    /// Under one sequence. It ends in a refusal of that sequence only if signing again is safe.
    fn land(
        &mut self,
        msgs: &[Msg],
        gas_limit: u64,
        account: Account,
    ) -> Result<Receipt, ChainError> {
        let height = self.rpc().height()?;
        let draft = (self.signer).draft(msgs, gas_limit, self.timeout_height(height))?;
        let mut offered = Vec::new();
        match self.bid(&draft, account, &mut offered) {
            Ok(tx) => self.confirm(&tx, height),
            Err(refusal) => self.inquire(&offered, refusal),
        }
    }

    /// Moves to an endpoint with an index, or else makes sure of the blocks' results, so that nothing
    /// is sent whose result cannot be read.
    fn find_results(&self) -> Result<(), ChainError> {
        let probe = || self.rpc().receipt(&index::hash_of(&[])).map(drop);
        for _ in 1..self.config().rpc.len() {
            match probe() {
                Err(ChainError::NoIndex { .. }) => self.rpc().fail_over(),
                outcome => return outcome,
            }
        }
        match probe() {
            Err(none @ ChainError::NoIndex { .. }) => {
                (self.rpc().keeps_results(self.rpc().height()?)).map_err(|_| none)
            }
            outcome => outcome,
        }
    }

    /// The margin and the reserve give way to the block's limit.
    fn gas_limit(&self, gas: u64, reserve: u64) -> Result<u64, ChainError> {
        let wanted = self.config().adjusted(gas).saturating_add(reserve);
        // The limit is only a refinement: the chain enforces it whether or not an endpoint tells it.
        match self.rpc().block_gas_limit().ok().flatten() {
            Some(limit) if gas > limit => Err(ChainError::TooMuchGas { gas, limit }),
            limit => Ok(wanted.min(limit.unwrap_or(u64::MAX))),
        }
    }

    /// Falls three quarters into the wait at the chain's recent pace, so that the wait usually ends
    /// in a certain answer.
    fn timeout_height(&self, height: u64) -> u64 {
        let interval = self.rpc().block_interval(height).ok().flatten();
        let interval = interval.unwrap_or_default().max(FASTEST_BLOCK);
        let blocks = (self.config().confirm_timeout() / 4 * 3).div_duration_f64(interval) as u64;
        height.saturating_add(blocks.max(MIN_LIFETIME_BLOCKS))
    }

    fn confirm(&mut self, tx: &Submitted, sent_at: u64) -> Result<Receipt, ChainError> {
        let started = Instant::now();
        let mut last_broadcast = started;
        let mut status = "it is in no block yet".to_owned();
        while started.elapsed() < self.config().confirm_timeout() {
            thread::sleep(POLL);
            match self.look_up(tx) {
                Ok(Fate::Spent(Some(receipt))) => return Ok(receipt),
                Ok(Fate::Spent(None)) => return self.trace(tx, sent_at, started),
                Ok(Fate::Expired) => {
                    return Err(ChainError::Expired {
                        hash: tx.hash.clone(),
                        timeout_height: tx.timeout_height,
                    });
                }
                Ok(Fate::Pending) if last_broadcast.elapsed() < REBROADCAST => {}
                // The endpoint may have restarted, or never have received it.
                Ok(Fate::Pending) => {
                    last_broadcast = Instant::now();
                    if let Err(error) = self.rebroadcast(tx) {
                        status = error.to_string();
                    }
                }
                Err(error) => status = error.to_string(),
            }
        }
        Err(self.unconfirmed(tx, status))
    }

    pub(super) fn unconfirmed(&self, tx: &Submitted, status: String) -> ChainError {
        ChainError::Unconfirmed {
            hash: tx.hash.clone(),
            timeout_height: tx.timeout_height,
            seconds: self.config().confirm_seconds,
            status,
        }
    }

    /// The index comes first: a transaction can fail in a block without using its sequence.
    fn look_up(&mut self, tx: &Submitted) -> Result<Fate, ChainError> {
        match self.rpc().receipt(&tx.hash) {
            Ok(Some(receipt)) => Ok(Fate::Spent(Some(receipt))),
            Ok(None) | Err(ChainError::NoIndex { .. }) => self.fate(tx, self.rpc().height()?),
            Err(error) => Err(error),
        }
    }

    /// Waits for the receipt of a transaction whose sequence is spent.
    fn trace(&self, tx: &Submitted, sent_at: u64, started: Instant) -> Result<Receipt, ChainError> {
        let patience = (started.elapsed() + INDEX_PATIENCE).min(self.config().confirm_timeout());
        while started.elapsed() < patience {
            let found = match self.rpc().receipt(&tx.hash) {
                Err(ChainError::NoIndex { .. }) => self.rpc().height().and_then(|height| {
                    let blocks = sent_at..=height.min(tx.timeout_height);
                    self.rpc().scan(std::slice::from_ref(&tx.hash), blocks)
                }),
                found => found,
            };
            if let Ok(Some(receipt)) = found {
                return Ok(receipt);
            }
            thread::sleep(POLL);
        }
        Err(untraced(tx))
    }
}

pub(super) fn untraced(tx: &Submitted) -> ChainError {
    ChainError::Untraced {
        hash: tx.hash.clone(),
        sequence: tx.sequence,
    }
}
