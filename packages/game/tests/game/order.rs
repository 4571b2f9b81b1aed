use lookout_game::Round;
use lookout_game::order::{lexicographic, next_perm, rotating, shuffled};

/// Every order of `members`, in dictionary order by construction.
fn dictionary(members: &[usize]) -> Vec<Vec<usize>> {
    if members.is_empty() {
        return vec![vec![]];
    }
    let starting_with = |&first: &usize| {
        let rest: Vec<_> = members.iter().copied().filter(|&m| m != first).collect();
        dictionary(&rest)
            .into_iter()
            .map(move |tail| [vec![first], tail].concat())
    };
    members.iter().flat_map(starting_with).collect()
}

#[test]
fn each_round_is_next_perm_of_the_last_through_a_full_wrap() {
    for n in 0..=7 {
        let orders = dictionary(&Vec::from_iter(0..n));
        let mut stepped: Vec<_> = (0..n).collect();
        for (round, expected) in (0..).zip(orders.iter().chain(&orders)) {
            assert_eq!(&stepped, expected, "n = {n}, round {round}");
            assert_eq!(
                &lexicographic(n, Round(round)),
                expected,
                "n = {n}, round {round}"
            );
            next_perm(&mut stepped);
        }
    }
}

#[test]
fn far_rounds_of_large_rosters_still_follow_next_perm() {
    let twenty_factorial: u64 = (1..=20).product();
    for n in [8, 20, 21, 31, 10_000] {
        for round in [1_000_000, twenty_factorial - 1, 1 << 61, u64::MAX - 1] {
            let mut order = lexicographic(n, Round(round));
            next_perm(&mut order);
            assert_eq!(
                order,
                lexicographic(n, Round(round + 1)),
                "n = {n}, round {round}"
            );
        }
    }
}

#[test]
fn the_first_11_of_31_nodes_never_move_within_2_to_the_61_rounds() {
    let order = lexicographic(31, Round(1 << 61));
    assert_eq!(order[..11], Vec::from_iter(0..11));
    assert_ne!(order[11], 11);
}

#[test]
fn a_rotating_round_starts_one_member_later_than_the_last() {
    for n in 1..=7 {
        let mut expected: Vec<_> = (0..n).collect();
        for round in 0..30 {
            assert_eq!(rotating(n, Round(round)), expected);
            expected.rotate_left(1);
        }
    }
    assert_eq!(rotating(7, Round(u64::MAX)), [1, 2, 3, 4, 5, 6, 0]);
}

#[test]
fn an_empty_roster_has_an_empty_order() {
    assert!(rotating(0, Round(5)).is_empty());
    assert!(lexicographic(0, Round(5)).is_empty());
}

#[test]
fn each_sequence_of_picks_shuffles_into_a_different_order() {
    let shuffle = |picks: u32| {
        let mut words = [picks % 4, picks / 4 % 3, picks / 12].into_iter();
        shuffled(4, || words.next().unwrap())
    };
    let mut orders: Vec<_> = (0..24).map(shuffle).collect();
    orders.sort();
    assert_eq!(orders, dictionary(&[0, 1, 2, 3]));
}

#[test]
fn a_word_that_would_bias_the_shuffle_is_skipped() {
    // 2^32 = 3 × 1431655765 + 1, so the last word is over for three members, and the one before is not.
    let mut words = [u32::MAX, u32::MAX - 1, u32::MAX].into_iter();
    assert_eq!(shuffled(3, || words.next().unwrap()), [0, 1, 2]);
    assert_eq!(words.next(), None);
}
