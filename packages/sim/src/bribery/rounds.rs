//! Plays an attack on the embedded chain.

use std::collections::BTreeSet;

use cosmwasm_std::{Int256, Uint128};
use lookout_api::config::Payout;
use lookout_game::equilibrium::Equilibrium;
use lookout_game::{Overflow, Round};
use lookout_guardian::response::Source;

use super::nodes::{Nodes, Offers, Shortfall, Sight};
use super::{Attack, BribedRound, Campaign, EarlyReveal, MAX_ROUNDS, Reporting, Strategy};
use crate::{Choice, Harness, NodeId, Protocol, Setup, SimError};

const BRIBES: Overflow = Overflow("the sum of the bribes");

/// Calls `on_round` after each round.
pub fn run(
    setup: Setup,
    attack: &Attack,
    mut on_round: impl FnMut(),
) -> Result<Campaign, SimError> {
    let (nodes, early_reveal) = size_up(&setup, attack.conditional)?;
    let (prices, protocol) = (nodes.prices()?, setup.protocol.name());
    let mut game = Game::new(setup, nodes, attack, None)?;
    let mut rounds = Vec::new();
    for offset in 0..attack.rounds {
        rounds.push(game.play(attack.first_round.plus(offset.into())?)?);
        on_round();
    }
    game.harness.update_feed()?;
    game.harness.leave_all()?;

    let total = sum(rounds.iter().map(|round| round.bribes_paid.u128()))?;
    let suppressed_rounds = rounds.iter().map(|round| u32::from(round.suppressed)).sum();
    Ok(Campaign {
        protocol,
        gain: attack.gain.into(),
        conditional: attack.conditional,
        seed: attack.seed,
        price_of_silence: sum(prices)?.into(),
        early_reveal,
        suppressed: suppressed_rounds == attack.rounds,
        suppressed_rounds,
        bribes_paid: Uint128::new(total / u128::from(attack.rounds)),
        total_bribes_paid: total.into(),
        briber_profit: Int256::from(attack.gain) * Int256::from(suppressed_rounds)
            - Int256::from(total),
        payoffs: game.harness.payoffs()?,
        rounds,
    })
}

/// What the nodes will know when they choose. Where there are commitments, the briber finds out by
/// having one node try to open its own early, in a deployment like this one.
pub(super) fn size_up(
    setup: &Setup,
    conditional: bool,
) -> Result<(Nodes, Option<EarlyReveal>), SimError> {
    let early_reveal = setup
        .protocol
        .has_reveals()
        .then(|| rehearse(setup))
        .transpose()?;
    let sight = match (&setup.protocol, &early_reveal) {
        (Protocol::Sequential { .. }, _) => Sight::InTurn,
        (_, Some(EarlyReveal { works: true, .. })) => Sight::Shown,
        _ => Sight::Blind,
    };
    let nodes = Nodes {
        count: setup.nodes,
        terms: setup.terms,
        burns: setup.protocol
            == Protocol::Lockstep {
                payout: Payout::Burn,
            },
        sight,
        conditional,
        shortfall: Shortfall::default(),
    };
    Ok((nodes, early_reveal))
}

fn rehearse(setup: &Setup) -> Result<EarlyReveal, SimError> {
    let mut harness = Harness::deploy(Setup {
        nodes: 1,
        ..setup.clone()
    })?;
    harness.stake_all()?;
    harness.open(Round(0))?;
    let reason = match harness.prove_silence_early(NodeId(1)) {
        Ok(()) => None,
        Err(SimError::Enclave(refusal)) => Some(refusal),
        Err(error) => return Err(error),
    };
    let works = reason.is_none();
    Ok(EarlyReveal { works, reason })
}

fn offers(nodes: &Nodes, prices: &[u128], attack: &Attack) -> Result<Offers, SimError> {
    Ok(match attack.strategy {
        Strategy::Cheapest => {
            let pays = sum(prices.iter().copied())? < attack.gain;
            prices.iter().map(|&price| pays.then_some(price)).collect()
        }
        Strategy::Budget(budget) => within(budget, prices),
        Strategy::Flat(_) if nodes.sight != Sight::Blind || nodes.burns || nodes.conditional => {
            return Err(SimError::NoMixedEquilibrium);
        }
        Strategy::Flat(bribe) => vec![Some(bribe); prices.len()],
    })
}

/// Each node's price in turn, and what is left for the one at which `budget` runs out.
pub(super) fn within(mut budget: u128, prices: &[u128]) -> Offers {
    let offer = |&price: &u128| {
        let offer = price.min(budget);
        budget -= offer;
        Some(offer)
    };
    prices.iter().map(offer).collect()
}

/// Stakes and pool last through every round, so that n and c stay the same.
fn start(mut setup: Setup, attack: &Attack) -> Result<Harness, SimError> {
    if !(1..=MAX_ROUNDS).contains(&attack.rounds) {
        return Err(SimError::RoundCount(attack.rounds));
    }
    setup.stake = setup.terms.penalty.times(attack.rounds + 1)?;
    setup.pool =
        (setup.terms.bounty.checked_mul(attack.rounds.into())).ok_or(Overflow("the pool"))?;
    let mut harness = Harness::deploy(setup)?;
    harness.span(attack.first_round.plus(attack.rounds.into())?)?;
    harness.advance_to(harness.span(attack.first_round)?.start - 1)?;
    harness.stake_all()?;
    Ok(harness)
}

pub(super) struct Game {
    harness: Harness,
    nodes: Nodes,
    offers: Offers,
    strategy: Strategy,
    reporting: Reporting,
    random: fastrand::Rng,
}

impl Game {
    /// With any `reporting`, a guardian is subscribed.
    pub(super) fn new(
        setup: Setup,
        nodes: Nodes,
        attack: &Attack,
        reporting: Option<Reporting>,
    ) -> Result<Self, SimError> {
        let offers = offers(&nodes, &nodes.prices()?, attack)?;
        let mut harness = start(setup, attack)?;
        if reporting.is_some() {
            harness.guard_a_market()?;
        }
        Ok(Self {
            harness,
            nodes,
            offers,
            strategy: attack.strategy,
            reporting: reporting.unwrap_or(Reporting::Never),
            random: fastrand::Rng::with_seed(attack.seed),
        })
    }

    pub(super) fn play(&mut self, round: Round) -> Result<BribedRound, SimError> {
        let (order, is_silent) = (self.open(round)?, self.choose()?);
        let silent = order
            .iter()
            .zip(is_silent)
            .filter(|(_, is_silent)| *is_silent);
        self.act(&Vec::from_iter(silent.map(|(&node, _)| node)))?;

        let suppressed = self.harness.alert_of(round)?.is_none();
        let alerters = self.harness.alerters(round)?;
        let bribes_paid = self.pay(&order, &alerters)?.into();
        Ok(BribedRound {
            round: round.0,
            suppressed,
            bribes_paid,
            alerters: alerters.into_iter().collect(),
        })
    }

    /// Plays round 0 with every node bought but the last to choose, and has all leave. Gives that
    /// node's gain, and the greatest of the others'.
    pub(super) fn hold_out(&mut self) -> Result<(Int256, Option<Int256>), SimError> {
        let mut bought = self.open(Round(0))?;
        let alerter = bought.pop().ok_or(SimError::Missing("a node"))?;
        match self.act(&bought) {
            // A refused alert is what the briber hopes for, and shows in the payoffs.
            Ok(()) | Err(SimError::Refused { .. }) => {}
            Err(error) => return Err(error),
        }
        self.harness.update_feed()?;
        self.harness.leave_all()?;
        let mut payoffs = self.harness.payoffs()?;
        let prize = payoffs.remove(alerter.0 as usize - 1);
        Ok((prize, payoffs.into_iter().max()))
    }

    pub(super) fn guardian_source(&self) -> Option<Source> {
        self.harness.guardian_source()
    }

    /// Sends the open round's transactions. All but the `silent` nodes alert.
    fn act(&mut self, silent: &[NodeId]) -> Result<(), SimError> {
        match self.reporting {
            Reporting::Never => {}
            Reporting::Early => self.harness.report_by(silent)?,
            Reporting::FrontRun => self.harness.lie_in_wait(silent),
        }
        if self.nodes.sight == Sight::Shown {
            (silent.iter()).try_for_each(|&node| self.harness.prove_silence_early(node))?;
        }
        let silent = BTreeSet::from_iter(silent);
        self.harness.play(|node| match silent.contains(&node) {
            true => Choice::Silent,
            false => Choice::Alert,
        })
    }

    /// Opens `round` with a new incident. Gives the slots' order, or else one of the briber's choosing.
    fn open(&mut self, round: Round) -> Result<Vec<NodeId>, SimError> {
        self.harness.open(round)?;
        self.harness.backdate_feed()?;
        if self.nodes.sight == Sight::InTurn {
            return self.harness.turns();
        }
        let mut order = Vec::from_iter((1..=self.nodes.count).map(NodeId));
        self.random.shuffle(&mut order);
        Ok(order)
    }

    fn choose(&mut self) -> Result<Vec<bool>, SimError> {
        let Strategy::Flat(bribe) = self.strategy else {
            return Ok(self.nodes.respond(&self.offers)?);
        };
        let silence = Equilibrium::new(self.nodes.terms, self.nodes.count, bribe)?.silence;
        Ok(self
            .offers
            .iter()
            .map(|_| self.random.f64() < silence)
            .collect())
    }

    /// The briber pays those that the chain shows to have had their chance, and kept quiet.
    fn pay(&mut self, order: &[NodeId], alerters: &BTreeSet<NodeId>) -> Result<u128, SimError> {
        if self.nodes.conditional && !alerters.is_empty() {
            return Ok(0);
        }
        let mut bribes = Vec::new();
        for (node, offer) in order.iter().zip(&self.offers) {
            match (alerters.contains(node), self.nodes.sight) {
                (true, Sight::InTurn) => break,
                (true, _) => {}
                (false, _) => bribes.extend(offer.map(|bribe| (*node, bribe))),
            }
        }
        let total = sum(bribes.iter().map(|&(_, bribe)| bribe))?;
        self.harness.pay_bribes(total, &bribes)?;
        Ok(total)
    }
}

fn sum(amounts: impl IntoIterator<Item = u128>) -> Result<u128, Overflow> {
    amounts
        .into_iter()
        .try_fold(0, u128::checked_add)
        .ok_or(BRIBES)
}
