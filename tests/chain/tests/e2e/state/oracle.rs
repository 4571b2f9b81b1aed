//! Injective's own oracle module, against RedStone's signers.

use std::time::Duration;

use cosmwasm_std::to_hex;
use lookout_chain_tests::{Gateway, Oracle, Plan, chain};
use serde_json::{Value, json};

use super::{PENALTIES, Validator, healthy, penalties_paid, timing, wait_for_problem};

const PRICE: &str = "2000";
const SLOT_BLOCKS: u64 = 6;

fn wrong_price(oracle: &Oracle) -> String {
    let (key, signers) = (to_hex(oracle.key()), Gateway::signers());
    format!(
        r#"
        [[conditions]]
        name = "wrong-price"
        alert_if = "abs(posted - signed) > signed * 0.02"
        read.posted = {{ store = "oracle", key = "{key}", fields = [1], decimals = 18 }}
        read.signed = {{ redstone = "ETH" }}

        [redstone]
        signers = {signers:?}
        threshold = 3
        interval_seconds = 2
        delay_seconds = 3
        "#
    )
}

fn gateway() -> (Gateway, Value) {
    let gateway = Gateway::start("ETH", Duration::from_secs(2), PRICE);
    let evidence = json!({ "source": "redstone", "url": gateway.url(), "interval_ms": 500 });
    (gateway, json!({ "watch": { "evidence": evidence } }))
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_last_slot_alerts_on_a_wrong_price_that_is_posted_again_in_every_block() {
    let [operator, nodes @ ..] = chain().accounts::<5>();
    let (oracle, (gateway, settings)) = (Oracle::new(PRICE), gateway());
    let rules = json!({ "slot_blocks": SLOT_BLOCKS, "order": "rotating" });
    let plan = Plan::new("sequential", rules).with(json!({ "params": { "max_nodes": 4 } }));
    let (_, deployment) =
        Validator::deploy((plan, operator), chain(), &wrong_price(&oracle), timing());
    let reposting = oracle.repost("1000");
    nodes.iter().for_each(|it| deployment.stake(it, PENALTIES));

    // Whoever leads one round is last in the next. Its watcher starts once the first slot is over.
    let round = deployment.current_round() + 2;
    let last = usize::try_from(round % 4).unwrap();
    chain().wait_for_height(deployment.opening_height(round) + SLOT_BLOCKS);
    let _watcher = deployment.watch_with(&nodes[last], settings);

    let alert = deployment.wait_for_alert();
    let (_, posts) = reposting.stop();
    assert_eq!(alert.round, round + 1);
    assert!(alert.height >= deployment.opening_height(round + 1) + 3 * SLOT_BLOCKS);
    let paid = [0, 1, 2, 3].map(|index| u128::from(index != last));
    assert_eq!(penalties_paid(&deployment, &nodes), paid);
    assert!(
        posts.last() >= alert.height && posts.share() > 0.8,
        "{posts:?}"
    );

    let (first, last) = (posts.first(), posts.first() + 3);
    let [from, to] = [first - 2, last].map(|height| height.to_string());
    let flags = ["--from", &from, "--to", &to, "--gateway", &gateway.url()];
    let replay = ["condition", "replay", "deploy.toml", "--json"];
    let replay = (deployment.operator).attempt(&[&replay[..], &flags].concat());
    let report: Value = serde_json::from_str(&replay.stdout).unwrap();
    let held = json!([{ "from": first, "to": last, "problems": [] }]);
    assert_eq!(report["conditions"][0]["held"], held, "{replay:?}");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_right_price_is_no_incident_and_a_missing_package_is_unhealthy() {
    let [operator, node] = chain().accounts();
    let (oracle, (gateway, settings)) = (Oracle::new(PRICE), gateway());
    let (_, deployment) = Validator::deploy(
        (Plan::always_open(), operator),
        chain(),
        &wrong_price(&oracle),
        timing(),
    );
    deployment.stake(&node, PENALTIES);
    let mut watcher = healthy(deployment.watch_with(&node, settings));

    gateway.withhold(2);
    wait_for_problem(&mut watcher, "conditions", &Gateway::signers()[1][2..]);
    gateway.restore(2);

    let _watcher = healthy(watcher);
    deployment.pass_rounds(1);
    assert!(deployment.proven().is_empty());
}
