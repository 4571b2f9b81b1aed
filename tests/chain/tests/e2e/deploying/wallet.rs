//! Deploying with a phrase from the chain's own client, and amounts as its wallets show them.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use lookout_chain_tests::{Plan, chain};
use serde_json::json;

use super::{DEPLOY, edit_deploy_file};
use crate::wallets::client::{Client, FUNDS};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_wallets_phrase_deploys_with_the_key_type_from_the_flag_or_the_file() {
    let ([desk], wallet) = (chain().accounts(), Client::new().add("operator", &[]));
    chain().grant(&wallet.address, FUNDS);
    let key = desk.path("wallet.key");
    fs::write(&key, &wallet.phrase).unwrap();
    fs::set_permissions(&key, fs::Permissions::from_mode(0o600)).unwrap();
    let plan = Plan::lockstep().with(json!({
        "key": { "file": "wallet.key" },
        "chain": { "units": { "inj": { "symbol": "INJ", "exponent": 18 } } },
        "protocol": { "pool": "1.5 INJ" },
    }));
    plan.write(&desk);
    let unfunded = desk.attempt(DEPLOY);
    assert!(unfunded.stderr.contains("to pay fees with"), "{unfunded:?}");
    let foreseen = desk.run(&[
        "deploy",
        "deploy.toml",
        "--dry-run",
        "--key-type",
        "eth_secp256k1",
    ]);
    assert_eq!(foreseen["sender"], wallet.address);

    edit_deploy_file(&desk, |file| file["key"]["type"] = "eth_secp256k1".into());
    let report = desk.run(DEPLOY);
    assert_eq!(report["ownership"]["owner"], wallet.address);
    let pool = chain().balance(report["contract"].as_str().unwrap());
    assert_eq!(pool, 1_500_000_000_000_000_000);
}
