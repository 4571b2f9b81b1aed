//! An endpoint that lies or stalls, beside a sound one.

use lookout_node::watch::Concern;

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
