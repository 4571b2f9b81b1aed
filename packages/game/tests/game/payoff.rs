use std::num::NonZeroU32;

use lookout_game::{Penalty, Split};

use crate::terms;

fn alerters(count: u32) -> NonZeroU32 {
    NonZeroU32::new(count).unwrap()
}

/// Deals `coins` one to each alerter until a whole turn is no longer possible.
fn deal(mut coins: u128, alerters: u32) -> (u128, u128) {
    let mut each = 0;
    while coins >= alerters.into() {
        coins -= u128::from(alerters);
        each += 1;
    }
    (each, coins)
}

fn small_rounds() -> impl Iterator<Item = (u32, u32, u128)> {
    (0..8).flat_map(|silent| {
        (1..8).flat_map(move |count| [0, 1, 31].map(|bounty| (silent, count, bounty)))
    })
}

#[test]
fn alerters_share_the_penalties_and_the_bounty() {
    for (silent, count, bounty) in small_rounds() {
        let slashed = 100 * u128::from(silent);
        let (reward_each, to_pool) = deal(slashed + bounty, count);
        let expected = Split {
            slashed,
            bounty,
            reward_each,
            burned: 0,
            to_pool,
        };
        assert_eq!(
            terms(100, bounty).shared(silent, alerters(count)),
            Ok(expected)
        );
    }
}

#[test]
fn the_baseline_burns_the_penalties_and_shares_only_the_bounty() {
    for (silent, count, bounty) in small_rounds() {
        let slashed = 100 * u128::from(silent);
        let (reward_each, to_pool) = deal(bounty, count);
        let expected = Split {
            slashed,
            bounty,
            reward_each,
            burned: slashed,
            to_pool,
        };
        assert_eq!(
            terms(100, bounty).burned(silent, alerters(count)),
            Ok(expected)
        );
    }
}

#[test]
fn a_sequential_alerter_earns_a_penalty_per_earlier_slot() {
    let rewards = [0, 1, 4].map(|earlier| terms(100, 7).sequential(earlier).unwrap().reward_each);
    assert_eq!(rewards, [7, 107, 407]);
}

#[test]
fn absent_nodes_forfeit_to_the_pool_and_no_bounty_is_due() {
    let expected = Split {
        slashed: 300,
        to_pool: 300,
        ..Split::default()
    };
    assert_eq!(terms(100, 7).forfeited(3), Ok(expected));
}

#[test]
fn a_payout_that_does_not_fit_is_an_error() {
    let one = alerters(1);
    assert_eq!(
        terms(u128::MAX, 0).shared(1, one).unwrap().reward_each,
        u128::MAX
    );
    assert!(terms(u128::MAX, 1).shared(1, one).is_err());
    assert!(terms(u128::MAX, 0).shared(2, one).is_err());
    assert!(terms(u128::MAX, 0).burned(2, one).is_err());
    assert!(terms(u128::MAX, 0).sequential(2).is_err());
    assert!(terms(u128::MAX, 0).forfeited(2).is_err());
}

#[test]
fn a_penalty_is_never_zero() {
    assert_eq!(Penalty::new(0), None);
}

#[test]
fn a_stake_covers_whole_penalties_only() {
    let penalty = Penalty::new(100).unwrap();
    assert_eq!(
        [99, 100, 250].map(|stake| penalty.divide(stake)),
        [(0, 99), (1, 0), (2, 50)]
    );
}
