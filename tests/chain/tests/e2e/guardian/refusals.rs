//! A chain hides many errors' text. These reach the sender whole.

use cosmwasm_std::{Binary, WasmMsg};
use lookout_api::limits::DEFAULT_EVIDENCE_BYTES;
use lookout_chain_tests::{Guardian, Market, action, chain};
use lookout_guardian::msg::{Action, ExecuteMsg};
use serde_json::json;

use super::watching_a_feed;

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn bad_actions_and_bad_evidence_name_their_cause_and_change_nothing() {
    let [operator] = chain().accounts();
    let (deployment, _) = watching_a_feed(operator);
    let owner = &deployment.operator;
    let market = Market::new(owner);
    let guardian = Guardian::subscribed(&deployment, vec![market.pause("pause")]);
    market.set_pauser(&guardian.address);
    let before = (guardian.config(), guardian.status());

    let set = |action| {
        json!(ExecuteMsg::SetActions {
            actions: vec![action]
        })
    };
    let report = |evidence| json!(ExecuteMsg::Report { evidence });
    let not_json = WasmMsg::Execute {
        contract_addr: market.address.clone(),
        msg: b"pause".into(),
        funds: vec![],
    };
    let misspelt =
        json!({ "set_actions": { "actions": [{ "name": "a", "msgs": [{ "wasn": {} }] }] } });
    let oversized = vec![b'x'; DEFAULT_EVIDENCE_BYTES as usize + 1];
    let cases = [
        (set(Action::new("a", vec![not_json.into()])), "is not JSON"),
        (set(Action::new("a", vec![])), "it has no messages"),
        (misspelt, "unknown variant `wasn`"),
        (
            set(action("a", &owner.address, &json!({}))),
            "is not a contract",
        ),
        (
            set(action("a", "inj1nobody", &json!({}))),
            "is not a valid address",
        ),
        (
            report(Binary::default()),
            "the validator refused the evidence",
        ),
        (
            report(b"stale:1700000000".into()),
            "the validator refused the evidence",
        ),
        (
            report(oversized.into()),
            "4097 bytes long, and the limit is 4096",
        ),
    ];
    for (msg, cause) in cases {
        let receipt = owner.execute_with_gas(&guardian.address, &msg, 600_000);
        assert!(receipt.log.contains(cause), "{cause}: {receipt:?}");
    }

    assert_eq!((guardian.config(), guardian.status()), before);
    assert_eq!(market.paused_at(), None);
}
