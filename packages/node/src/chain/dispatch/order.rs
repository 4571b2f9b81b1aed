//! One message to be landed, and the transactions that it has been signed as.

use std::sync::{Arc, Mutex};

use crate::chain::signer::{Draft, Signer};
use crate::chain::{Account, ChainError, Submitted};
use crate::sync::lock;

/// Clones are the same order.
#[derive(Clone)]
pub(crate) struct Order(Arc<Mutex<Versions>>);

struct Versions {
    draft: Draft,
    /// Of the draft. Endpoints that agree on the sequence and the fee get the same bytes.
    signed: Vec<(Account, Submitted)>,
    /// By which endpoint, oldest first.
    taken: Vec<(usize, Submitted)>,
}

impl Order {
    pub(super) fn new(draft: Draft) -> Self {
        Self(Arc::new(Mutex::new(Versions {
            draft,
            signed: Vec::new(),
            taken: Vec::new(),
        })))
    }

    /// Of every version that may land, oldest first.
    pub fn hashes(&self) -> Vec<String> {
        let mut hashes = Vec::new();
        for (_, tx) in &lock(&self.0).taken {
            if !hashes.contains(&tx.hash) {
                hashes.push(tx.hash.clone());
            }
        }
        hashes
    }

    pub(super) fn gas_limit(&self) -> u64 {
        lock(&self.0).draft.gas_limit
    }

    /// Signs only what has not been signed before.
    pub(super) fn signed(
        &self,
        signer: &Signer,
        account: Account,
        fee: u128,
    ) -> Result<Submitted, ChainError> {
        let Versions { draft, signed, .. } = &mut *lock(&self.0);
        if let Some((_, tx)) = (signed.iter()).find(|(by, tx)| (*by, tx.fee) == (account, fee)) {
            return Ok(tx.clone());
        }
        let tx = signer.sign(draft, account, fee)?;
        signed.push((account, tx.clone()));
        Ok(tx)
    }

    /// Makes the versions from now on differ from the earlier ones.
    pub(super) fn refresh(&self) {
        let mut versions = lock(&self.0);
        versions.draft = versions.draft.afresh();
        versions.signed.clear();
    }

    pub(super) fn note_taken(&self, endpoint: usize, tx: Submitted) {
        lock(&self.0).taken.push((endpoint, tx));
    }

    /// A version with the sequence of `tx` and other bytes, which some endpoint has taken.
    pub(super) fn twin_of(&self, tx: &Submitted) -> Option<Submitted> {
        let taken = &lock(&self.0).taken;
        let mut versions = taken.iter().map(|(_, version)| version);
        versions
            .rfind(|it| it.sequence == tx.sequence && it.hash != tx.hash)
            .cloned()
    }

    /// The last version that this endpoint took, or else the first that any did.
    pub(super) fn version_at(&self, endpoint: usize) -> Result<Submitted, ChainError> {
        let taken = &lock(&self.0).taken;
        let own = taken.iter().rfind(|(by, _)| *by == endpoint);
        let version = own.or(taken.first()).map(|(_, tx)| tx.clone());
        version.ok_or_else(|| ChainError::encode("the transaction was never sent"))
    }
}
