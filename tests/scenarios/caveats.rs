//! What the `resistance` query says that its figure rests on. With three nodes, λn(n−1) is 600.

use cosmwasm_std::Addr;
use lookout_api::QueryMsg;
use lookout_tests::*;
use serde_json::Value;

fn resistance(suite: &Suite) -> Value {
    suite.query(QueryMsg::Resistance {})
}

#[test]
fn lockstep_gives_a_floor_only_for_a_window_of_one_block() {
    for (window, at_most) in [(1, false), (2, true), (3, true)] {
        let plan = Protocol::Lockstep.with_nodes(3);
        let answer = resistance(&plan.set("rules.window_blocks", window).build());
        assert_eq!(answer["now"]["cost_of_silence"], "600");
        assert_eq!(answer["at_most"], at_most, "a window of {window}");
        let is_explained = answer["caveats"].to_string().contains("wait and copy");
        assert_eq!(is_explained, at_most, "{answer}");
    }
}

#[test]
fn the_attested_figure_says_that_subscribers_must_act_on_missing_reveals() {
    let build = |root| Protocol::CommitReveal.with_nodes(0).attested(root).build();
    let mut suite = build(Root::Test);
    suite.go_to_height(START - 5);
    (1..=3).for_each(|number| drop(suite.join(number)));

    // Nothing here can attest under AWS's root, so the verifier's own state is swapped for it.
    let verifier_of =
        |suite: &Suite| Addr::unchecked(&suite.config().rules.attested().unwrap().verifier);
    let (aws, verifier) = (build(Root::Aws), verifier_of(&suite));
    for (key, value) in aws.app.dump_wasm_raw(&verifier_of(&aws)) {
        suite.app.contract_storage_mut(&verifier).set(&key, &value);
    }
    let answer = resistance(&suite);
    assert_eq!(answer["now"]["cost_of_silence"], "600");
    let caveats = answer["caveats"].to_string();
    assert!(caveats.contains("missing_reveals"), "{answer}");
}

#[test]
fn every_figure_says_that_delivery_is_unpaid() {
    for protocol in Protocol::ALL {
        let answer = resistance(&protocol.with_nodes(3).build());
        assert!(answer["caveats"].to_string().contains("unpaid"), "{answer}");
    }
}
