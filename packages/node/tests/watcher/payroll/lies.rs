//! An endpoint may answer falsely for a sound payroll.

use lookout_tests::{DENOM, START, node};
use serde_json::{Value, json};

use super::{WAGE, earned, epochs_of, lone_node, metric, paid_for, warning};
use crate::net::Net;

fn lie(net: &mut Net, query: &'static str, answer: Value) {
    let payroll = net.options.payroll.clone().unwrap();
    net.chain().lies.insert((payroll, query), answer);
}

fn lie_about_terms(net: &mut Net, start_height: u64, epoch_blocks: u64) {
    let terms = json!({
        "protocol": net.suite().contract, "denom": DENOM, "wage": "7",
        "epoch_blocks": epoch_blocks, "start_height": start_height,
    });
    lie(net, "config", terms);
}

fn lie_about_check_in(net: &mut Net, last_epoch: u64, last_height: u64) {
    let account = json!({
        "node": node(1), "last_epoch": last_epoch, "last_height": last_height,
        "earned": "0", "owed": "0",
    });
    lie(net, "account", json!({ "account": account }));
}

#[test]
fn false_terms_do_not_outlast_the_lie_by_long() {
    for (start_height, epoch_blocks) in [(START + 1_000_000, 24), (START, 1), (START, 5_000)] {
        let mut net = lone_node(24);
        lie_about_terms(&mut net, start_height, epoch_blocks);
        net.run_for(5);
        net.chain().lies.clear();
        net.run_for(4 * 24 - 6);
        let before = earned(&mut net, 1);
        net.run_for(2 * 24);
        assert_eq!(earned(&mut net, 1) - before, 2 * WAGE, "{epoch_blocks}");
        let refused = paid_for(&mut net, "check_in")
            .into_iter()
            .filter(|it| !it.1);
        assert!(refused.count() <= 2, "{epoch_blocks}");
    }
}

#[test]
fn a_start_or_a_check_in_in_the_future_is_a_warning() {
    let lies: [fn(&mut Net); 3] = [
        |net| lie_about_terms(net, START + 1_000, 24),
        |net| lie_about_check_in(net, 1_000, START),
        |net| lie_about_check_in(net, 1_000, START + 24_000),
    ];
    for tell in lies {
        let mut net = lone_node(24);
        tell(&mut net);
        net.run_for(20);
        assert!(warning(&net).unwrap().contains("cannot be true"));
        assert_eq!(metric(&net, "check_in_overdue"), 1.0);
    }
}

#[test]
fn a_check_in_that_the_watcher_did_not_send_is_not_taken_on_trust() {
    // Each epoch begins in a window, so the lie comes before the watcher can look.
    let mut net = lone_node(30);
    net.run_for(30);
    for epoch in 1..4 {
        lie_about_check_in(&mut net, epoch, START + 30 * epoch);
        net.run_for(30);
    }
    assert_eq!(epochs_of(&mut net, "check_in", 30), [0, 1, 2, 3]);
}
