//! The one owner of an account's sequence.
//!
//! Messages are signed again only after a refusal that leaves no doubt. Bytes that may have reached
//! a mempool are only ever sent again as they are, so nothing is done twice.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::brief::Waited;
use super::broadcast::Delivery;
use super::objection::{Objection, outbid};
use super::signer::{Draft, Signer};
use super::{Abort, Account, ChainError, Fate, Msg, Receipt, Rpc, Simulation, Submitted};
use crate::config::ChainConfig;
use crate::key::Key;

/// How often one call tries again after the chain has named another sequence.
pub const MAX_SEQUENCE_RETRIES: u32 = 6;

/// Each retry waits this much longer than the last; the first does not wait.
const RETRY_STEP: Duration = Duration::from_millis(15);

/// An endpoint indexes a block just after it commits it, so a missing receipt is asked for again.
const INDEX_WAITS_MS: [u64; 4] = [0, 10, 40, 150];

pub struct Sender {
    pub(super) rpc: Rpc,
    pub(super) signer: Arc<Signer>,
    /// With the sequence that we expect to be next, counting our transactions in the mempool.
    account: Option<Account>,
    waited: Waited,
}

impl Sender {
    /// Sends no request: the account is looked up when it is first needed.
    pub fn new(rpc: Rpc, key: Key, config: &ChainConfig) -> Result<Self, ChainError> {
        Ok(Self::with(rpc, Signer::new(key, config)?))
    }

    /// For an account whose key is elsewhere, or which is a contract. It can simulate, and cannot send.
    pub fn keyless(rpc: Rpc, address: &str, config: &ChainConfig) -> Self {
        Self::with(rpc, Signer::keyless(address, config))
    }

    fn with(rpc: Rpc, signer: Signer) -> Self {
        Self {
            rpc,
            signer: Arc::new(signer),
            account: None,
            waited: Waited::default(),
        }
    }

    pub fn address(&self) -> &str {
        &self.signer.address
    }

    /// The chain for which it signs.
    pub fn chain_id(&self) -> &str {
        &self.config().id
    }

    pub fn rpc(&self) -> &Rpc {
        &self.rpc
    }

    pub fn simulate(&mut self, msgs: &[Msg]) -> Result<Simulation, ChainError> {
        self.pretend(msgs, Rpc::simulate)
    }

    pub(crate) fn simulate_briefly(
        &mut self,
        msgs: &[Msg],
        height: u64,
    ) -> Result<Simulation, ChainError> {
        let (mut waited, rpc) = (self.waited, self.rpc.clone());
        let outcome = waited.briefly(&rpc, height, |brief| {
            self.pretend(msgs, |_, tx_bytes| brief.simulate(tx_bytes))
        });
        self.waited = waited;
        outcome
    }

    /// Simulates messages that are expected to fail, and tells how they did; `None` if they did not.
    pub fn dry_run(&mut self, msgs: &[Msg]) -> Result<Option<Abort>, ChainError> {
        self.pretend(msgs, Rpc::dry_run)
    }

    pub(super) fn pretend<T>(
        &mut self,
        msgs: &[Msg],
        run: impl Fn(&Rpc, Vec<u8>) -> Result<T, ChainError>,
    ) -> Result<T, ChainError> {
        let draft = self.signer.draft(msgs, 0, 0)?;
        let stand_in = (self.signer.is_keyless()).then(|| self.rpc.stand_in(self.address()));
        let stand_in = stand_in.transpose()?;
        self.with_sequence(|sender, account| {
            let tx = match &stand_in {
                Some(stand_in) => sender.signer.leave_blank(&draft, account, stand_in),
                None => sender.signer.sign_to_simulate(&draft, account)?,
            };
            run(&sender.rpc, tx)
        })
    }

    /// Returns once the transaction is in a mempool, or may be because a reply was lost;
    /// [`Self::fate`] settles which. After an error, it is in none. It pays the configured gas price or,
    /// if that is refused, what the chain asks, up to the cap.
    ///
    /// It believes an endpoint that names another sequence. For messages that must not land twice,
    /// [`Self::send`] asks the others too.
    pub fn submit(
        &mut self,
        msgs: &[Msg],
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        let draft = self.signer.draft(msgs, gas_limit, timeout_height)?;
        self.with_sequence(|sender, account| sender.bid(&draft, account, &mut Vec::new()))
    }

    /// Offers a higher fee until one is taken. Every version that an endpoint has seen joins `offered`.
    pub(super) fn bid(
        &mut self,
        draft: &Draft,
        account: Account,
        offered: &mut Vec<Submitted>,
    ) -> Result<Submitted, ChainError> {
        let mut price = self.config().gas_price.clone();
        loop {
            let tx = (self.signer).sign(draft, account, price.fee(draft.gas_limit))?;
            offered.push(tx.clone());
            let Err(refusal) = self.rpc.deliver(&tx) else {
                self.account = Some(account.after_one());
                return Ok(tx);
            };
            match self.objection(&refusal) {
                Some(Objection::Fee(required)) => {
                    price = outbid(&price, required, draft.gas_limit, refusal)?;
                }
                _ => return Err(refusal),
            }
        }
    }

    pub(super) fn objection(&self, error: &ChainError) -> Option<Objection> {
        Objection::of(error, self.config().gas_price.denom())
    }

    pub(super) fn config(&self) -> &ChainConfig {
        &self.signer.config
    }

    /// Sends the same bytes again. An endpoint that already knows them counts as accepting them.
    pub fn rebroadcast(&self, tx: &Submitted) -> Result<(), ChainError> {
        match self.rpc.broadcast(&tx.bytes) {
            Delivery::Accepted => Ok(()),
            Delivery::Rejected(error) | Delivery::Unknown(error) => Err(error),
        }
    }

    /// What had become of `tx` after block `height`. The account's sequence tells, so this needs no index.
    pub fn fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        match self.bare_fate(tx, height)? {
            Fate::Spent(_) => await_index(|| self.rpc.receipt(&tx.hash)).map(Fate::Spent),
            fate => Ok(fate),
        }
    }

    /// As [`Self::fate`]. A receipt that does not come in time is left out.
    pub(crate) fn fate_briefly(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        let receipt = |rpc: &Rpc| await_index(|| rpc.receipt(&tx.hash));
        Ok(match self.bare_fate(tx, height)? {
            Fate::Spent(_) => {
                Fate::Spent((self.waited.briefly(&self.rpc, height, receipt)).unwrap_or(None))
            }
            fate => fate,
        })
    }

    /// Without a receipt.
    pub(super) fn bare_fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        let account = self.rpc.account_at(self.address(), Some(height))?;
        let fate = Fate::by_sequence(tx, account, height);
        if fate == Fate::Expired {
            self.account = Some(account);
        }
        Ok(fate)
    }

    pub(super) fn with_sequence<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self, Account) -> Result<T, ChainError>,
    ) -> Result<T, ChainError> {
        let mut retries = 0;
        loop {
            let account = match self.account {
                Some(account) => account,
                None => *self.account.insert(self.rpc.account(&self.signer.address)?),
            };
            match attempt(self, account) {
                Err(error) if self.correct(account, &error) && retries < MAX_SEQUENCE_RETRIES => {
                    thread::sleep(RETRY_STEP * retries);
                    retries += 1;
                }
                outcome => return outcome,
            }
        }
    }

    /// Learns from a refusal, and says whether it was for the sequence.
    fn correct(&mut self, used: Account, error: &ChainError) -> bool {
        let objection = self.objection(error);
        match objection {
            Some(Objection::Sequence(expected)) => {
                self.account = expected.map(|sequence| Account { sequence, ..used });
            }
            Some(Objection::Signature) => self.account = None,
            Some(Objection::Fee(_)) | None => {}
        }
        matches!(objection, Some(Objection::Sequence(_)))
    }
}

pub(super) fn await_index(
    receipt: impl Fn() -> Result<Option<Receipt>, ChainError>,
) -> Result<Option<Receipt>, ChainError> {
    for wait in INDEX_WAITS_MS {
        thread::sleep(Duration::from_millis(wait));
        match receipt() {
            Ok(None) => {}
            Err(ChainError::NoIndex { .. }) => break,
            found => return found,
        }
    }
    Ok(None)
}
