//! A key that the chain's own client made.

use lookout_chain_tests::{PENALTY, Plan, chain};
use lookout_node::key::write_secret;
use serde_json::json;

use super::client::{Client, FUNDS};
use super::{assert_fails, assert_has, printed};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_wallets_phrase_is_recognised_and_then_stakes_and_alerts() {
    let [operator, mut node] = chain().accounts();
    let wallet = Client::new().add("wallet", &[]);
    write_secret(&node.path("wallet.key"), &wallet.phrase).unwrap();
    let deployment = Plan::always_open().deploy(operator);
    deployment.introduce(&node);

    let stake = format!("stake {PENALTY} --key-file wallet.key");
    let hint = format!("wallets make {} of the same secret", wallet.address);
    assert_fails(&node, &stake, &hint);
    chain().grant(&wallet.address, FUNDS);
    let hint = format!(
        "{}, which is. To use that one, pass --key-type eth",
        wallet.address
    );
    assert_fails(&node, &stake, &hint);
    node.address = wallet.address;

    let staked = printed(&node, &format!("{stake} --key-type eth_secp256k1 --json"));
    assert_has(&staked["events"].to_string(), &node.address);
    let key = json!({ "file": "wallet.key", "type": "eth_secp256k1" });
    let mut watcher = deployment.watch_with(&node, json!({ "key": key }));
    deployment.raise("outage");
    assert_eq!(watcher.wait_to_land("alert")["ok"], true);
    watcher.terminate();

    let mut foreign = key;
    foreign["public_key_type"] = "/ethermint.crypto.v1.ethsecp256k1.PubKey".into();
    node.write_config("foreign.toml", json!({ "key": foreign }));
    let send = format!("send {} 1 --config foreign.toml", node.address);
    assert_fails(&node, &send, "set `public_key_type` under [key]");
}
