//! When settlement happens changes nothing.

use lookout_tests::{Protocol, Suite};

#[derive(Clone, Copy)]
enum Settled {
    EveryBlock,
    Late,
    ByLaterMessages,
}

fn wait(suite: &mut Suite, round: u64, settled: Settled) {
    let end = suite.start_of(round);
    let from = match settled {
        Settled::EveryBlock => suite.height(),
        Settled::Late => end,
        Settled::ByLaterMessages => end + 1,
    };
    for height in from..=end {
        suite.go_to_height(height).settle().unwrap();
    }
    suite.go_to_height(end);
}

/// Alerts, a drop-out, an exit, a newcomer, and a pool that runs dry and is filled again.
fn history(protocol: Protocol, settled: Settled) -> Suite {
    let mut suite = protocol
        .with_stakes(&[150, 1_000, 1_000, 1_000])
        .bounty(31, 40)
        .build();
    suite.play(0, &[2, 3, 4]);
    wait(&mut suite, 1, settled);
    suite.unstake(2).unwrap();
    suite.play(1, &[4]);
    wait(&mut suite, 3, settled);
    suite.fund(20).unwrap();
    suite.stake(5, 300).unwrap();
    suite.play(3, &[3]);
    wait(&mut suite, 7, settled);
    suite.fund(100).unwrap();
    suite.play(7, &[5]);
    wait(&mut suite, 10, settled);
    suite
}

#[test]
fn one_history_settled_at_once_late_or_by_later_messages_gives_identical_balances() {
    for protocol in Protocol::ALL {
        let [at_once, late, never] = [Settled::EveryBlock, Settled::Late, Settled::ByLaterMessages]
            .map(|settled| {
                let mut suite = history(protocol, settled);
                let books = (
                    suite.alerts(),
                    suite.nodes_page(None, None),
                    suite.resistance(),
                );
                (books, suite.cash_out(), suite.balance(&suite.contract))
            });
        assert_eq!(at_once, late, "{protocol:?}");
        assert_eq!(at_once, never, "{protocol:?}");
    }
}

#[test]
fn queries_answer_as_if_what_is_due_had_been_settled() {
    let read = |suite: &Suite| {
        let nodes = suite.nodes_page(None, None);
        (
            suite.alerts(),
            suite.payoffs(7),
            suite.payoffs(8),
            nodes,
            suite.round(),
            suite.resistance(),
        )
    };
    for protocol in Protocol::ALL {
        let mut suite = history(protocol, Settled::ByLaterMessages);
        let before = read(&suite);
        suite.settle().unwrap();
        assert_eq!(before, read(&suite), "{protocol:?}");
    }
}

#[test]
fn a_second_settle_changes_nothing() {
    for protocol in Protocol::ALL {
        let mut suite = protocol.with_nodes(3).bounty(31, 100).build();
        suite.play_out(0, &[2]);
        suite.settle().unwrap();
        suite.take_usage();
        assert_eq!(suite.settle().unwrap(), []);
        let usage = suite.take_usage();
        assert_eq!((usage.writes, usage.messages), (0, vec![]), "{protocol:?}");
    }
}

#[test]
fn settling_an_open_round_does_not_close_it() {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    suite.play(0, &[1]);
    suite.go_to(0, 2).settle().unwrap();
    assert_eq!(
        (suite.settlement(0), suite.payoffs(0), suite.gains()),
        (None, vec![], vec![0; 3])
    );
    suite.play(0, &[2]);
    assert_eq!(suite.go_to(0, 3).gains(), [50, 50, -100]);
}

#[test]
fn an_alerted_round_after_quiet_ones_pays_once() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).bounty(30, 1_000).build();
        for round in 0..6 {
            suite.play(round, &[]);
        }
        suite.play(6, &[2]);
        assert_eq!(suite.cash_out(), [-100, 130], "{protocol:?}");
    }
}

#[test]
fn funds_that_arrive_after_a_round_closed_do_not_raise_its_bounty() {
    let mut suite = Protocol::Lockstep.with_nodes(1).bounty(30, 10).build();
    suite.play(0, &[1]);
    suite.go_to(0, 2).fund(5).unwrap();
    suite.go_to(0, 3).fund(100).unwrap();
    assert_eq!(suite.gains(), [15]);
}

#[test]
fn a_burn_that_the_chain_refuses_is_named_and_fails_nothing() {
    use cosmwasm_std::testing::{mock_dependencies, mock_env};
    use cosmwasm_std::{Reply, ReplyOn, SubMsgResult};
    use lookout_api::event::Event;

    let mut suite = Protocol::Burned.with_nodes(3).build();
    suite.play_out(0, &[1]);
    suite.settle().unwrap();
    let burn = suite.take_usage().messages.pop().unwrap();
    assert_eq!(burn.reply_on, ReplyOn::Error);
    let refusal = Reply {
        id: burn.id,
        payload: burn.payload,
        gas_used: 0,
        result: SubMsgResult::Err("no".into()),
    };
    let response =
        lookout_lockstep::contract::reply(mock_dependencies().as_mut(), mock_env(), refusal);
    let amount = 200u128.into();
    assert_eq!(
        response.unwrap().events,
        [cosmwasm_std::Event::from(Event::BurnFailed { amount })]
    );
}
