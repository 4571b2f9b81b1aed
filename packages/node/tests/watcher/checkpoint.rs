//! The owner's checkpoint in attested mode with `slash_absent`, where the owner collects the
//! penalties of a node whose enclave cannot start. Block H is made at second H.

use std::sync::mpsc::Receiver;
use std::thread;
use std::time::Duration;

use lookout_api::ExecuteMsg;
use lookout_api::enclave::Checkpoint;
use lookout_enclave::{Development, server};
use lookout_tests::{GENESIS, PENALTY, Protocol, Root, TRUSTING_SECONDS, owner};
use serde_json::Value;

use crate::monitoring::{all_heard, webhook};
use crate::net::{FROM_CHAIN, Net};

const EXPIRY: u64 = GENESIS + TRUSTING_SECONDS as u64;
/// When the node joins, with almost a third of the checkpoint's life left. Its enclave's clock
/// stands there, and takes headers of the next ten minutes.
const JOINED: u64 = EXPIRY - 1_100;
/// The rest of a round and two of unbonding, of 12 blocks that take up to 2 seconds.
const LEAVING_SECONDS: u64 = 72;

/// One node on duty, and what its webhook hears.
fn on_duty() -> (Net, Receiver<Value>) {
    let mut net = Net::new(Protocol::SlashAbsent.with_nodes(0).attested(Root::Test));
    let listener = server::listen(&net.home.path().join("enclave.sock")).unwrap();
    let platform = Development::with_clock(|| Duration::from_secs(JOINED));
    thread::spawn(move || server::serve(platform, listener.incoming()));
    net.suite().go_to_height(JOINED);
    net.mine();
    let (hook, bodies) = webhook();
    let enclave = "enclave = 'unix:enclave.sock'";
    net.watch(1, &format!("{FROM_CHAIN}\n{enclave}\n{hook}"));
    net.run_for(2);
    net.suite().stake(1, 10 * PENALTY).unwrap();
    net.run_for(24);
    assert!(net.watchers[&1].health().report().healthy);
    (net, bodies)
}

fn warning(net: &Net) -> Option<String> {
    net.problem_named(1, "checkpoint")
}

/// Runs until the watcher warns, which must leave its runner ten minutes to read it and then leave.
#[track_caller]
fn run_to_warning(net: &mut Net) -> String {
    while warning(net).is_none() {
        assert!(net.height() + 600 + LEAVING_SECONDS < EXPIRY, "no warning");
        net.run_for(1);
    }
    warning(net).unwrap()
}

fn move_checkpoint(net: &mut Net, checkpoint: Checkpoint) {
    let msg = ExecuteMsg::MoveCheckpoint { checkpoint };
    net.suite().send(&owner(), &msg).unwrap();
    net.run_for(1);
}

fn move_to_latest_block(net: &mut Net) {
    let height = net.height();
    let checkpoint = net.chain().headers.checkpoint(height).unwrap();
    move_checkpoint(net, checkpoint);
}

#[test]
fn a_node_that_heeds_the_warning_of_an_expiring_checkpoint_leaves_with_its_whole_stake() {
    let (mut net, bodies) = on_duty();
    let warning = run_to_warning(&mut net);
    assert!(warning.contains(&EXPIRY.to_string()), "{warning}");
    assert!(warning.contains("lookout unstake"), "{warning}");

    net.suite().unstake(1).unwrap();
    net.run_for(36);
    net.suite().withdraw(1).unwrap();
    assert_eq!(net.suite().gains(), [0]);
    let heard = all_heard(&mut net, 1, &bodies, "at_risk");
    assert_eq!(heard.len(), 1, "{heard:?}");
    assert_eq!(heard[0]["reason"], warning);
}

#[test]
fn the_warning_ends_when_the_owner_moves_the_checkpoint() {
    let (mut net, _) = on_duty();
    run_to_warning(&mut net);
    move_to_latest_block(&mut net);
    assert!(net.watchers[&1].health().report().healthy);
}

#[test]
fn a_false_checkpoint_is_reported_at_once_and_each_time() {
    let (mut net, bodies) = on_duty();
    for _ in 0..2 {
        let (height, hash) = (net.height(), [1; 32].into());
        move_checkpoint(&mut net, Checkpoint { height, hash });
        let reason = warning(&net).expect("no warning");
        assert!(reason.contains("not this chain's block"), "{reason}");
        net.run_for(12);
        move_to_latest_block(&mut net);
        assert_eq!(warning(&net), None);
    }
    assert_eq!(net.suite().gains(), [0]);
    assert_eq!(all_heard(&mut net, 1, &bodies, "at_risk").len(), 2);
}
