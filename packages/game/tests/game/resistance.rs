use lookout_game::Game;
use lookout_game::resistance::upper_bound;

use crate::terms;

const GAMES: [Game; 4] = [
    Game::Simultaneous,
    Game::Burned,
    Game::Sequential,
    Game::EarlyReveal,
];
/// The least common multiple of 1 to 40, so that each bribe below is a whole number of parts.
const PARTS: u128 = 5_342_931_457_063_200;

/// What the `k`th node must be offered, in `PARTS` of a coin.
fn bribe(game: Game, penalty: u128, bounty: u128, n: u128, k: u128) -> u128 {
    match game {
        Game::Simultaneous => (penalty * (n - 1) + bounty) * PARTS,
        Game::Burned => (penalty + bounty) * PARTS,
        Game::Sequential => (penalty * (k - 1) + bounty) * PARTS,
        // The node fears that all who are still undecided alert. The last has nobody to fear.
        Game::EarlyReveal => {
            let undecided = n - k + 1;
            let share = (penalty * (k - 1) + bounty) * (PARTS / undecided);
            share + if k == n { 0 } else { penalty * PARTS }
        }
    }
}

#[test]
fn the_cost_of_silence_is_the_sum_of_each_nodes_bribe() {
    assert!((1..=40).all(|k| PARTS.is_multiple_of(k)));
    for (penalty, bounty) in [
        (1, 0),
        (2, 0),
        (6, 12),
        (100, 0),
        (100, 31),
        (1_000_003, 999),
    ] {
        for (game, nodes) in GAMES
            .into_iter()
            .flat_map(|game| (0..=40).map(move |n| (game, n)))
        {
            let n = u128::from(nodes);
            let parts: u128 = (1..=n).map(|k| bribe(game, penalty, bounty, n, k)).sum();
            let cost = game.cost_of_silence(terms(penalty, bounty), nodes);
            assert_eq!(
                cost,
                Ok(parts / PARTS),
                "{game:?}, n = {n}, λ = {penalty}, c = {bounty}"
            );
        }
    }
}

/// The expected values are ⌊λ(nHₙ − 1) + cHₙ⌋ from Python's `fractions`.
#[test]
fn the_early_reveal_cost_is_exact_for_large_rosters() {
    let coin = 10u128.pow(18);
    let cost = |bounty, nodes| Game::EarlyReveal.cost_of_silence(terms(coin, bounty), nodes);
    assert_eq!(
        cost(coin / 10 * 7, 1_000),
        Ok(7_489_710_690_152_730_154_095)
    );
    assert_eq!(cost(0, 10_000), Ok(97_875_060_360_443_822_641_784));
}

#[test]
fn no_game_beats_the_upper_bound() {
    assert_eq!(upper_bound(terms(100, 7), 5), Ok(2_535));
    for nodes in 0..=40 {
        let bound = upper_bound(terms(100, 7), nodes).unwrap();
        assert!(
            GAMES
                .iter()
                .all(|game| game.cost_of_silence(terms(100, 7), nodes).unwrap() <= bound)
        );
    }
}

#[test]
fn only_the_prices_of_known_attacks_are_upper_bounds() {
    assert_eq!(GAMES.map(Game::is_upper_bound), [false, true, false, true]);
}

#[test]
fn a_cost_that_does_not_fit_is_an_error() {
    for huge in [terms(u128::MAX / 2, 0), terms(1, u128::MAX / 2)] {
        assert!(upper_bound(huge, 4).is_err());
        for game in GAMES {
            assert!(game.cost_of_silence(huge, 4).is_err(), "{game:?}");
        }
    }
}
