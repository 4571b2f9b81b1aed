//! `lookout migrate`.

use std::fs;
use std::hash::{BuildHasher, RandomState};

use cosmwasm_std::Checksum;
use lookout_chain_tests::{Account, PENALTY, Plan, chain, wasm};
use lookout_node::chain::Msg;
use serde_json::json;

use super::client::Client;
use super::{assert_fails, assert_has, printed, succeed};

/// Writes new.wasm: the same contract with a checksum of its own, by a custom section.
pub fn rebuilt(account: &Account, name: &str) -> Vec<u8> {
    let label = format!("{:016x}", RandomState::new().hash_one(()));
    let section = [&[0, 17, 16], label.as_bytes()].concat();
    let code = [fs::read(wasm(name)).unwrap(), section].concat();
    fs::write(account.path("new.wasm"), &code).unwrap();
    code
}

pub fn code_id_of(contract: &str) -> u64 {
    chain()
        .rpc
        .contract_info(contract)
        .unwrap()
        .unwrap()
        .code_id
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_admin_migrates_by_file_and_by_id_and_pays_nothing_for_a_mistake() {
    let [operator] = chain().accounts();
    let admin = json!({ "migration_admin": operator.address });
    let deployment = Plan::always_open().with(admin).deploy(operator);
    let (admin, old) = (&deployment.operator, chain().code_id("lockstep"));
    deployment.stake(admin, 1);
    let fixed = admin.instantiate("demo-market", &json!({}));
    let checksum = Checksum::generate(&rebuilt(admin, "lockstep")).to_hex();
    // The same contract, as an earlier version that may not follow a later one.
    let mut earlier = fs::read(wasm("lockstep")).unwrap();
    let version = env!("CARGO_PKG_VERSION").as_bytes();
    for at in 0..earlier.len() {
        if earlier[at..].starts_with(version) {
            earlier[at..at + 3].copy_from_slice(b"0.0");
        }
    }
    let stored = admin.sender().send(&[Msg::Store { wasm: earlier }]);
    let earlier = stored.unwrap().code_id().unwrap();

    let balance = chain().balance(&admin.address);
    for (rest, words) in [
        (format!("{old} --yes"), "runs that code already"),
        (
            format!("{} --yes", chain().code_id("probe")),
            "and the new code is not",
        ),
        ("999999 --yes".into(), "cannot read code 999999"),
        (
            format!("new.wasm --contract {fixed}"),
            "has no migration admin",
        ),
        (format!("{earlier} --yes"), "newer version"),
        ("new.wasm".into(), "pass --yes"),
    ] {
        assert_fails(admin, &format!("migrate {rest}"), words);
    }
    assert_has(
        &succeed(admin, "migrate new.wasm --dry-run").stderr,
        &checksum,
    );
    assert_eq!(chain().balance(&admin.address), balance);

    let report = printed(admin, "migrate new.wasm --yes --json");
    assert_eq!(report["new_checksum"], checksum);
    assert_eq!(report["new_code_id"], code_id_of(&deployment.contract));
    assert_eq!(report["old_code_id"], old);
    let back = format!("migrate {old} --yes");
    assert_eq!(
        printed(admin, &format!("{back} --dry-run --json"))["new_code_id"],
        old
    );
    assert_ne!(code_id_of(&deployment.contract), old);
    succeed(admin, &back);
    assert_eq!(code_id_of(&deployment.contract), old);
    assert_eq!(deployment.node(admin).stake.u128(), PENALTY);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_admin_with_a_cold_key_signs_the_upload_and_then_the_migration() {
    let ([desk], client) = (chain().accounts(), Client::new());
    let admin = client.funded("admin");
    let instantiate = Msg::Instantiate {
        code_id: chain().code_id("demo-market"),
        label: "market".into(),
        admin: Some(admin),
        msg: b"{}".into(),
        funds: vec![],
    };
    let market = desk
        .sender()
        .send(&[instantiate])
        .unwrap()
        .contract_address();
    desk.write_config("lookout.toml", json!({ "contract": market }));
    rebuilt(&desk, "demo-market");
    let step = || {
        let unsigned = succeed(&desk, "migrate new.wasm --generate-only").stdout;
        client.sign_and_broadcast("admin", &unsigned)
    };
    let stored = step().code_id();
    step();
    assert_eq!(Some(code_id_of(&market.unwrap())), stored);
}
