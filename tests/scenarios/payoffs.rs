//! Every subset of alerters, against the paper's payoffs.

use lookout_tests::{PENALTY, Protocol};

const LAMBDA: i128 = PENALTY as i128;
const POOL: u128 = 500;

/// Each node's payoff in round 0, where both sequential orders are 1, 2, … n.
fn model(protocol: Protocol, n: usize, willing: &[usize], bounty: i128) -> Vec<i128> {
    let Some(&first) = willing.first() else {
        return vec![0; n];
    };
    let (alerters, silent) = (willing.len() as i128, (n - willing.len()) as i128);
    let payoff = |node: usize| match protocol {
        Protocol::Sequential | Protocol::Rotating if node > first => 0,
        Protocol::Sequential | Protocol::Rotating if node == first => {
            LAMBDA * (first as i128 - 1) + bounty
        }
        _ if !willing.contains(&node) => -LAMBDA,
        Protocol::Burned => bounty / alerters,
        _ => (LAMBDA * silent + bounty) / alerters,
    };
    (1..=n).map(payoff).collect()
}

fn check(protocol: Protocol, n: usize, willing: &[usize], bounty: u128) {
    let case = format!("{protocol:?}, n = {n}, c = {bounty}, alerters {willing:?}");
    let expected = model(protocol, n, willing, bounty as i128);
    let mut suite = protocol.with_nodes(n).bounty(bounty, POOL).build();
    suite.play_out(0, willing);
    assert_eq!(suite.round().round, 1);
    assert_eq!(
        suite.alerted_rounds().contains(&0),
        !willing.is_empty(),
        "{case}"
    );
    assert_eq!(suite.cash_out(), expected, "{case}");

    let burned = match protocol {
        Protocol::Burned => -expected.iter().filter(|payoff| **payoff < 0).sum::<i128>(),
        _ => 0,
    };
    let left = POOL as i128 - expected.iter().sum::<i128>() - burned;
    assert_eq!(suite.funds().pool.u128() as i128, left, "{case}");
    assert_eq!(suite.balance(&suite.contract) as i128, left, "{case}");
}

fn check_every_subset(protocol: Protocol) {
    for n in 1..=6 {
        for mask in 0..1 << n {
            let willing: Vec<_> = (1..=n).filter(|node| mask >> (node - 1) & 1 == 1).collect();
            check(protocol, n, &willing, 0);
            check(protocol, n, &willing, 31);
        }
    }
}

#[test]
fn lockstep_pays_every_subset_of_alerters() {
    check_every_subset(Protocol::Lockstep);
}

#[test]
fn the_burn_payout_pays_every_subset_of_alerters() {
    check_every_subset(Protocol::Burned);
}

#[test]
fn sequential_pays_the_first_of_every_subset_of_alerters() {
    check_every_subset(Protocol::Sequential);
}

#[test]
fn commit_reveal_pays_every_subset_of_alerters() {
    check_every_subset(Protocol::CommitReveal);
}

#[test]
fn two_alerters_of_five_earn_150_each() {
    let mut suite = Protocol::Lockstep.with_nodes(5).build();
    suite.play(0, &[2, 4]);
    assert_eq!(suite.cash_out(), [-100, 150, -100, 150, -100]);
}
