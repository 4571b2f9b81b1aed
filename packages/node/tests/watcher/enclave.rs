//! Attested mode. Rounds have 12 blocks: commits take 0 to 2, and reveals 3 to 8.

use std::{fs, thread};

use lookout_api::ExecuteMsg;
use lookout_enclave::server;
use lookout_node::watch::{Concern, WatchError};
use lookout_tests::{PENALTY, Protocol, Root, START, node, owner, platform};

use crate::net::{Aborter, FROM_CHAIN, Net};

const SETTINGS: &str = "evidence = { source = 'chain' }\nenclave = 'unix:enclave.sock'";

/// Puts a new enclave at the socket. The last one can no longer be reached.
fn start_enclave(net: &Net) {
    let path = net.home.path().join("enclave.sock");
    let _ = fs::remove_file(&path);
    let listener = server::listen(&path).unwrap();
    thread::spawn(move || server::serve(platform(), listener.incoming()));
}

/// One node, which its watcher registered at block -9, and which then staked.
fn registered() -> Net {
    let mut net = Net::new(Protocol::CommitReveal.with_nodes(0).attested(Root::Test));
    start_enclave(&net);
    net.watch(1, SETTINGS);
    net.run_to(0, -5);
    net.suite().stake(1, 10 * PENALTY).unwrap();
    net
}

#[test]
fn it_registers_once_and_reveals_in_the_block_after_the_enclave_opens() {
    let mut net = registered();
    net.break_feed("stale");
    net.run_to(2, -1);
    assert_eq!(net.heights_of("register_enclave"), [-9]);
    assert_eq!(net.heights_of("commit"), [0, 12]);
    assert_eq!(net.heights_of("reveal"), [4, 16]);
    assert_eq!(net.suite().alerted_rounds(), [0]);
    assert!(net.watchers[&1].health().report().healthy);
}

#[test]
fn a_commit_in_the_last_block_is_revealed_by_a_restarted_watcher() {
    let mut net = registered();
    net.chain().is_congested = true;
    net.run_to(0, 1);
    net.chain().is_congested = false;
    net.run_to(0, 3);
    net.kill(1);
    net.watch(1, SETTINGS);
    net.run_to(1, -1);
    assert_eq!(
        (net.heights_of("commit"), net.heights_of("reveal")),
        (vec![2], vec![6])
    );
}

#[test]
fn an_enclave_that_restarts_loses_one_reveal_and_is_registered_again() {
    let mut net = registered();
    net.run_to(0, 1);
    let checkpoint = net.chain().headers.checkpoint(START).unwrap();
    net.suite()
        .send(&owner(), &ExecuteMsg::MoveCheckpoint { checkpoint })
        .unwrap();
    start_enclave(&net);
    net.run_to(0, 5);
    assert!(
        net.problem(1, Concern::Duty)
            .unwrap()
            .contains("a restart loses")
    );
    net.run_to(2, -1);
    assert_eq!(net.heights_of("register_enclave"), [-9, 2]);
    assert_eq!(net.heights_of("reveal"), [16]);
}

#[test]
fn a_lost_seal_that_was_never_published_is_made_again() {
    let mut net = registered();
    net.run_to(0, -1);
    net.step();
    net.chain().mempool.clear();
    net.mine();
    start_enclave(&net);
    net.run_to(1, -1);
    assert_eq!(
        (net.heights_of("commit"), net.heights_of("reveal")),
        (vec![1], vec![5])
    );
}

#[test]
fn an_enclave_out_of_reach_shows_in_health() {
    let mut net = registered();
    fs::remove_file(net.home.path().join("enclave.sock")).unwrap();
    net.step();
    assert!(
        net.problem(1, Concern::Enclave)
            .unwrap()
            .contains("cannot reach")
    );
}

#[test]
fn the_config_must_agree_with_the_contract_about_enclaves() {
    let refused = registered().try_watch(2, node(2), FROM_CHAIN);
    assert!(matches!(refused, Err(WatchError::EnclaveMissing)));
    let refused = Net::new(Protocol::CommitReveal.with_nodes(1)).try_watch(1, node(1), SETTINGS);
    assert!(matches!(refused, Err(WatchError::EnclaveUnused)));
}

#[test]
fn a_new_enclave_is_registered_though_the_due_fail_safe_aborts() {
    for hides in [false, true] {
        let mut net = registered();
        net.kill(1);
        let address = net.suite().subscribe().address;
        net.chain().aborter = Some(Aborter { address, hides });
        net.chain().simulates_any_message = true;
        net.run_to(0, 9);
        start_enclave(&net);
        net.watch(1, &format!("{SETTINGS}\nsettle = false"));
        net.run_to(1, -1);
        net.step();
        assert_eq!(net.problem(1, Concern::Enclave), None);
    }
}
