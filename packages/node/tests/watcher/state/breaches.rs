//! Which breach is alerted on, and when.

use cosmwasm_std::Binary;
use lookout_api::validator::Onset;
use lookout_node::watch::Concern;
use lookout_state_validator::evidence::Evidence;
use lookout_tests::{Protocol, account, balance_floor};

use super::scene::{DRAINED, FULL, OTHER, OWN, Plan, Scene, floor, vault_key};

#[test]
fn a_sound_chain_is_healthy_and_costs_nothing() {
    for chain in [OWN, OTHER] {
        let mut scene = Plan::new().on(chain).build();
        scene.watch(1);
        scene.run_to(1012);
        scene.assert_healthy();
        assert_eq!(scene.warning(), None);
        assert!(scene.net.chain().included.is_empty());
        assert!(scene.net.chain().other_included.is_empty());
        let found = scene.inspect();
        assert_eq!((found.problems, found.evidence), (vec![], None));
    }
}

#[test]
fn the_earliest_proof_is_sent_while_a_breach_lasts() {
    for protocol in Protocol::CONTRACTS {
        let mut scene = Plan::new().nodes(protocol, 2).build();
        (1..=2).for_each(|number| scene.watch(number));
        scene.set("a", DRAINED);
        scene.run_to(1009);
        assert_eq!(scene.alerts(), ["a:900 in 0"], "{protocol:?}");
        assert_eq!(scene.onsets(), [Onset::Height(991)], "{protocol:?}");
        assert!(scene.inspect().evidence.is_some());
    }
}

#[test]
fn a_breach_of_one_block_is_alerted_on_in_the_first_round_that_it_has_given_notice_of() {
    for (header, alert) in [(995, "a:900 in 0"), (996, "a:900 in 1")] {
        let mut scene = Plan::new().build();
        scene.watch(1);
        scene.run_to(header - 1);
        scene.dip("a");
        scene.run_to(1021);
        assert_eq!(scene.alerts(), [alert]);
        scene.assert_healthy();
    }
}

#[test]
fn a_lasting_violation_pays_once_a_period() {
    let mut scene = Plan::new().period(30).build();
    scene.watch(1);
    scene.set("a", DRAINED);
    scene.run_to(1075);
    assert_eq!(scene.alerts(), ["a:990 in 0", "a:1020 in 3", "a:1050 in 6"]);
    assert_eq!(scene.net.heights_of("alert"), [0, 30, 60]);
}

fn with_two_vaults() -> Plan {
    Plan::new().conditions(vec![floor("a"), floor("b")])
}

#[test]
fn a_value_that_is_no_number_is_named_and_mutes_no_other_condition() {
    let mut scene = with_two_vaults().build();
    scene.watch(1);
    scene.set("a", "plenty");
    scene.set("b", DRAINED);
    scene.run_to(1001);
    assert_eq!(scene.alerts(), ["b:900 in 0"]);
    scene.expect_problem(Concern::Conditions, "condition a");
    scene.set("a", FULL);
    scene.run_to(1002);
    scene.assert_healthy();
}

#[test]
fn a_reading_that_the_endpoint_withholds_is_named_and_mutes_no_other_condition() {
    let mut scene = with_two_vaults().build();
    scene.endpoint.faults().withheld = Some(vault_key("a"));
    scene.watch(1);
    scene.set("b", DRAINED);
    scene.run_to(1001);
    assert_eq!(scene.alerts(), ["b:900 in 0"]);
    scene.expect_problem(Concern::Scan, "`held` cannot be read");
}

#[test]
fn of_two_unpaid_breaches_the_older_is_sent_unless_it_is_about_to_lapse() {
    // With 60 s, the evidence of header 991 lapses at 1053, as round 5's window closes.
    for (max_age, alert) in [(300, "a:900 in 5"), (60, "b:1000 in 5")] {
        let mut scene = with_two_vaults().max_age(max_age).build();
        scene.dip("a");
        scene.skip_to(1039);
        scene.dip("b");
        scene.skip_to(1047);
        scene.watch(1);
        scene.run_to(1051);
        assert_eq!(scene.alerts(), [alert]);
    }
}

#[test]
fn a_breach_that_is_about_to_lapse_is_sent_if_there_is_no_other() {
    let mut scene = Plan::new().max_age(60).build();
    scene.dip("a");
    scene.skip_to(1047);
    scene.watch(1);
    scene.run_to(1051);
    assert_eq!(scene.alerts(), ["a:900 in 5"]);
}

/// Four conditions on vault `a` hold from header 991 up to `last`, with a new id each every 5 s. There is
/// a fifth, on vault `b`.
fn with_a_backlog(last: u64) -> Scene {
    let on_a = ["p", "q", "r", "s"].map(|name| balance_floor(name, &account("a"), FULL));
    let conditions = on_a.into_iter().chain([floor("b")]).collect();
    let mut scene = Plan::new().conditions(conditions).period(5).build();
    scene.set("a", DRAINED);
    scene.skip_to(last);
    scene.set("a", FULL);
    scene
}

#[test]
fn with_20_or_36_ids_held_each_round_pays_one_of_the_oldest() {
    for (last, round) in [(1014, 2), (1034, 4)] {
        let mut scene = with_a_backlog(last);
        scene.skip_to(last + 4);
        scene.watch(1);
        scene.run_to(last + 16);
        let [(first, one), (second, other)] = &scene.incidents()[..] else {
            panic!("{:?}", scene.alerts());
        };
        assert_eq!([*first, *second], [round, round + 1]);
        assert!(one.id != other.id && one.id.ends_with(":990") && other.id.ends_with(":990"));
        scene.assert_healthy();
    }
}

/// The condition of each report that a guardian has taken.
fn reported(scene: &mut Scene) -> Vec<u8> {
    let chain = scene.net.chain();
    let taken = chain.other_included.iter().filter(|(.., is_ok)| *is_ok);
    let evidence = taken.filter_map(|(_, tx, _)| tx.msg.1["report"]["evidence"].as_str());
    let condition = |text| match Evidence::decode(&Binary::from_base64(text).unwrap()) {
        Some(Evidence::Breach(breach)) => breach.condition,
        other => panic!("{other:?} is no breach"),
    };
    evidence.map(condition).collect()
}

#[test]
fn with_20_or_36_ids_held_a_new_one_is_the_next_to_be_reported() {
    for last in [1014, 1034] {
        let mut scene = with_a_backlog(last);
        let target = scene.guard();
        scene.watch(1);
        scene.run_to(last + 1);
        assert!(!scene.net.suite().pauses(&target).is_empty());
        scene.dip("b");
        let before = reported(&mut scene).len();
        scene.run_to(last + 3);
        assert_eq!(reported(&mut scene).get(before), Some(&4));
    }
}
