//! The paper's claims, on the payoffs that the contracts pay out.

use std::num::NonZeroU32;

use lookout_game::bribery::{Thresholds, cost_of_delay};
use lookout_game::equilibrium::Equilibrium;
use lookout_game::{Game, Terms};
use proptest::prelude::*;

use crate::terms;

/// Divisible by every n up to 12, so that no share is rounded and the claims hold exactly.
const UNIT: u128 = 27_720;

/// λ and c, which is zero half the time, and n.
fn games(least_nodes: u32) -> impl Strategy<Value = (Terms, u32)> {
    (
        1..50u128,
        prop_oneof![Just(0), 1..200u128],
        least_nodes..=12,
    )
        .prop_map(|(penalty, bounty, n)| (terms(penalty * UNIT, bounty * UNIT), n))
}

/// What alerting pays beyond silence for `bribe`, while `others` alert.
fn edge(terms: Terms, n: u32, others: u32, bribe: u128) -> i128 {
    let split = terms.shared(n - others - 1, NonZeroU32::new(others + 1).unwrap());
    let slashed = if others > 0 { terms.penalty.get() } else { 0 };
    i128::try_from(split.unwrap().reward_each + slashed).unwrap() - i128::try_from(bribe).unwrap()
}

/// The mean of [`edge`] when the others are silent with these chances, over every way they can act.
fn expected_edge(terms: Terms, others: &[f64], bribe: u128) -> f64 {
    let n = u32::try_from(others.len()).unwrap() + 1;
    let outcome = |alerters: u32| {
        let chance = |(bit, q): (usize, &f64)| {
            if alerters >> bit & 1 == 1 {
                1.0 - q
            } else {
                *q
            }
        };
        let chance: f64 = others.iter().enumerate().map(chance).product();
        chance * edge(terms, n, alerters.count_ones(), bribe) as f64
    };
    (0..1 << others.len()).map(outcome).sum()
}

proptest! {
    #[test]
    fn silence_dominates_from_its_threshold_and_no_lower((terms, n) in games(2), more in 1..UNIT) {
        let from = Thresholds::new(terms, n).unwrap().silence_dominates_from;
        prop_assert_eq!(from, terms.penalty.get() * u128::from(n - 1) + terms.bounty);
        prop_assert!((0..n).all(|others| edge(terms, n, others, from) <= 0));
        prop_assert!((0..n).all(|others| edge(terms, n, others, from + more) < 0));
        prop_assert!((0..n).any(|others| edge(terms, n, others, from - 1) > 0));
    }

    #[test]
    fn alerting_dominates_up_to_its_threshold_and_no_higher((terms, n) in games(1), less in 1..UNIT) {
        let up_to = Thresholds::new(terms, n).unwrap().alerting_dominates_up_to;
        prop_assert!(n == 1 || up_to == terms.penalty.get() + terms.bounty / u128::from(n));
        prop_assert!((0..n).all(|others| edge(terms, n, others, up_to) >= 0));
        prop_assert!(up_to < less || (0..n).all(|others| edge(terms, n, others, up_to - less) > 0));
        prop_assert!((0..n).any(|others| edge(terms, n, others, up_to + 1) < 0));
    }

    #[test]
    fn between_them_no_pure_equilibrium_is_symmetric((terms, n) in games(3), at: u128) {
        let Thresholds { alerting_dominates_up_to: low, silence_dominates_from: high } = Thresholds::new(terms, n).unwrap();
        let bribe = low + 1 + at % (high - low - 1);
        prop_assert!(edge(terms, n, 0, bribe) > 0, "one would leave the silent");
        prop_assert!(edge(terms, n, n - 1, bribe) < 0, "one would leave the alerters");

        let mixed = Equilibrium::new(terms, n, bribe).unwrap();
        let others = vec![mixed.silence; n as usize - 1];
        prop_assert!(expected_edge(terms, &others, bribe).abs() < 1e-3);
        let floor = Game::Simultaneous.cost_of_silence(terms, n).unwrap();
        prop_assert!(mixed.expected_profit(floor) <= 1e-3);
    }

    /// Any chances are an equilibrium for the bribes that leave each node indifferent, and a node
    /// that is ever silent needs at least that.
    #[test]
    fn the_expected_bribe_is_bounded_in_any_equilibrium((terms, n) in games(2), chances in prop::collection::vec(prop_oneof![0.0..=1.0, Just(1.0)], 12)) {
        let chances = &chances[..n.min(9) as usize];
        let outlay = (0..chances.len()).map(|node| {
            let others = [&chances[..node], &chances[node + 1..]].concat();
            expected_edge(terms, &others, 0) * chances[node]
        });
        let floor = Game::Simultaneous.cost_of_silence(terms, n.min(9)).unwrap() as f64;
        prop_assert!(outlay.sum::<f64>() >= floor * chances.iter().product::<f64>() * (1.0 - 1e-9));
    }

    #[test]
    fn the_least_terms_reach_the_gain_and_one_less_does_not(bounty in 0..50u128, n in 2..40u32, gain in 0..100_000u128) {
        for game in [Game::Simultaneous, Game::Burned, Game::Sequential, Game::EarlyReveal] {
            let is_enough = |penalty, n| game.cost_of_silence(terms(penalty, bounty), n).unwrap() >= gain;
            let penalty = game.least_penalty(n, bounty, gain).unwrap().get();
            prop_assert!(is_enough(penalty, n) && (penalty == 1 || !is_enough(penalty - 1, n)));
            prop_assert_eq!(game.least_nodes(terms(70, bounty), gain, 60), (1..=60).find(|&n| is_enough(70, n)));
        }
    }
}

#[test]
fn three_nodes_mix_as_worked_out_by_hand() {
    // With c = 0 indifference is β = λ(1 + q), so a bribe of 1.5 λ gives q = 1/2.
    let mixed = Equilibrium::new(terms(100, 0), 3, 150).unwrap();
    assert!((mixed.silence - 0.5).abs() < 1e-12);
    assert!((mixed.expected_profit(4000) - (500.0 - 225.0)).abs() < 1e-9);
    let silence = |bribe| Equilibrium::new(terms(100, 0), 3, bribe).unwrap().silence;
    assert_eq!([0, 100, 200, 900].map(silence), [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn a_delay_costs_each_silenced_slot_its_reward_and_its_penalty() {
    // Slots 1 to 3 give up 7, 107 and 207, and each loses 100.
    let delay = |slots| cost_of_delay(terms(100, 7), 4, slots).unwrap();
    assert_eq!([0, 1, 2, 3, 4, 9].map(delay), [0, 107, 314, 621, 628, 628]);
}

#[test]
fn no_penalty_protects_a_lone_node() {
    for game in [Game::Simultaneous, Game::Sequential, Game::EarlyReveal] {
        assert_eq!(game.least_penalty(1, 5, 6), None);
    }
}
