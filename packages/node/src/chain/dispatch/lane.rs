//! The way to a mempool through one endpoint, on that endpoint's terms.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::{Admission, Order};
use crate::chain::objection::{Objection, outbid};
use crate::chain::signer::{Draft, Signer};
use crate::chain::{Account, ChainError, Fate, Rpc, Simulation, Submitted};
use crate::config::GasPrice;
use crate::sync::lock;

/// How often one message is signed again for an endpoint that keeps objecting.
pub(super) const MAX_CORRECTIONS: usize = 4;

pub(super) struct Lane {
    /// A client of this endpoint alone.
    pub rpc: Rpc,
    pub signer: Arc<Signer>,
    known: Mutex<Known>,
    /// Held while an order is delivered, as each takes the sequence after the last.
    turn: Mutex<()>,
}

struct Known {
    /// With the sequence that the endpoint expects next.
    account: Option<Account>,
    price: GasPrice,
    admission: Option<Admission>,
    deliveries: u64,
}

/// What a transaction is signed with.
pub(super) struct Terms {
    pub account: Account,
    pub price: GasPrice,
    /// How many orders had been delivered when these were read.
    deliveries: u64,
}

impl Lane {
    pub fn new(rpc: Rpc, signer: Arc<Signer>) -> Self {
        let known = Known {
            account: None,
            price: signer.config.gas_price.clone(),
            admission: None,
            deliveries: 0,
        };
        Self {
            rpc,
            signer,
            known: Mutex::new(known),
            turn: Mutex::default(),
        }
    }

    pub fn price(&self) -> GasPrice {
        lock(&self.known).price.clone()
    }

    pub fn admission(&self) -> Option<Admission> {
        lock(&self.known).admission.clone()
    }

    pub fn note_admission(&self, admission: Admission) {
        lock(&self.known).admission = Some(admission);
    }

    /// Signs the order as [`Self::deliver`] would now, so that it will not have to.
    pub fn sign_ahead(&self, order: &Order) -> Result<Submitted, ChainError> {
        self.sign(order, &self.terms(&self.rpc)?)
    }

    pub fn deliver(&self, order: &Order) -> Result<Submitted, ChainError> {
        self.in_turn(|terms| self.negotiate(order, terms, |_| false))?
            .ok_or_else(|| ChainError::encode("the transaction was never sent"))
    }

    /// An endpoint that expects a later sequence than the order's still has it, or has seen it land.
    pub fn offer_again(&self, order: &Order) -> Result<(), ChainError> {
        let sequence = order.version_at(self.rpc.lead_index())?.sequence;
        self.in_turn(|mut terms| {
            terms.account.sequence = sequence;
            self.negotiate(order, terms, |expected| expected > sequence)
        })
        .map(drop)
    }

    pub fn fate(&self, order: &Order, height: u64) -> Result<Fate, ChainError> {
        let (tx, deliveries) = (
            order.version_at(self.rpc.lead_index())?,
            lock(&self.known).deliveries,
        );
        let account = self.rpc.account_at(&self.signer.address, Some(height))?;
        let fate = Fate::by_sequence(&tx, account, height);
        if fate == Fate::Expired {
            self.keep(Terms {
                account,
                price: self.price(),
                deliveries,
            });
        }
        Ok(fate)
    }

    /// `one` is this endpoint's client, with the caller's time limit.
    pub fn simulate(&self, one: &Rpc, draft: &Draft) -> Result<Simulation, ChainError> {
        let mut terms = self.terms(one)?;
        for _ in 0..=MAX_CORRECTIONS {
            let outcome = one.simulate(self.signer.sign_to_simulate(draft, terms.account)?);
            match outcome
                .as_ref()
                .err()
                .and_then(|error| self.objection(error))
            {
                Some(Objection::Sequence(Some(expected))) => terms.account.sequence = expected,
                Some(_) => break,
                None => {
                    self.keep_account(&terms);
                    return outcome;
                }
            }
        }
        // Such a refusal says nothing of the message, so it must not pass for the contract's.
        let reason = format!("{}: it objects to every signing", one.endpoint());
        Err(ChainError::unreachable(reason))
    }

    pub fn terms(&self, one: &Rpc) -> Result<Terms, ChainError> {
        let (account, price, deliveries) = {
            let known = lock(&self.known);
            (known.account, known.price.clone(), known.deliveries)
        };
        let account = account.map_or_else(|| one.account(&self.signer.address), Ok)?;
        Ok(Terms {
            account,
            price,
            deliveries,
        })
    }

    /// Keeps what was learned, unless a delivery has overtaken it.
    pub fn keep(&self, terms: Terms) {
        let mut known = lock(&self.known);
        if known.deliveries == terms.deliveries {
            (known.account, known.price) = (Some(terms.account), terms.price);
        }
    }

    pub fn objection(&self, error: &ChainError) -> Option<Objection> {
        Objection::of(error, self.signer.config.gas_price.denom())
    }

    fn keep_account(&self, terms: &Terms) {
        let mut known = lock(&self.known);
        if known.deliveries == terms.deliveries {
            known.account = Some(terms.account);
        }
    }

    /// What has waited a whole timeout for its turn is dropped, so nothing piles up behind a stall.
    fn in_turn<T>(
        &self,
        work: impl FnOnce(Terms) -> Result<T, ChainError>,
    ) -> Result<T, ChainError> {
        let (start, _turn) = (Instant::now(), lock(&self.turn));
        if start.elapsed() >= self.signer.config.timeout() {
            let reason = format!(
                "{}: it is busy with earlier transactions",
                self.rpc.endpoint()
            );
            return Err(ChainError::unreachable(reason));
        }
        work(self.terms(&self.rpc)?)
    }

    /// Signs again after each objection. `None` if the endpoint expects a sequence that `is_enough`.
    fn negotiate(
        &self,
        order: &Order,
        mut terms: Terms,
        is_enough: impl Fn(u64) -> bool,
    ) -> Result<Option<Submitted>, ChainError> {
        let mut corrections = 0..MAX_CORRECTIONS;
        loop {
            let tx = self.sign(order, &terms)?;
            let Err(refusal) = self.rpc.deliver(&tx) else {
                self.note_taken(order, tx.clone(), terms);
                return Ok(Some(tx));
            };
            match corrections.next().and(self.objection(&refusal)) {
                Some(Objection::Sequence(Some(next))) if is_enough(next) => return Ok(None),
                Some(Objection::Sequence(Some(next))) => {
                    // It may have this very order from a peer, at another endpoint's price.
                    let twin = order.twin_of(&tx).filter(|_| next > tx.sequence);
                    if let Some(twin) = twin.filter(|twin| self.rpc.deliver(twin).is_ok()) {
                        self.note_taken(order, twin.clone(), terms);
                        return Ok(Some(twin));
                    }
                    terms.account.sequence = next;
                }
                Some(Objection::Sequence(None) | Objection::Signature) => {
                    terms.account = self.rpc.account(&self.signer.address)?;
                }
                Some(Objection::Fee(required)) => {
                    terms.price = outbid(&terms.price, required, tx.gas_limit, refusal)?;
                }
                None => return Err(refusal),
            }
        }
    }

    fn note_taken(&self, order: &Order, tx: Submitted, terms: Terms) {
        order.note_taken(self.rpc.lead_index(), tx);
        let mut known = lock(&self.known);
        (known.account, known.price) = (Some(terms.account.after_one()), terms.price);
        known.deliveries += 1;
    }

    fn sign(&self, order: &Order, terms: &Terms) -> Result<Submitted, ChainError> {
        let fee = terms.price.fee(order.gas_limit());
        order.signed(&self.signer, terms.account, fee)
    }
}
