//! A condition on a second chain, whose four validators change.

use lookout_api::validator::Onset;
use lookout_chain_tests::{Plan, Staking, Token, chain, other_chain, other_rpcs, wait_until};
use lookout_light::time_of;
use serde_json::json;

use super::{PENALTIES, Validator, healthy, light_block, penalties_paid, timing, unbacked};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_silent_node_pays_for_a_breach_after_the_validators_have_changed_on_two_chains() {
    Staking::set_powers([1000; 4]);
    let [operator, nodes @ ..] = chain().accounts::<4>();
    let mut token = Token::new(other_chain());
    let (validator, deployment) = Validator::deploy(
        (Plan::lockstep(), operator),
        other_chain(),
        &unbacked(&token),
        timing(),
    );
    let settings = json!({ "watched_chain": { "id": other_chain().id(), "rpc": other_rpcs() } });
    let [_silent, honest @ ..] = &nodes;
    for node in &nodes {
        deployment.stake_with(node, PENALTIES, settings.clone());
    }
    let watch = |node| healthy(deployment.watch_with(node, settings.clone()));
    let watchers = honest.each_ref().map(watch);

    Staking::shift();
    let handed_over = Staking::hand_over();
    let breach = token.breach_for_one_block();

    let incident = deployment.wait_for_alert().incident.unwrap();
    // The next header's time is the median of the votes that sealed the breach.
    let voted = light_block(other_chain(), breach.height + 2)
        .signed_header
        .header
        .time;
    assert!(matches!(incident.onset, Onset::Time(onset) if onset >= time_of(voted)));
    wait_until("an anchor past the change", || {
        validator.client().latest.height >= handed_over - 1
    });
    deployment.pass_rounds(2);
    assert_eq!(penalties_paid(&deployment, &nodes), [1, 0, 0]);
    drop(watchers.map(healthy));
    Staking::set_powers([1000; 4]);
}
