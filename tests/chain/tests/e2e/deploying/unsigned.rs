//! A deployment with no key, one printed transaction after another.

use lookout_chain_tests::{Account, Market, POOL, Plan, chain, wasm};
use lookout_node::chain::Receipt;
use serde_json::{Value, json};

use super::{apply, assert_refused_for_free, edit_deploy_file, standing};
use crate::wallets::client::{Client, FUNDS};
use crate::wallets::multisig::Multisig;

const WAGES: u128 = 100_000;

fn write_without_key(plan: Plan, desk: &Account) {
    plan.write(desk);
    edit_deploy_file(desk, |file| {
        drop(file.as_object_mut().unwrap().remove("key"))
    });
}

/// Puts the contracts that a transaction made in `tables`, in the order of its events.
#[track_caller]
fn note(desk: &Account, tables: &[&str], receipt: &Receipt) -> Vec<String> {
    let events = receipt.events.iter().filter(|it| it.ty == "instantiate");
    let attributes = events.flat_map(|it| &it.attributes);
    let made = attributes.filter(|it| it.key == "_contract_address");
    let addresses = Vec::from_iter(made.map(|it| it.value.clone()));
    assert_eq!(addresses.len(), tables.len());
    for (table, address) in tables.iter().zip(&addresses) {
        edit_deploy_file(desk, |file| {
            apply(file, &format!("{table}: address = {address:?}"))
        });
    }
    addresses
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_cw3_multisig_deploys_everything_in_four_proposals() {
    let [desk, first, second] = chain().accounts();
    let market = Market::new(&first);
    let mut team = Multisig::new([first, second]);
    chain().grant(&team.address, POOL + WAGES);
    let pause = json!({ "name": "stop", "contract": market.address, "msg": { "pause": {} } });
    let plan = Plan::lockstep().payroll(7, 24, WAGES).with(json!({
        "protocol": { "owner": team.address },
        "guardian": { "code_id": chain().code_id("guardian"), "actions": [pause] },
        "subscribers": [{
            "code_id": chain().code_id("circuit-breaker"), "msg": { "protocol": "${protocol}" },
            "gas_limit": 300_000,
        }],
    }));
    write_without_key(plan, &desk);

    let companions = ["[[subscribers]] number 1", "[guardian]", "[payroll]"];
    let mut made = vec![];
    for tables in [&["[validator]"][..], &["[protocol]"], &companions, &[]] {
        let foreseen = desk.run(&["deploy", "deploy.toml", "--dry-run"]);
        assert_eq!(foreseen["step"]["tables"], json!(tables));
        made.extend(note(&desk, tables, &team.pass(&desk, "deploy deploy.toml")));
    }
    let again = ["deploy", "deploy.toml", "--generate-only"];
    assert_refused_for_free(&desk, &again, "nothing left to send");

    let [_, protocol, breaker, guardian, payroll] = &made[..] else {
        panic!("{made:?}");
    };
    let ask = |contract: &str, query: &str| chain().query::<Value>(contract, &json!({ query: {} }));
    for contract in [protocol, breaker, guardian, payroll] {
        assert_eq!(
            ask(contract, "ownership"),
            json!({ "owner": team.address, "proposed": null })
        );
    }
    let subscribed = ask(protocol, "subscribers").to_string();
    assert!(
        subscribed.contains(breaker) && subscribed.contains(guardian),
        "{subscribed}"
    );
    assert_eq!(
        [protocol, payroll].map(|it| chain().balance(it)),
        [POOL, WAGES]
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_chains_own_client_signs_each_step_from_the_upload_on() {
    let ([desk, heir], client) = (chain().accounts(), Client::new());
    let wallet = client.add("operator", &[]).address;
    chain().grant(&wallet, FUNDS);
    let plan = Plan::lockstep().with(json!({
        "validator": { "code": wasm("probe"), "msg": {} },
        "protocol": { "owner": heir.address },
    }));
    plan.write(&desk);
    let before = standing(&desk);
    let foreseen = desk.run(&["deploy", "deploy.toml", "--dry-run"]);
    assert_eq!(
        foreseen["step"],
        json!({ "action": "store", "tables": ["[validator]"] })
    );
    assert_eq!(standing(&desk), before);

    let send_next = || {
        let printed = desk.attempt(&[
            "deploy",
            "deploy.toml",
            "--generate-only",
            "--from",
            &wallet,
        ]);
        assert!(printed.success, "{printed:?}");
        client.sign_and_broadcast("operator", &printed.stdout)
    };
    let stored = format!("[validator]: code_id = {}", send_next().code_id().unwrap());
    edit_deploy_file(&desk, |file| apply(file, &stored));
    note(&desk, &["[validator]"], &send_next());
    let protocol = note(&desk, &["[protocol]"], &send_next()).remove(0);
    send_next();

    let ownership: Value = chain().query(&protocol, &json!({ "ownership": {} }));
    assert_eq!(
        ownership,
        json!({ "owner": wallet, "proposed": heir.address })
    );
    assert_eq!(chain().balance(&protocol), POOL);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_cw3_multisig_adds_a_guardian_to_its_protocol_in_two_proposals() {
    let [operator, first, second] = chain().accounts();
    let pause = json!({ "name": "stop", "contract": Market::new(&first).address, "msg": "pause" });
    let mut team = Multisig::new([first, second]);
    let deployment = Plan::lockstep()
        .with(json!({ "protocol": { "owner": team.address } }))
        .deploy(operator);
    let desk = &deployment.operator;
    team.pass(desk, "owner accept");
    edit_deploy_file(desk, |file| {
        file["guardian"] = json!({ "code_id": chain().code_id("guardian"), "actions": [pause] });
    });

    let add = "guardian deploy deploy.toml";
    let guardian = note(desk, &["[guardian]"], &team.pass(desk, add)).remove(0);
    team.pass(desk, add);

    let listed: Value = chain().query(&deployment.contract, &json!({ "subscribers": {} }));
    assert_eq!(listed["subscribers"][0]["address"], guardian);
}
