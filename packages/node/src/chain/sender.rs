//! The one owner of an account's sequence.
//!
//! Messages are signed again only after a refusal that leaves no doubt. Bytes that may have reached
//! a mempool are only ever sent again as they are, so nothing is done twice.

use std::hash::{BuildHasher, RandomState};
use std::thread;
use std::time::Duration;

use cosmrs::proto::cosmos::tx::v1beta1::{AuthInfo, Fee, SignDoc, TxBody, TxRaw};
use cosmrs::proto::traits::Message;
use cosmrs::tx::SignerInfo;
use cosmwasm_std::coins;

use super::broadcast::Delivery;
use super::{Abort, Account, ChainError, Msg, Receipt, Rpc, Simulation, log, msg, receipt};
use crate::config::ChainConfig;
use crate::key::Key;

/// How often one call tries again after the chain has named another sequence.
pub const MAX_SEQUENCE_RETRIES: u32 = 6;

/// Each retry waits this much longer than the last; the first does not wait.
const RETRY_STEP: Duration = Duration::from_millis(15);

/// An endpoint indexes a block just after it commits it, so a missing receipt is asked for again.
const INDEX_WAITS_MS: [u64; 4] = [0, 10, 40, 150];

#[derive(Clone, Debug)]
pub struct Submitted {
    pub hash: String,
    pub sequence: u64,
    /// The last block that can hold it, or 0 for any.
    pub timeout_height: u64,
    pub gas_limit: u64,
    pub fee: u128,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    Pending,
    /// Its sequence is used up. There is no receipt if another transaction took it, or if the
    /// endpoint has no index.
    Spent(Option<Receipt>),
    Expired,
}

pub struct Sender {
    rpc: Rpc,
    key: Key,
    address: String,
    pub(super) config: ChainConfig,
    /// With the sequence that we expect to be next, counting our transactions in the mempool.
    account: Option<Account>,
    /// A height, and how much longer than usual its brief requests have taken.
    pub(super) waited: Option<(u64, Duration)>,
}

impl Sender {
    /// Sends no request: the account is looked up when it is first needed.
    pub fn new(rpc: Rpc, key: Key, config: &ChainConfig) -> Result<Self, ChainError> {
        Ok(Self {
            address: key.address(&config.prefix)?,
            rpc,
            key,
            config: config.clone(),
            account: None,
            waited: None,
        })
    }

    pub fn address(&self) -> &str {
        &self.address
    }

    pub fn rpc(&self) -> &Rpc {
        &self.rpc
    }

    pub fn simulate(&mut self, msgs: &[Msg]) -> Result<Simulation, ChainError> {
        self.pretend(msgs, Rpc::simulate)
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
        let body = self.body(msgs, 0)?;
        // Paying a fee takes gas too, so the simulation pays the smallest one.
        let fee = self.config.gas_price.fee(1).min(1);
        self.with_sequence(|sender, account| run(&sender.rpc, sender.sign(&body, account, 0, fee)?))
    }

    /// Returns once the transaction is in a mempool, or may be because a reply was lost;
    /// [`Self::fate`] settles which. After an error, it is in none.
    pub fn submit(
        &mut self,
        msgs: &[Msg],
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        let body = self.body(msgs, timeout_height)?;
        let fee = self.config.gas_price.fee(gas_limit);
        self.with_sequence(|sender, account| {
            let bytes = sender.sign(&body, account, gas_limit, fee)?;
            let tx = Submitted {
                hash: receipt::hash_of(&bytes),
                sequence: account.sequence,
                timeout_height,
                gas_limit,
                fee,
                bytes,
            };
            sender.deliver(&tx)?;
            sender.account = Some(Account {
                sequence: account.sequence.saturating_add(1),
                ..account
            });
            Ok(tx)
        })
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

    /// Without a receipt.
    pub(super) fn bare_fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        let account = self.rpc.account_at(&self.address, Some(height))?;
        if account.sequence > tx.sequence {
            return Ok(Fate::Spent(None));
        }
        if tx.timeout_height == 0 || height < tx.timeout_height {
            return Ok(Fate::Pending);
        }
        self.account = Some(account);
        Ok(Fate::Expired)
    }

    fn deliver(&self, tx: &Submitted) -> Result<(), ChainError> {
        match self.rpc.broadcast(&tx.bytes) {
            Delivery::Accepted => {}
            Delivery::Rejected(error) => return Err(error),
            Delivery::Unknown(_) => {
                if let Err(error) = self.rebroadcast(tx) {
                    tracing::warn!(hash = tx.hash, %error, "a broadcast's reply was lost");
                }
            }
        }
        Ok(())
    }

    fn with_sequence<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self, Account) -> Result<T, ChainError>,
    ) -> Result<T, ChainError> {
        let mut retries = 0;
        loop {
            let account = match self.account {
                Some(account) => account,
                None => *self.account.insert(self.rpc.account(&self.address)?),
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
        let ChainError::Refused { log, .. } = error else {
            return false;
        };
        let is_mismatch = log.contains("incorrect account sequence");
        if is_mismatch || log.contains("signature verification failed") {
            // The refusal counts the mempool's transactions, which a query of the account does not.
            self.account = log::expected_sequence(log).map(|sequence| Account { sequence, ..used });
        }
        is_mismatch
    }

    fn body(&self, msgs: &[Msg], timeout_height: u64) -> Result<Vec<u8>, ChainError> {
        let messages = msgs.iter().map(|msg| msg.to_any(&self.address));
        let body = TxBody {
            messages: messages.collect::<Result<_, _>>()?,
            // Signatures are deterministic. Without this, two processes that send the same messages
            // at once would make one transaction, and each would report it as its own.
            memo: format!("{:016x}", RandomState::new().hash_one(timeout_height)),
            timeout_height,
            ..Default::default()
        };
        Ok(body.encode_to_vec())
    }

    fn sign(
        &self,
        body: &[u8],
        account: Account,
        gas_limit: u64,
        fee: u128,
    ) -> Result<Vec<u8>, ChainError> {
        let signer = SignerInfo::single_direct(Some(self.key.0.public_key()), account.sequence);
        let auth_info = AuthInfo {
            signer_infos: vec![signer.into()],
            fee: Some(Fee {
                amount: msg::coins(coins(fee, self.config.gas_price.denom())),
                gas_limit,
                ..Default::default()
            }),
            ..Default::default()
        };
        let doc = SignDoc {
            body_bytes: body.to_vec(),
            auth_info_bytes: auth_info.encode_to_vec(),
            chain_id: self.config.id.clone(),
            account_number: account.number,
        };
        let signature = self.key.0.sign(&doc.encode_to_vec());
        let tx = TxRaw {
            signatures: vec![signature.map_err(ChainError::encode)?.to_vec()],
            body_bytes: doc.body_bytes,
            auth_info_bytes: doc.auth_info_bytes,
        };
        Ok(tx.encode_to_vec())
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
