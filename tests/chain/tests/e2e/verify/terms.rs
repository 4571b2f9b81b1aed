//! Admins, code, feeds, and terms that cannot work.

use std::fs;

use lookout_chain_tests::{Account, Guardian, Market, Plan, chain, wait_until, wasm};
use lookout_node::chain::Msg;
use serde_json::{Value, json};

use super::{Report, band, write_checksums};

pub const CARELESS: &[&str] = &[
    "protocol_admin",
    "validator_admin",
    "feed_admin",
    "unknown_denom",
    "open_entry",
    "too_few_nodes",
    "short_pool",
    "block_time_impossible",
    "window_crowded",
    "window_too_short",
    "evidence_too_large",
    "pyth_feed",
    "feed_stale",
    "no_subscriber",
];
pub const BROKEN_FEED: &[&str] = &["feed_unreadable"];
pub const HASTY: &[&str] = &["block_time_low"];
pub const ENDLESS: &[&str] = &["slow_alarm", "late_start", "slow_guardian", "long_lockup"];
pub const OLD_CODE: &[&str] = &[
    "protocol_admin",
    "validator_admin",
    "subscriber_admin",
    "old_protocol",
    "old_validator",
    "late_slots",
    "evidence_never_counts",
    "grace_outlasts_evidence",
    "action_never_runs",
];
pub const OTHER_CODE: &[&str] = &["unknown_code", "wrong_code"];
pub const PAST_CODE: &[&str] = &["unknown_past_code"];

/// It was last updated at Unix time 1000, and its creator is its admin.
fn stale_feed(creator: &Account) -> String {
    let instantiate = Msg::Instantiate {
        code_id: chain().code_id("demo-feed"),
        label: "feed".into(),
        admin: Some(creator.address.clone()),
        msg: br#"{"price": "100"}"#.into(),
        funds: vec![],
    };
    let receipt = creator.sender().send(&[instantiate]).unwrap();
    let feed = receipt.contract_address().unwrap();
    let update = json!({ "set_price": { "price": "100", "updated_at": 1000 } });
    creator.execute(&feed, &update);
    feed
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn careless_terms_raise_a_finding_each() {
    let [operator, publisher] = chain().accounts();
    let feed = stale_feed(&publisher);
    let pyth = json!({ "pyth": { "address": feed, "id": "ab".repeat(32) } });
    let plan = Plan::new("lockstep", json!({ "period_blocks": 24 })).with(json!({
        "migration_admin": operator.address,
        "protocol": { "pool": 0 },
        "params": { "denom": "INJ", "max_nodes": 50, "max_block_time_ms": 2, "max_evidence_bytes": 9 },
        "validator": {
            "code_id": chain().code_id("stale-feed"),
            "msg": { "feed": pyth, "max_age_seconds": 3600 },
        },
    }));
    let deployment = plan.forced().deploy(operator);
    let (operator, contract) = (&deployment.operator, &deployment.contract);

    let report = Report::of(operator, contract, &[]);
    report.assert_raises(&[CARELESS]);
    assert_eq!(report.blamed("feed_admin"), [&feed]);
    assert_eq!(report.json["contracts"][0]["admin"], operator.address);
    assert_eq!(report.json["contracts"][2]["admin"], publisher.address);

    let replace = Msg::Migrate {
        contract: feed.clone(),
        code_id: chain().code_id("probe"),
        msg: br#"{"entries": []}"#.into(),
    };
    publisher.sender().send(&[replace]).unwrap();
    // No contract has that address, and the queries that fail for it hide nothing else.
    let report = Report::of(operator, contract, &["--payroll", &publisher.address]);
    report.assert_says("unchecked", "the admin of the payroll");
    report.assert_says("findings", &format!("at {feed}: the chain refused"));
    let mut expected = [CARELESS, BROKEN_FEED].concat();
    expected.retain(|code| *code != "feed_stale");
    assert_eq!(report.codes(), expected.into_iter().collect());
}

/// The chain's pace may change between the measuring and the check, and then it tries again.
#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_block_time_a_little_under_the_chains_is_found() {
    wait_until("a steady pace", || {
        let [operator] = chain().accounts();
        let usual = chain().rpc.usual_block_time().unwrap().unwrap();
        let params = json!({ "max_block_time_ms": (usual * 7 / 10).as_millis() as u64 });
        let plan = Plan::lockstep().with(json!({ "params": params }));
        let deployment = plan.forced().deploy(operator);
        let report = Report::of(&deployment.operator, &deployment.contract, &[]);
        HASTY.iter().all(|code| report.codes().contains(code))
    });
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn waits_that_amount_to_never_are_found_and_not_refused() {
    let ([operator, other], never) = (chain().accounts(), 4_000_000_000u32);
    let plan = Plan::lockstep().with(json!({
        "protocol": { "start_height": never },
        "params": { "notice_blocks": never, "unbonding_rounds": never },
    }));
    let (deployment, market) = (plan.deploy(operator), Market::new(&other));
    let guardian = Guardian::new(&deployment, vec![market.pause("stop")], |terms| {
        terms.grace_blocks = Some(never);
    });
    market.set_pauser(&guardian.subscribe(&deployment).address);

    let report = Report::of(&other, &deployment.contract, &[]);
    report.assert_raises(&[ENDLESS]);
    report.assert_says("nodes", "opens 4000000000 blocks after it");
}

/// Stores today's code with 0.1.0 in place of its version, which also changes its checksum.
fn relabelled(creator: &Account, name: &str) -> u64 {
    let (mut wasm, version) = (fs::read(wasm(name)).unwrap(), env!("CARGO_PKG_VERSION"));
    for at in 0..wasm.len() {
        if wasm[at..].starts_with(version.as_bytes()) {
            wasm[at..][..version.len()].copy_from_slice(b"0.1.0");
        }
    }
    let receipt = creator.sender().send(&[Msg::Store { wasm }]).unwrap();
    receipt.code_id().unwrap()
}

fn deviation(feed: &str) -> Value {
    json!({
        "feed": band(feed, "BTC"),
        "report_feed": "ETH/BTC",
        "signers": [format!("0x{}", "11".repeat(20))],
        "threshold": 1,
        "max_deviation_bps": 250,
        "max_report_age_seconds": 5,
    })
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn old_code_is_found_by_its_version_and_other_code_by_its_checksum() {
    let [operator, publisher] = chain().accounts();
    let feed = publisher.instantiate("demo-feed", &json!({ "price": "100" }));
    let market = Market::new(&publisher);
    let pause = json!({
        "name": "stop", "id_prefix": "stale", "contract": market.address, "msg": { "pause": {} },
    });
    let rules = json!({ "slot_blocks": 6, "order": "rotating" });
    let plan = Plan::new("sequential", rules).with(json!({
        "migration_admin": operator.address,
        "protocol": { "code_id": relabelled(&operator, "sequential") },
        "validator": { "code_id": relabelled(&operator, "price-deviation"), "msg": deviation(&feed) },
        "guardian": { "code_id": chain().code_id("guardian"), "grace_blocks": 5, "actions": [pause] },
    }));
    let deployment = plan.forced().deploy(operator);
    let (operator, contract) = (&deployment.operator, &deployment.contract);
    let guardian = &operator.run(&["status"])["subscribers"][0]["address"];
    let guardian = guardian.as_str().unwrap();
    market.set_pauser(guardian);

    let report = Report::of(operator, contract, &[]);
    report.assert_raises(&[OLD_CODE]);
    report.assert_says("watches", "more than 2.50% from RedStone's ETH/BTC");

    let sums = write_checksums(operator, &["sequential", "price-deviation", "guardian"]);
    let sums = sums.replace("guardian.wasm", "payroll.wasm");
    fs::write(operator.path("checksums.txt"), sums).unwrap();
    let report = Report::of(operator, contract, &["--checksums", "checksums.txt"]);
    report.assert_raises(&[OLD_CODE, OTHER_CODE]);
    let validator = &deployment.config.params.validator;
    assert_eq!(report.blamed("unknown_code"), [contract, validator]);
    assert_eq!(report.blamed("wrong_code"), [guardian]);

    let upgrade = Msg::Migrate {
        contract: contract.clone(),
        code_id: chain().code_id("sequential"),
        msg: b"{}".into(),
    };
    operator.sender().send(&[upgrade]).unwrap();
    let report = Report::of(operator, contract, &["--checksums", "checksums.txt"]);
    assert_eq!(report.blamed("unknown_code"), [validator]);
    assert_eq!(report.blamed(PAST_CODE[0]), [contract]);
    assert!(!report.codes().contains("old_protocol"));
    assert_eq!(
        Report::of(operator, contract, &[]).blamed(PAST_CODE[0]),
        [contract]
    );
}
