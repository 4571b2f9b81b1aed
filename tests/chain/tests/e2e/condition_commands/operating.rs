//! `status`, `stake`, `alert` and `guardian report` with a state validator.

use lookout_chain_tests::{Market, PENALTY, RESERVES, Token, chain};
use serde_json::json;

use super::deploying::file;
use super::{assert_refused, assert_says, pruned_before, seal, unbacked};

const YEAR: u64 = 365 * 86_400;

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_breach_is_reported_and_alerted_by_hand_and_status_says_that_its_period_has_paid() {
    let ([operator, admin, node], mut token) = (chain().accounts(), Token::new(chain()));
    let market = Market::new(&admin);
    let pause = json!({ "name": "stop", "contract": market.address, "msg": { "pause": {} } });
    let mut file = file(unbacked(&token));
    file["guardian"] = json!({ "code_id": chain().code_id("guardian"), "actions": [pause] });
    // So that the period does not end during the test.
    file["validator"]["period_seconds"] = YEAR.into();
    operator.write_config("deploy.toml", file);
    let done = operator.run(&["deploy", "deploy.toml", "--yes"]);
    let guardian = done["guardian"].as_str().unwrap();
    let config: serde_json::Value = chain().query(guardian, &json!({ "config": {} }));
    assert_eq!(config["proves_past"], true);
    market.set_pauser(guardian);
    node.write_config("lookout.toml", json!({ "contract": done["contract"] }));
    node.run(&["stake", &PENALTY.to_string()]);

    let state = node.run(&["status"])["state_validator"].take();
    assert_eq!(state["chain_id"], chain().id());
    let checkpoint = &done["state_validator"]["checkpoint"];
    assert_eq!(state["light_client"]["latest"]["hash"], checkpoint["hash"]);
    assert_eq!(
        state["conditions"][0]["alert_if"],
        "supply > reserves * 1.01"
    );
    assert_eq!(state["conditions"][0]["paid_until"], json!(null));
    assert_refused(&node, &["guardian", "report"], "nothing to report");

    token.mint(RESERVES);
    seal();
    assert_eq!(node.run(&["guardian", "report"])["acted"], json!(["stop"]));
    node.run(&["alert"]);
    let status = node.run(&["status"]);
    let id = status["incident"]["latest"].as_str().unwrap();
    let start: u64 = id.strip_prefix("unbacked:").unwrap().parse().unwrap();
    assert_eq!(
        status["state_validator"]["conditions"][0]["paid_until"],
        start + YEAR
    );
    assert_eq!(status["incident"]["standing"], "unknown");
    assert_says(
        &node.attempt(&["status"]).stdout,
        "only the guardian protects",
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_node_whose_endpoint_has_pruned_recent_blocks_stakes_only_by_force() {
    let ([operator, node], token) = (chain().accounts(), Token::new(chain()));
    operator.write_config("deploy.toml", file(unbacked(&token)));
    seal();
    let contract = operator.run(&["deploy", "deploy.toml", "--yes"])["contract"].take();
    let endpoint = pruned_before(chain().height());
    seal();
    let settings = json!({ "contract": contract, "chain": { "rpc": [endpoint.url()] } });
    node.write_config("lookout.toml", settings);
    let amount = PENALTY.to_string();
    assert_refused(&node, &["stake", &amount], "has pruned block");
    node.run(&["stake", &amount, "--force"]);
}
