//! Another team's published contract, which knows nothing of Lookout, as the target.

use lookout_chain_tests::{Account, Deployment, Guardian, action, chain, wait_until};
use lookout_guardian::response::Source;
use serde_json::{Value, json};

use super::watching_a_feed;

/// `mars-params`, with borrowing of `uatom` enabled.
fn mars_params(owner: &Account) -> String {
    let msg = json!({ "owner": owner.address, "target_health_factor": "1.2" });
    let mars = owner.instantiate("mars-params", &msg);
    let params = json!({
        "denom": "uatom",
        "credit_manager": { "whitelisted": false },
        "red_bank": { "deposit_enabled": true, "borrow_enabled": true, "deposit_cap": "1000" },
        "max_loan_to_value": "0.6",
        "liquidation_threshold": "0.7",
        "liquidation_bonus": { "starting_lb": "0.01", "slope": "2", "min_lb": "0.01", "max_lb": "0.1" },
        "protocol_liquidation_fee": "0.02",
    });
    let add = json!({ "update_asset_params": { "add_or_update": { "params": params } } });
    owner.execute(&mars, &add);
    mars
}

struct Scene {
    mars: String,
    guardian: Guardian,
    feed: String,
    deployment: Deployment,
}

impl Scene {
    fn new(operator: Account) -> Self {
        let mars = mars_params(&operator);
        let (deployment, feed) = watching_a_feed(operator);
        let disable =
            json!({ "emergency_update": { "red_bank": { "disable_borrowing": "uatom" } } });
        let actions = vec![action("stop-borrowing", &mars, &disable)];
        // A second run could otherwise be mistaken for a retry.
        let guardian = Guardian::new(&deployment, actions, |msg| {
            msg.cooldown_blocks = Some(100_000)
        });
        Self {
            guardian: guardian.subscribe(&deployment),
            mars,
            feed,
            deployment,
        }
    }

    fn grant_the_role(&self) {
        let role = json!({ "set_emergency_owner": { "emergency_owner": self.guardian.address } });
        (self.deployment.operator).execute(&self.mars, &json!({ "update_owner": role }));
    }

    /// Gives the incident's id.
    fn stop_the_feed(&self) -> &'static str {
        let long_ago = json!({ "set_price": { "price": "65000", "updated_at": 1_700_000_000 } });
        self.deployment.operator.execute(&self.feed, &long_ago);
        "stale:1700000000"
    }

    fn can_borrow(&self) -> bool {
        let query = json!({ "asset_params": { "denom": "uatom" } });
        let params: Value = chain().query(&self.mars, &query);
        params["red_bank"]["borrow_enabled"].as_bool().unwrap()
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_disables_borrowing_when_the_feed_goes_stale() {
    let [operator, node] = chain().accounts();
    let scene = Scene::new(operator);
    scene.grant_the_role();
    scene.deployment.stake(&node, 2);
    let _watcher = scene.deployment.watch(&node);
    scene.deployment.pass_rounds(1);
    assert!(scene.can_borrow());

    let id = scene.stop_the_feed();

    wait_until("borrowing to be disabled", || !scene.can_borrow());
    assert!(scene.guardian.last_run(id).is_some());
    assert_eq!(scene.guardian.status().failed, []);
    assert_eq!(scene.deployment.wait_for_alert().incident.unwrap().id, id);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_action_that_lacked_the_role_is_run_again_once_it_is_granted() {
    let [operator, reporter] = chain().accounts();
    let scene = Scene::new(operator);
    let _watcher = scene.deployment.watch(&reporter);

    let id = scene.stop_the_feed();
    wait_until("the failure to be recorded", || {
        scene.guardian.failed(id) == ["stop-borrowing"]
    });
    assert!(scene.can_borrow());
    let run = scene.guardian.last_run(id).unwrap();
    assert_eq!(run.source, Source::Report);

    scene.grant_the_role();

    wait_until("borrowing to be disabled", || !scene.can_borrow());
    assert_eq!(scene.guardian.status().failed, []);
    assert_eq!(scene.guardian.last_run(id), Some(run));
}
