//! What a message costs does not depend on what came before it.

use cosmwasm_std::coins;
use lookout_api::ExecuteMsg;
use lookout_tests::{DENOM, PENALTY, Protocol, Suite, Usage, account};

/// So many alerts in which nobody pays, then as many visitors, then ten times as many quiet rounds.
fn live_through(suite: &mut Suite, count: u64) {
    for round in 0..count {
        suite.play(round, &[1, 2, 3]);
    }
    for visit in 0..count {
        let (visitor, round) = (account(&format!("visitor {visit}")), count + 3 * visit);
        suite.go_to(round, 0).mint(&visitor, PENALTY, DENOM);
        suite
            .send_with(&visitor, &ExecuteMsg::Stake {}, &coins(PENALTY, DENOM))
            .unwrap();
        suite.send(&visitor, &ExecuteMsg::Unstake {}).unwrap();
        suite
            .go_to(round + 3, 0)
            .send(&visitor, &ExecuteMsg::Withdraw {})
            .unwrap();
    }
    suite.go_to(14 * count, 0).settle().unwrap();
}

/// Of joining, an alerted round, settling, claiming, giving notice and withdrawing.
fn costs(suite: &mut Suite) -> Vec<Usage> {
    let round = suite.round().round;
    let steps: [&dyn Fn(&mut Suite); 6] = [
        &|suite| drop(suite.stake(4, PENALTY).unwrap()),
        &|suite| drop(suite.play(round + 1, &[1])),
        &|suite| drop(suite.go_to(round + 2, 0).settle().unwrap()),
        &|suite| assert!((1..=4).any(|number| suite.claim(number).is_ok())),
        &|suite| drop(suite.unstake(1).unwrap()),
        &|suite| drop(suite.go_to(round + 5, 0).withdraw(1).unwrap()),
    ];
    suite.take_usage();
    steps
        .map(|step| {
            step(suite);
            suite.take_usage()
        })
        .into()
}

#[test]
fn a_thousand_alerts_a_thousand_visitors_and_ten_thousand_quiet_rounds_raise_no_cost() {
    for protocol in [
        Protocol::Lockstep,
        Protocol::Rotating,
        Protocol::CommitReveal,
    ] {
        // Both histories end at a multiple of four rounds, so node 1 has the last slot of the next.
        let [young, old] = [2, 1000].map(|count| {
            let mut suite = protocol.with_nodes(3).build();
            suite.unaudited(|suite| live_through(suite, count));
            costs(&mut suite)
        });
        for (young, old) in young.iter().zip(old) {
            assert_eq!(
                (young.reads, young.writes),
                (old.reads, old.writes),
                "{protocol:?}"
            );
            // Round numbers and heights are stored in as many bytes as they need.
            assert!(
                old.bytes <= young.bytes + 3 * (old.reads + old.writes),
                "{young:?} {old:?}"
            );
        }
    }
}
