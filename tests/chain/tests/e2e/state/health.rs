//! The light client's upkeep, and what a watcher says when it could not prove a breach.

use lookout_chain_tests::{Fault, Flaky, PENALTY, Plan, Token, chain, wait_until};
use lookout_light::mock::MockChain;
use lookout_light::time_of;
use serde_json::json;

use super::{
    PENALTIES, Validator, healthy, light_block, penalties_paid, timing, timing_of, unbacked,
    wait_for_problem,
};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_keeps_the_client_fresh_beyond_its_trusting_period() {
    let [operator, nodes @ ..] = chain().accounts::<3>();
    let mut token = Token::new(chain());
    let plan = Plan::always_open().with(json!({ "params": { "max_block_time_ms": 750 } }));
    let (validator, deployment) = Validator::deploy(
        (plan, operator),
        chain(),
        &unbacked(&token),
        timing_of(20, 60),
    );
    let first_expiry = validator.client().expires_at;
    let mut watcher = deployment.watch(&nodes[0]);
    nodes.iter().for_each(|it| deployment.stake(it, PENALTIES));

    watcher.wait_to_land("advance");
    wait_until("the checkpoint to expire", || {
        validator.client().time > first_expiry
    });
    let _watcher = healthy(watcher);
    token.breach_for_one_block();

    deployment.wait_for_alert();
    assert_eq!(penalties_paid(&deployment, &nodes), [0, 1]);
    assert!(
        validator.client().anchor_count <= 6,
        "it advances more than it must"
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_made_up_checkpoint_is_unhealthy() {
    let [operator, node] = chain().accounts();
    let token = Token::new(chain());
    let height = chain().height();
    let time = time_of(light_block(chain(), height).signed_header.header.time);
    let mut imitation = MockChain::new(chain().id());
    imitation.record(height, time, [].into());
    let checkpoint = imitation.light_block(height).unwrap();
    let conditions = unbacked(&token);
    let address = Validator::by_hand(&operator, checkpoint, &conditions, timing()).address;
    let plan = Plan::lockstep().with(toml::from_str(&conditions).unwrap());
    let deployment = (plan.with(json!({ "validator": { "address": address } }))).deploy(operator);

    let mut watcher = deployment.watch(&node);

    let words = format!("checkpoint, block {height}, differs from the endpoint's");
    wait_for_problem(&mut watcher, "light_client", &words);
    let check = node.attempt(&["watch", "--config", "watch.toml", "--check"]);
    assert!(!check.success && check.stderr.contains(&words), "{check:?}");
    deployment.introduce(&node);
    let stake = node.attempt(&["stake", &PENALTY.to_string()]);
    assert!(!stake.success && stake.stderr.contains(&words), "{stake:?}");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_reading_that_cannot_be_evaluated_is_unhealthy() {
    let [operator, node] = chain().accounts();
    let conditions = unbacked(&Token::new(chain())).replace("total_supply", "symbol");
    let (_, deployment) = Validator::deploy(
        (Plan::lockstep().forced(), operator),
        chain(),
        &conditions,
        timing(),
    );

    let mut watcher = deployment.watch(&node);

    let words = "`supply` cannot be evaluated: its value, \"BACK\", is not a number";
    wait_for_problem(&mut watcher, "conditions", words);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_that_has_fallen_behind_is_unhealthy_and_catches_up_on_a_breach() {
    let [operator, nodes @ ..] = chain().accounts::<3>();
    let mut token = Token::new(chain());
    let (_, deployment) = Validator::deploy(
        (Plan::lockstep(), operator),
        chain(),
        &unbacked(&token),
        timing(),
    );
    nodes.iter().for_each(|it| deployment.stake(it, PENALTIES));
    let endpoint = Flaky::start();
    let settings = json!({ "watched_chain": { "id": chain().id(), "rpc": [endpoint.url()] } });
    let mut watcher = healthy(deployment.watch_with(&nodes[0], settings));

    endpoint.set(Fault::ServerError);
    token.breach_for_one_block();
    wait_for_problem(&mut watcher, "scan", "blocks behind");
    endpoint.set(Fault::None);

    let _watcher = healthy(watcher);
    deployment.wait_for_alert();
    assert_eq!(penalties_paid(&deployment, &nodes), [0, 1]);
}
