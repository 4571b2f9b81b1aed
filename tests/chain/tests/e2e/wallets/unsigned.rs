//! `--dry-run`, and `--generate-only` for the chain's own client.

use lookout_chain_tests::{Enclave, PENALTY, Plan, chain};
use lookout_node::chain::Receipt;
use serde_json::json;

use super::client::{Client, FUNDS};
use super::{assert_fails, assert_has, forget_key, printed, succeed};

fn sequence(address: &str) -> u64 {
    chain().rpc.account(address).unwrap().sequence
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_dry_run_foretells_the_transaction_with_or_without_a_key_and_sends_nothing() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::always_open().deploy(operator);
    let (owner, stake) = (&deployment.operator, format!("stake {PENALTY} --json"));
    deployment.introduce(&node);
    forget_key(owner);
    let with_key = printed(&node, &format!("{stake} --dry-run"));
    let keyless = printed(owner, &format!("{stake} --dry-run --from {}", node.address));
    assert_eq!(sequence(&node.address), 0);
    let real = printed(&node, &stake);
    let gas = |report: &serde_json::Value, key| report[key].as_u64().unwrap();
    for foretold in [with_key, keyless] {
        assert_eq!(
            (&foretold["dry_run"], foretold.get("hash")),
            (&json!(true), None)
        );
        assert_eq!(foretold["events"][0]["type"], real["events"][0]["type"]);
        assert!(
            gas(&foretold, "gas_used").abs_diff(gas(&real, "gas_used"))
                < gas(&real, "gas_used") / 5
        );
        assert!(gas(&foretold, "gas_limit") > gas(&real, "gas_used"));
    }

    assert_fails(&node, "owner withdraw-pool 5 --dry-run", "owner");
    let as_owner = succeed(owner, "owner withdraw-pool 5 --dry-run").stdout;
    assert_has(&as_owner, &format!("paid 5inj to {}", owner.address));
    assert_has(&as_owner, "nothing was sent");
    assert_fails(owner, "settle --dry-run", "--from");
    assert_fails(&node, "withdraw --generate-only", "--gas");
    let later = printed(&node, "withdraw --generate-only --gas 300000");
    assert_eq!(later["auth_info"]["fee"]["gas_limit"], "300000");
    assert_eq!(sequence(&node.address), 1);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_chains_client_signs_and_sends_what_is_generated_without_a_key() {
    let ([operator], client) = (chain().accounts(), Client::new());
    let node = client.funded("node");
    let deployment = Plan::always_open().deploy(operator);
    let desk = &deployment.operator;
    let sign = |line: &str| {
        let line = format!("{line} --generate-only --from {node} --key-file absent.key");
        client.sign_and_broadcast("node", &succeed(desk, &line).stdout)
    };
    let before = chain().balance(&desk.address);
    sign(&format!("send {} 12", desk.address));
    assert_eq!(chain().balance(&desk.address), before + 12);
    sign(&format!("stake {PENALTY}"));
    chain().wait_for_height(deployment.opening_height(deployment.raise("outage")));
    assert_has(
        &succeed(desk, &format!("alert --dry-run --from {node}")).stderr,
        "would count in",
    );
    assert_eq!(deployment.latest_alert(), None);
    // The alert names no round here, so it counts in whichever one it lands.
    sign("alert");
    assert!(deployment.latest_alert().is_some());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_multisig_of_the_chains_own_takes_over_and_acts_as_owner() {
    let ([operator], client) = (chain().accounts(), Client::new());
    let members = ["a", "b", "c"];
    members.iter().for_each(|name| drop(client.add(name, &[])));
    let team = client.add(
        "team",
        &["--multisig", "a,b,c", "--multisig-threshold", "2"],
    );
    chain().grant(&team.address, FUNDS);
    let deployment = Plan::always_open().deploy(operator);
    let desk = &deployment.operator;
    desk.run(&["owner", "propose", &team.address]);
    forget_key(desk);
    let pass = |line: &str| -> Receipt {
        let file = client.save("unsigned.json", &succeed(desk, line).stdout);
        let signatures = ["a", "b"].map(|name| {
            let sign = ["sign", file, "--from", name, "--multisig", "team"];
            client.save(name, &client.tx(&sign))
        });
        client.broadcast(&client.tx(&[&["multisign", file, "team"], &signatures[..]].concat()))
    };
    // The chain learns the multisig's keys from its first transaction, and simulates with them later.
    pass("owner accept --generate-only --gas 400000");
    let before = chain().balance(&desk.address);
    pass(&format!(
        "owner withdraw-pool 9 --to {} --generate-only",
        desk.address
    ));
    assert_eq!(chain().balance(&desk.address), before + 9);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_enclave_is_registered_by_a_transaction_that_is_signed_elsewhere() {
    let ([operator, mut server], client) = (chain().accounts(), Client::new());
    let node = client.funded("node");
    let deployment = Plan::commit_reveal(8).attested().deploy(operator);
    let mut enclave = Enclave::start(&server);
    let watch = json!({ "evidence": { "source": "chain" }, "enclave": Enclave::ADDRESS });
    server.write_config(
        "lookout.toml",
        json!({ "contract": deployment.contract, "watch": watch }),
    );
    forget_key(&server);
    for line in ["enclave register".into(), format!("stake {PENALTY}")] {
        let unsigned = succeed(&server, &format!("{line} --generate-only --from {node}"));
        client.sign_and_broadcast("node", &unsigned.stdout);
    }
    server.address = node;
    assert_eq!(deployment.node(&server).stake.u128(), PENALTY);

    let before = enclave.host.status().unwrap().unwrap().public_key;
    deployment.operator.run(&["owner", "move-checkpoint"]);
    let trial = format!("enclave register --dry-run --from {}", server.address);
    assert_fails(&server, &trial, "drop its key");
    assert_eq!(enclave.host.status().unwrap().unwrap().public_key, before);
}
