//! A world in which the validator watches a feed. The rogue holds every report and every date that the
//! feed ever had, and looks for evidence that the watchers would not think of.

use cosmwasm_std::{Addr, Binary};
use fastrand::Rng;

use crate::chain::Chain;
use crate::deployment::{deploy_feed_validator, keeper};
use crate::history::{Tally, count};
use crate::honest::Source;
use crate::market::{Market, Report, Subset, gap_bps};
use crate::mocks;
use crate::relay::Relay;
use crate::stage::Stage;
use crate::terms::{BOUND_BPS, Condition, Terms};
use crate::truth::{Fault, Truth};
use crate::world::{Purpose, Scene, World};

/// How many pieces of evidence the rogue tries in a block.
const TRIES: usize = 3;

pub struct Feed {
    address: Addr,
    condition: Condition,
    market: Market,
    relay: Relay,
    truth: Truth,
    /// Of the feed's updates, oldest first.
    dates: Vec<u64>,
}

impl World for Feed {
    type Setup = ();

    const BLOCKS: u64 = 250;

    fn new((): (), terms: &mut Terms, chain: &mut Chain, rng: &mut Rng) -> (Self, Addr) {
        let market = Market::new(chain.second(), terms.is_cross);
        let relay = Relay::new(terms, &market, rng);
        let address = chain.deploy(mocks::feed(), &relay.reference_data());
        let validator = deploy_feed_validator(chain, terms, &address);
        let feed = Self {
            address,
            condition: terms.condition,
            market,
            relay,
            truth: Truth::new(terms),
            dates: Vec::new(),
        };
        (feed, validator)
    }

    fn source(&self) -> Source {
        match self.condition {
            Condition::Stale { .. } => Source::Validator,
            Condition::Deviation { .. } => Source::Reports,
        }
    }

    fn report(&self, lag: u64) -> Option<Binary> {
        let latest = self.market.report_by(self.market.now() - lag);
        latest.map(|report| report.payload(Subset::All))
    }

    fn act(&mut self, stage: &mut Stage, _: &mut Tally) {
        self.relay.act(stage.height(), &self.market, &mut stage.rng);
        for date in self.relay.dates() {
            if !self.dates.contains(&date) {
                self.dates.push(date);
            }
        }
    }

    fn suspects(&mut self, _: &Scene, _: Purpose, rng: &mut Rng, tally: &mut Tally) -> Vec<Binary> {
        match self.condition {
            Condition::Stale { .. } => {
                let recent = self.dates.iter().rev().take(TRIES).copied();
                let mut dates = Vec::from_iter(self.relay.dates().chain(recent));
                rng.shuffle(&mut dates);
                let spell = |date: &u64| date.to_string().into_bytes().into();
                dates.iter().take(TRIES).map(spell).collect()
            }
            Condition::Deviation { max_report_age } => {
                let mut reports = self.contradicting(max_report_age);
                rng.shuffle(&mut reports);
                let send = |&(report, subset): &(&Report, Subset)| {
                    let is_replay = self.relay.dates().any(|date| report.second < date);
                    count(tally, "old report sent", is_replay);
                    report.payload(subset)
                };
                reports.iter().take(TRIES).map(send).collect()
            }
        }
    }

    fn open_block(&mut self, stage: &mut Stage, _: &mut Tally) {
        (self.market).run_to(stage.chain.borrow().second(), &mut stage.rng);
        (self.truth).observe(stage.height(), &self.relay, &self.market);
    }

    fn change(&mut self, stage: &mut Stage, tally: &mut Tally) {
        let height = stage.height();
        if !self.relay.land(height) {
            return;
        }
        let data = self.relay.reference_data();
        (stage.chain.borrow_mut()).force(&keeper(), &self.address, &data, &[]);
        self.truth.observe(height, &self.relay, &self.market);
        let is_open = (stage.place()).is_some_and(|(_, offset)| offset < stage.terms.windows);
        count(tally, "update in a window", is_open);
        stage.note(format!("the feed says {data}"));
    }

    fn prove(&mut self, _: &Stage, _: u64, id: &str) -> Result<(), String> {
        self.truth.prove(Fault::named(id))
    }

    fn pause(&mut self, id: &str) -> Result<(), String> {
        self.truth.pause(Fault::named(id))
    }

    fn kind_of(&self, id: &str) -> &'static str {
        match Fault::named(id) {
            Fault::Outage(_) => "outage proven",
            Fault::Deviation(_) => "deviation proven",
        }
    }

    fn check(&mut self, stage: &Stage, tally: &mut Tally) -> Result<(), String> {
        if let Some(fault) = self.truth.unguarded(stage.height()) {
            return Err(format!("{fault:?} stands, and nothing is paused"));
        }
        let lasting = self.truth.check_deadlines(stage.height())?;
        count(tally, "lasting incident", lasting);
        Ok(())
    }
}

impl Feed {
    /// Every genuine report whose lowest or highest signers contradict the feed's rate, whenever that
    /// rate was made.
    fn contradicting(&self, max_age: u64) -> Vec<(&Report, Subset)> {
        (self.market.reports.iter())
            .filter(|report| report.second + max_age >= self.market.now())
            .flat_map(|report| [(report, Subset::Lowest), (report, Subset::Highest)])
            .filter(|(report, subset)| {
                gap_bps(self.relay.rate(), report.median(*subset)) > BOUND_BPS.into()
            })
            .collect()
    }
}
