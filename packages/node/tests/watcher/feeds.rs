//! Watchers under the bundled validators, against a node that picks its evidence to slash them.
//! Block H is made at second H, and a price deviates when it is over 1% from a report's median.

use std::fs;

use cosmwasm_std::Binary;
use lookout_tests::{MockBand, Protocol, START, Validator, alerting, report, report_of};

use crate::monitoring::{all_heard, webhook};
use crate::net::{FROM_CHAIN, Net};

pub const PRICE: u128 = 10_000;
pub const REPORTED: u64 = START - 20;
/// In both, the median of all five agrees with [`PRICE`], and that of the first three does not.
pub const LOW_EDGE: [u128; 5] = [9_880, 9_890, 9_910, 9_920, 9_930];
const HIGH_EDGE: [u128; 5] = [10_120, 10_110, 10_090, 10_080, 10_070];

pub fn priced(protocol: Protocol, nodes: usize) -> (Net, MockBand) {
    let feed = MockBand::default();
    feed.publish(PRICE, START - 100);
    let plan = protocol.with_nodes(nodes);
    let net = Net::new(plan.judged_by(Validator::PriceDeviation, &feed));
    (net, feed)
}

/// Starts a watcher whose source gives what [`serve`] was last given, and counts its requests.
pub fn watch_reports(net: &mut Net, number: usize, more: &str) {
    let command = format!("['sh', '-c', 'cat report && echo >> {number}.asked']");
    let source = format!("source = 'command', command = {command}, interval_ms = 50");
    net.watch(number, &format!("evidence = {{ {source} }}\n{more}"));
}

/// Returns once every watcher has taken the report in.
pub fn serve(net: &mut Net, report: &Binary) {
    let home = net.home.path().to_owned();
    fs::write(home.join("next"), report).unwrap();
    fs::rename(home.join("next"), home.join("report")).unwrap();
    let asked = |number: &usize| {
        fs::metadata(home.join(format!("{number}.asked"))).map_or(0, |file| file.len())
    };
    let before = Vec::from_iter(net.watchers.keys().map(|number| (*number, asked(number))));
    // One request may be under way. The next gets the report, and is over when a third counts.
    net.step_until(|_| (before.iter()).all(|(number, count)| asked(number) >= count + 3));
    net.step();
}

#[test]
fn a_node_that_sends_only_the_outlying_signers_takes_nothing_from_watchers_that_hold_all() {
    for prices in [LOW_EDGE, HIGH_EDGE] {
        let (mut net, _) = priced(Protocol::Lockstep, 5);
        (1..=4).for_each(|number| watch_reports(&mut net, number, ""));
        serve(&mut net, &report(REPORTED, &prices));
        net.run_to(0, 2);
        let chosen = report(REPORTED, &prices[..3]);
        net.suite().alert(5, &chosen).unwrap();
        net.run_to(1, 0);
        assert_eq!(net.suite().gains(), [0; 5], "{prices:?}");
    }
}

#[test]
fn a_watcher_commits_to_the_outlying_signers_too() {
    let (mut net, _) = priced(Protocol::CommitReveal, 2);
    watch_reports(&mut net, 1, "");
    serve(&mut net, &report(REPORTED, &LOW_EDGE));
    let chosen = alerting(&report(REPORTED, &LOW_EDGE[..3]));
    net.run_to(0, 2);
    net.suite().commit(2, &chosen).unwrap();
    net.run_to(0, 8);
    net.suite().reveal(2, &chosen).unwrap();
    net.run_to(1, 0);
    assert_eq!(net.suite().gains(), [0; 2]);
}

#[test]
fn a_watcher_alerts_exactly_when_the_contract_would_take_some_subset_of_the_signers() {
    for (prices, is_provable) in [
        ([PRICE; 5], false),
        ([5_000, PRICE, PRICE, PRICE, 20_000], false),
        ([9_901, 9_901, PRICE, 10_101, 10_101], false),
        ([5_000; 5], true),
        ([PRICE, 9_900, PRICE, 9_900, PRICE], true),
        ([10_102, PRICE, PRICE, PRICE, 10_102], true),
        ([5_000, 20_000, PRICE, 5_000, 20_000], true),
    ] {
        let (mut net, _) = priced(Protocol::Lockstep, 1);
        watch_reports(&mut net, 1, "");
        serve(&mut net, &report(REPORTED, &prices));
        net.run_to(0, -1);
        let counts = |members: u8| {
            let quotes = (1..)
                .zip(prices)
                .filter(|(key, _)| members >> (key - 1) & 1 == 1);
            let subset = report_of(REPORTED, quotes);
            net.suite().check_alert(1, &subset, Some(START)).is_ok()
        };
        assert_eq!((1..32).any(counts), is_provable, "{prices:?}");
        net.run_to(1, 0);
        let alerts = net.heights_of("alert").len();
        assert_eq!(alerts, usize::from(is_provable), "{prices:?}");
    }
}

#[test]
fn a_back_dated_update_is_held_against_earlier_reports_and_draws_a_warning() {
    let (hook, bodies) = webhook();
    let (mut net, feed) = priced(Protocol::Lockstep, 2);
    watch_reports(&mut net, 1, &hook);
    serve(&mut net, &report(REPORTED, &[PRICE; 5]));
    net.run_to(0, 4);
    serve(&mut net, &report(START + 4, &[PRICE; 5]));
    net.run_to(1, -1);
    // Only the first report is old enough for round 1, and it proved nothing while it was the latest.
    feed.publish(2 * PRICE, REPORTED - 1);
    net.run_to(1, 2);
    net.suite()
        .alert(2, &report(REPORTED, &[PRICE; 3]))
        .unwrap();
    net.run_to(2, 0);
    assert_eq!(net.suite().gains(), [0; 2]);
    let heard = all_heard(&mut net, 1, &bodies, "at_risk");
    assert_eq!(heard.len(), 1, "{heard:?}");
}

#[test]
fn a_cross_pair_whose_symbols_are_updated_in_turn_draws_no_alert_and_no_warning() {
    let (hook, bodies) = webhook();
    let feed = MockBand::default();
    let mut clocks = [START - 30, START - 20];
    feed.publish_cross(PRICE, clocks);
    let plan = Protocol::Lockstep.with_nodes(1);
    let mut net = Net::new(plan.judged_by(Validator::StaleFeed, &feed));
    net.watch(1, &format!("{FROM_CHAIN}\n{hook}"));
    for symbol in [0, 1, 0, 1, 1, 0] {
        net.run_for(15);
        clocks[symbol] = net.height();
        feed.publish_cross(PRICE, clocks);
    }
    assert_eq!(net.history(), []);
    assert!(all_heard(&mut net, 1, &bodies, "at_risk").is_empty());
}

#[test]
fn mending_one_symbol_of_a_stale_cross_pair_uncovers_nothing_to_slash_watchers_with() {
    for round in [0, 1, 2] {
        let feed = MockBand::default();
        feed.publish_cross(PRICE, [800, 850]);
        let plan = Protocol::Lockstep.with_nodes(3);
        let mut net = Net::new(plan.judged_by(Validator::StaleFeed, &feed));
        (1..=3).for_each(|number| net.watch(number, FROM_CHAIN));
        net.run_to(round, 2);
        feed.publish_cross(PRICE, [net.height(), 850]);
        // In the window's last block, where nobody can follow. It is right to refuse it.
        let _ = net.suite().alert(3, &b"850".into());
        net.run_to(4, 0);
        assert_eq!(net.suite().gains(), [0; 3], "mended in round {round}");
        let mut proven = (net.suite().alerts().into_iter()).filter_map(|alert| alert.incident);
        assert!(proven.any(|incident| incident.id == "stale:850"));
    }
}

#[test]
fn a_second_outage_that_begins_in_the_last_block_of_the_notice_is_not_missed() {
    // Rounds of eleven blocks put that block at an odd and at an even height.
    for round in [1, 2] {
        let feed = MockBand::default();
        let plan = (Protocol::Lockstep.with_nodes(1))
            .set("rules.period_blocks", 11)
            .set("rules.window_blocks", 1)
            .set("params.notice_blocks", 1)
            .set("params.max_block_time_ms", 1000);
        let first_stale = START + 11 * round - 1;
        feed.publish_cross(PRICE, [800, first_stale - 61]);
        let mut net = Net::new(plan.judged_by(Validator::StaleFeed, &feed));
        net.watch(1, FROM_CHAIN);
        net.run_to(round, 0);
        assert_eq!(net.heights_of("alert"), [0, 11 * round as i64]);
    }
}
