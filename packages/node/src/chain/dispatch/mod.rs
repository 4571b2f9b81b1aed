//! Sending through every endpoint side by side.
//!
//! Each endpoint has a [lane](lane) with its own idea of the sequence and the fee, so what one refuses or
//! makes up does not touch the others. The price is that a message may land twice, under two sequences.
//! So this is only for messages whose repeat fails for a small fee, and never for those that move coins.

mod admission;
mod lane;
mod launch;
mod order;
mod probe;

use std::sync::Arc;
use std::thread;

pub(crate) use self::admission::Admission;
use self::lane::Lane;
pub(crate) use self::launch::{Launch, Patience};
pub(crate) use self::order::Order;
use super::race::best_of;
use super::sender::await_index;
use super::signer::Signer;
use super::{ChainError, Fate, Heads, Msg, Receipt, Rpc, Sender, Simulation, Submitted};
use crate::config::GasPrice;

/// How many of an order's versions are looked for in the index.
const LOOKED_UP: usize = 3;

/// More than a message takes with a bundled validator.
const LARGE_GAS: u64 = 1_000_000;
/// Enough to be let into a mempool. A limit below that never reaches a block, so it never shows as a
/// transaction that ran out of gas, and would be tried again as it is.
const LEAST_GAS: u64 = 100_000;

/// Clones share their lanes.
#[derive(Clone)]
pub(crate) struct Dispatcher {
    rpc: Rpc,
    signer: Arc<Signer>,
    heads: Arc<Heads>,
    lanes: Arc<[Lane]>,
}

impl Dispatcher {
    /// Signs with the key of `sender`. Until `heads` closes, it probes each endpoint with `harmless`.
    pub fn start(sender: &Sender, heads: &Arc<Heads>, harmless: Msg) -> Result<Self, ChainError> {
        let (rpc, signer) = (sender.rpc.wary(), &sender.signer);
        let probe = signer.draft(&[harmless], probe::GAS, 0)?;
        let lane = |index| Lane::new(rpc.only(index), Arc::clone(signer));
        let dispatcher = Self {
            lanes: (0..rpc.endpoints().len()).map(lane).collect(),
            rpc,
            signer: Arc::clone(signer),
            heads: Arc::clone(heads),
        };
        for index in 0..dispatcher.lanes.len() {
            let (dispatcher, probe) = (dispatcher.clone(), probe.clone());
            thread::spawn(move || dispatcher.lanes[index].keep_probing(&dispatcher.heads, &probe));
        }
        Ok(dispatcher)
    }

    pub fn order(&self, msg: Msg, gas_limit: u64, last_height: u64) -> Result<Order, ChainError> {
        Ok(Order::new(self.signer.draft(
            &[msg],
            gas_limit,
            last_height,
        )?))
    }

    /// Returns once one endpoint has it, or may have. The others go on in the background.
    pub fn send(&self, order: &Order) -> Result<Submitted, ChainError> {
        let order = order.clone();
        self.through_all(move |lane| lane.deliver(&order))
    }

    /// Offers a pending order again, in other bytes, in case a mempool has let it go.
    pub fn offer_again(&self, order: &Order) -> Result<(), ChainError> {
        order.refresh();
        let order = order.clone();
        self.through_all(move |lane| lane.offer_again(&order))
    }

    /// What had become of it after block `height`, without a receipt. It is spent if any endpoint says
    /// so: a false "spent" costs a fee, where a false "pending" would cost the duty.
    pub fn fate(&self, order: &Order, height: u64) -> Result<Fate, ChainError> {
        let (lanes, order) = (Arc::clone(&self.lanes), order.clone());
        let fate = move |one: &Rpc| lanes[one.lead_index()].fate(&order, height);
        let is_spent = |fate: &Fate| matches!(fate, Fate::Spent(_));
        let fates = (self.rpc).canvass(fate, |fate| fate.as_ref().is_ok_and(is_spent));
        best_of(fates, is_spent)
    }

    /// `rpc` sets how long it may take.
    pub fn receipt(rpc: &Rpc, order: &Order) -> Result<Option<Receipt>, ChainError> {
        let hashes = order.hashes();
        await_index(|| {
            let mut found = hashes.iter().take(LOOKED_UP).map(|hash| rpc.receipt(hash));
            found.find_map(Result::transpose).transpose()
        })
    }

    /// `rpc` sets how long it may take. No figure counts as less than [`LEAST_GAS`].
    pub fn simulate(
        &self,
        rpc: &Rpc,
        msg: Msg,
        has_starved: bool,
    ) -> Result<Simulation, ChainError> {
        let mut simulation = self.likeliest_simulation(rpc, msg, has_starved)?;
        simulation.gas_used = simulation.gas_used.max(LEAST_GAS);
        Ok(simulation)
    }

    /// One endpoint's figure could make a transaction too large for any block, so a large one is put to
    /// the others, and the lowest stands. If the last transaction `has_starved`, a figure was too low,
    /// and the highest does.
    fn likeliest_simulation(
        &self,
        rpc: &Rpc,
        msg: Msg,
        has_starved: bool,
    ) -> Result<Simulation, ChainError> {
        let (lanes, draft) = (Arc::clone(&self.lanes), self.signer.draft(&[msg], 0, 0)?);
        let simulate = move |one: &Rpc| lanes[one.lead_index()].simulate(one, &draft);
        let first = rpc.race(simulate.clone())?;
        if self.lanes.len() == 1 || (first.gas_used < LARGE_GAS && !has_starved) {
            return Ok(first);
        }
        let mut all = rpc.canvass(simulate, |_| false);
        all.push(Ok(first));
        let sign = if has_starved { 1 } else { -1 };
        best_of(all, |it| sign * i128::from(it.gas_used))
    }

    /// The most that a transaction may pay for gas now.
    pub fn price(&self) -> GasPrice {
        let prices = self.lanes.iter().map(Lane::price);
        let dearest = prices.max_by_key(|price| price.fee(probe::GAS));
        dearest.unwrap_or_else(|| self.signer.config.gas_price.clone())
    }

    /// What its last probe showed of an endpoint.
    pub fn admission(&self, index: usize) -> Option<Admission> {
        self.lanes[index].admission()
    }

    fn through_all<T: Send + 'static>(
        &self,
        work: impl Fn(&Lane) -> Result<T, ChainError> + Send + Sync + 'static,
    ) -> Result<T, ChainError> {
        let lanes = Arc::clone(&self.lanes);
        let work = move |one: &Rpc| work(&lanes[one.lead_index()]);
        best_of(self.rpc.canvass(work, Result::is_ok), |_| ())
    }
}
