//! What would keep a watcher from proving a breach, or let others prove a false one.

use lookout_condition::{Comparison, Condition, Reading, Source, Step, Term, Test};
use lookout_node::watch::{Concern, WatchError};
use lookout_state_validator::msg::ExecuteMsg;
use lookout_tests::{Protocol, account, contract_key, node};
use serde_json::json;

use super::rpc::{Conduct, serve, watched_chain};
use super::scene::{
    CHECKPOINT, DRAINED, FULL, MAX_EVIDENCE_BYTES, OTHER, OWN, Plan, Scene, assert_says, forged_at,
    route,
};
use crate::net::{FROM_CHAIN, Net};

const FALSE_CHECKPOINT: &str = "checkpoint, block 980, differs from the endpoint's";

fn with_a_false_checkpoint() -> Scene {
    let mut plan = Plan::new().short_trust();
    plan.is_checkpoint_false = true;
    plan.build()
}

#[test]
fn a_false_checkpoint_is_unhealthy() {
    let mut scene = with_a_false_checkpoint();
    assert_says(scene.inspect().problems, FALSE_CHECKPOINT);
    scene.watch(1);
    scene.expect_problem(Concern::LightClient, FALSE_CHECKPOINT);
}

#[test]
fn a_false_checkpoint_that_leads_on_to_true_anchors_is_unhealthy() {
    let mut scene = with_a_false_checkpoint();
    scene.skip_to(1100);
    let checkpoint = forged_at(CHECKPOINT).light_block(CHECKPOINT).unwrap();
    scene.advance(&route(&[checkpoint, scene.block(1000), scene.block(1100)]));
    assert_says(scene.inspect().problems, FALSE_CHECKPOINT);
    scene.watch(1);
    scene.expect_problem(Concern::LightClient, FALSE_CHECKPOINT);
}

#[test]
fn a_false_anchor_behind_many_true_ones_fails_an_inspection() {
    let mut scene = with_a_false_checkpoint();
    scene.skip_to(1150);
    let checkpoint = forged_at(CHECKPOINT).light_block(CHECKPOINT).unwrap();
    let mut blocks = Vec::from_iter((1020..1150).map(|height| scene.block(height)));
    blocks.push(forged_at(1150).light_block(1150).unwrap());
    for block in blocks {
        scene.advance(&route(&[checkpoint.clone(), block]));
    }
    // The checkpoint has expired, and the endpoint has pruned it.
    scene.skip_to(1170);
    scene.endpoint.faults().lowest_header = 990;
    assert_says(scene.inspect().problems, "anchor 131, block 1150, differs");
}

#[test]
fn a_checkpoint_that_the_endpoint_lacks_warns_a_watcher_and_fails_an_inspection() {
    let mut scene = Plan::new().max_age(60).build();
    scene.skip_to(1060);
    scene.endpoint.faults().lowest_header = 985;
    scene.watch(1);
    scene.net.step();
    scene.assert_healthy();
    assert_says(scene.warning(), "the endpoint lacks block 980");
    assert_says(scene.inspect().problems, "the endpoint lacks block 980");
}

#[test]
fn a_frozen_client_is_unhealthy_and_still_proves_earlier_blocks() {
    let mut scene = Plan::new().build();
    scene.dip("a");
    scene.skip_to(993);
    let blocks = [scene.block(993), forged_at(993).light_block(993).unwrap()];
    let [first, second] = blocks.map(|it| route(&[scene.block(CHECKPOINT), it]).encode());
    scene.send(&ExecuteMsg::Freeze { first, second });
    scene.watch(1);
    scene.expect_problem(Concern::LightClient, "proves no block from 993 on");
    assert_says(scene.inspect().problems, "frozen");
    scene.run_to(1011);
    let frozen = format!("{} in 0", lookout_condition::FROZEN_ID);
    assert_eq!(scene.alerts(), [&frozen, "a:900 in 1"]);
}

#[test]
fn an_expired_client_is_unhealthy_and_nothing_is_sent_to_it() {
    let mut scene = Plan::new().short_trust().build();
    scene.skip_to(CHECKPOINT + 180);
    scene.dip("a");
    assert_says(scene.inspect().problems, "the light client has expired");
    scene.watch(1);
    scene.run_to(1172);
    scene.expect_problem(Concern::LightClient, "the light client has expired");
    scene.expect_problem(Concern::Conditions, "a:1100 holds under header 1161");
    assert!(scene.net.chain().included.is_empty());
    assert!(scene.net.chain().other_included.is_empty());
}

/// That any of these contracts' `held` is low.
fn any_low(contracts: &[&str]) -> Scene {
    let reading = |name: &&str| {
        let (contract, item) = (account(name).into(), "state".into());
        let path = vec![Step::Key("held".into())];
        Reading::new(
            *name,
            Source::Item {
                contract,
                item,
                path,
            },
        )
    };
    let is_low = |name: &&str| Test::Compare {
        left: Term::Reading(name.to_string()),
        is: Comparison::Less,
        right: Term::Constant(FULL.to_string()),
    };
    let mut tests = Vec::from_iter(contracts.iter().map(is_low));
    let test = if tests.len() == 1 {
        tests.remove(0)
    } else {
        Test::Any(tests)
    };
    let condition = Condition::new("low", test, contracts.iter().map(reading).collect());
    Plan::new().conditions(vec![condition]).build()
}

fn save(scene: &mut Scene, contract: &str, held: u128, memo_bytes: usize) {
    let state = json!({"held": held.to_string(), "memo": "m".repeat(memo_bytes)});
    scene.store("wasm", contract_key(&account(contract), b"state"), state);
}

#[test]
fn evidence_that_would_be_too_large_is_unhealthy_before_any_breach() {
    let mut scene = any_low(&["x"]);
    scene.watch(1);
    save(&mut scene, "x", FULL, MAX_EVIDENCE_BYTES);
    scene.run_to(991);
    scene.expect_problem(Concern::Conditions, "and the protocol at most 4096");
    assert_says(
        scene.inspect().problems,
        "condition low: its evidence takes",
    );
    save(&mut scene, "x", FULL, 0);
    scene.run_to(992);
    scene.assert_healthy();
}

#[test]
fn a_breach_whose_evidence_is_too_large_stays_unhealthy_and_is_not_sent() {
    let mut scene = any_low(&["x"]);
    scene.watch(1);
    save(&mut scene, "x", DRAINED, MAX_EVIDENCE_BYTES);
    scene.run_to(991);
    save(&mut scene, "x", FULL, 0);
    scene.run_to(1002);
    let words = "low:900 holds under header 991, and cannot be proven: its evidence takes";
    scene.expect_problem(Concern::Conditions, words);
    assert!(scene.net.chain().included.is_empty());
}

#[test]
fn an_inflated_value_cannot_mute_the_other_side_of_an_or() {
    for (inflated, other) in [("x", "y"), ("y", "x")] {
        for held in [FULL, DRAINED] {
            let mut scene = any_low(&["x", "y"]);
            scene.watch(1);
            save(&mut scene, inflated, held, MAX_EVIDENCE_BYTES);
            save(&mut scene, other, DRAINED, 0);
            scene.run_to(1001);
            assert_eq!(scene.alerts(), ["low:900 in 0"]);
            assert_eq!(scene.first_breach().proofs.iter().flatten().count(), 1);
        }
    }
}

fn start(net: &mut Net) -> Result<(), WatchError> {
    net.try_watch(1, node(1), FROM_CHAIN)
}

#[test]
fn another_chain_needs_a_watched_chain_of_its_id() {
    let mut scene = Plan::new().on(OTHER).build();
    scene.net.chain().archives.clear();
    let urls = [serve(&scene.endpoint, OTHER, Conduct::Sound)];
    for table in [None, Some(watched_chain(OWN, &urls, 60_000))] {
        scene.net.options.watched_chain = table;
        let error = start(&mut scene.net).unwrap_err();
        assert!(matches!(&error, WatchError::WatchedChainMissing { watched } if watched == OTHER));
        assert_says([error.to_string()], "[watched_chain]");
    }
    scene.net.options.watched_chain = Some(watched_chain(OTHER, &urls, 60_000));
    start(&mut scene.net).unwrap();
    scene.net.step();
    scene.assert_healthy();
}

#[test]
fn a_watched_chain_whose_endpoint_is_on_another_is_unhealthy() {
    let mut scene = Plan::new().on(OTHER).build();
    let urls = [serve(&scene.endpoint, "third-1", Conduct::Sound)];
    scene.net.options.watched_chain = Some(watched_chain(OTHER, &urls, 60_000));
    scene.watch(1);
    scene.expect_problem(Concern::Scan, "it is on the chain third-1, not other-1");
}

#[test]
fn a_watched_chain_is_refused_with_another_kind_of_validator() {
    let urls = [serve(&Plan::new().build().endpoint, OWN, Conduct::Sound)];
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.options.watched_chain = Some(watched_chain(OWN, &urls, 60_000));
    assert!(matches!(
        start(&mut net),
        Err(WatchError::WatchedChainUnused)
    ));
}

#[test]
fn a_watcher_without_a_seat_warns_of_an_unpaid_breach_until_it_has_lapsed() {
    let plan = Plan::new().on(OTHER).nodes(Protocol::CommitReveal, 1);
    let mut scene = plan.max_age(60).build();
    let warning = |scene: &Scene| {
        let mut report = scene.net.watchers[&2].health().report();
        report.warnings.remove(&Concern::Conditions)
    };
    scene.watch(2);
    scene.run_to(992);
    assert_eq!(warning(&scene), None);
    scene.dip("a");
    scene.skip_to(1050);
    scene.net.step();
    assert_says(warning(&scene), "a:900 has raised no alert");
    scene.skip_to(1060);
    scene.net.step();
    assert_eq!(warning(&scene), None);
}

#[test]
fn a_breach_whose_votes_straddle_an_onset_step_is_warned_of_until_it_lapses() {
    // A step is 2 s. On the own chain the onset is a height, which no choice of votes changes.
    for (chain, delays, is_straddled) in [
        (OTHER, [1, 3, 3, 3], true),
        (OTHER, [1, 1, 2, 3], false),
        (OTHER, [3, 3, 4, 4], false),
        (OWN, [1, 3, 3, 3], false),
    ] {
        let mut scene = Plan::new().on(chain).max_age(60).build();
        scene.set("a", DRAINED);
        let breach = scene.net.height() + 1;
        scene.skip_to(breach);
        scene.set("a", FULL);
        let header = scene.endpoint.past().chain.height();
        scene.endpoint.past().delay_votes(header, delays);
        scene.watch(1);
        let mut warning_after = |blocks| {
            scene.run_to(breach + blocks);
            let mut report = scene.net.watchers[&1].health().report();
            report.warnings.remove(&Concern::Scan)
        };
        match warning_after(2) {
            warning if is_straddled => assert_says(warning, &format!("header {header}, whose")),
            warning => assert_eq!(warning, None, "{chain} {delays:?}"),
        }
        assert_eq!(warning_after(64).is_some(), is_straddled);
        assert_eq!(warning_after(65), None);
    }
}
