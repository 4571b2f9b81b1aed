//! An endpoint that lies or stalls, beside a sound one.

use cosmwasm_std::{HexBinary, Timestamp};
use lookout_node::watch::Concern;
use lookout_state_validator::response::ClientResponse;
use serde_json::json;

use super::rpc::{Conduct, serve, watched_chain};
use super::scene::{OTHER, OWN, Plan, Scene};

/// A breach under header 991 counts in round 0 on the own chain. On another its onset is the time 993,
/// and five blocks of notice may take ten seconds.
const FIRST_ALERTS: [(&str, &str); 2] = [(OWN, "a:900 in 0"), (OTHER, "a:900 in 1")];

/// The first of the endpoints leads.
fn behind(chain: &'static str, conducts: &[Conduct], timeout_ms: u64) -> Scene {
    let mut scene = Plan::new().on(chain).build();
    let urls = Vec::from_iter(conducts.iter().map(|it| serve(&scene.endpoint, chain, *it)));
    scene.net.options.watched_chain = Some(watched_chain(chain, &urls, timeout_ms));
    scene
}

fn cannot_hide_a_breach(conduct: Conduct) {
    for (chain, alert) in FIRST_ALERTS {
        let mut scene = behind(chain, &[conduct, Conduct::Sound], 60_000);
        scene.watch(1);
        scene.dip("a");
        scene.run_to(1010);
        assert_eq!(scene.alerts(), [alert], "{chain}");
        // Nothing tells which of two checkpoints is true, so other headers show as a dispute about it.
        let mut problems = scene.net.watchers[&1].health().report().problems;
        let is_disputed = problems.remove(&Concern::LightClient).is_some();
        let forges_headers = matches!(conduct, Conduct::AltersHeaders | Conduct::SignsHeaders);
        assert!(forges_headers || !is_disputed, "{chain}");
        assert!(problems.is_empty(), "{chain}: {problems:?}");
    }
}

#[test]
fn forged_values_cannot_hide_a_breach() {
    cannot_hide_a_breach(Conduct::ForgesValues);
}

#[test]
fn altered_headers_cannot_hide_a_breach() {
    cannot_hide_a_breach(Conduct::AltersHeaders);
}

#[test]
fn headers_of_other_validators_cannot_hide_a_breach() {
    cannot_hide_a_breach(Conduct::SignsHeaders);
}

#[test]
fn a_height_that_is_too_low_cannot_hide_a_breach() {
    cannot_hide_a_breach(Conduct::ClaimsHeight(985));
}

#[test]
fn a_height_that_is_too_high_cannot_hide_a_breach() {
    cannot_hide_a_breach(Conduct::ClaimsHeight(9_000_000));
}

/// A step waits for the stalled request to time out, so there are few.
#[test]
fn an_endpoint_that_stalls_cannot_hide_a_breach() {
    for ((chain, alert), start) in FIRST_ALERTS.into_iter().zip([1000, 1010]) {
        let mut scene = behind(chain, &[Conduct::Stalls, Conduct::Sound], 1_000);
        scene.dip("a");
        scene.skip_to(start - 1);
        scene.watch(1);
        scene.net.step_until(|net| !net.chain().mempool.is_empty());
        scene.skip_to(start);
        assert_eq!(scene.alerts(), [alert], "{chain}");
    }
}

#[test]
fn a_forger_alone_is_unhealthy() {
    for conduct in [
        Conduct::ForgesValues,
        Conduct::AltersHeaders,
        Conduct::SignsHeaders,
    ] {
        let mut scene = behind(OWN, &[conduct], 60_000);
        scene.dip("a");
        scene.skip_to(998);
        scene.watch(1);
        (scene.net).step_until(|net| net.problem(1, Concern::Scan).is_some());
        scene.run_to(1000);
        assert!(scene.net.chain().included.is_empty(), "{conduct:?}");
        assert!(scene.net.chain().other_included.is_empty(), "{conduct:?}");
    }
}

/// With a proof in hand, the watcher is lied to about the light client from two blocks before the window.
fn cannot_take_a_proof_away(lie: impl FnOnce(&mut ClientResponse, &Scene)) {
    let mut scene = Plan::new().build();
    scene.watch(1);
    scene.dip("a");
    scene.run_to(997);
    let mut client = scene.client();
    lie(&mut client, &scene);
    scene.net.chain().forged_client = Some(json!(client));
    scene.run_to(1001);
    assert_eq!(scene.alerts(), ["a:900 in 0"]);
}

#[test]
fn a_false_clock_cannot_take_a_proof_away() {
    cannot_take_a_proof_away(|client, _| client.time = Timestamp::from_seconds(900_000));
}

#[test]
fn a_true_block_that_is_no_anchor_cannot_take_a_proof_away() {
    cannot_take_a_proof_away(|client, scene| {
        let hash = HexBinary::from(scene.block(985).signed_header.header.hash().as_bytes());
        let latest = &mut client.latest;
        (latest.height, latest.time, latest.hash) = (985, Timestamp::from_seconds(985), hash);
    });
}

#[test]
fn an_endpoint_of_the_own_chain_that_is_a_block_behind_is_still_read() {
    let mut scene = Plan::new().build();
    scene.dip("a");
    scene.endpoint.faults().stuck_at = Some(990);
    scene.watch(1);
    for height in 992..=1001 {
        scene.skip_to(height);
        scene.endpoint.faults().stuck_at = Some(height - 1);
        scene.net.step();
    }
    assert_eq!(scene.alerts(), ["a:900 in 0"]);
    scene.assert_healthy();
}
