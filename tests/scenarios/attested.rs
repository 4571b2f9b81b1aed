//! Commit-reveal with enclaves. Commits take blocks 0 to 2 of a round, and reveals 3 to 8.

use lookout_api::commitment::Action;
use lookout_api::enclave::{Binding, Checkpoint};
use lookout_api::response::EnclaveResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_enclave::mock_chain::MockChain;
use lookout_enclave::wire::Unsealed;
use lookout_tests::*;
use serde_json::json;

const QUIET: Action = Action::NoAlert {};

fn plan(root: Root) -> Builder {
    Protocol::CommitReveal.with_nodes(0).attested(root)
}

fn attested() -> Suite {
    let mut suite = plan(Root::Test).build();
    suite.go_to_height(START - 5);
    suite
}

fn move_checkpoint(suite: &mut Suite, checkpoint: Checkpoint) -> Sent {
    suite.send(&owner(), &ExecuteMsg::MoveCheckpoint { checkpoint })
}

#[test]
fn the_last_committer_reveals_in_time_and_is_paid_as_in_lockstep() {
    let mut suite = attested();
    let [mut first, mut second, mut last] = [1, 2, 3].map(|number| suite.join(number));
    let alert = alerting(&suite.validator.incident("stale"));
    suite.go_to(0, 0);
    let early = suite.commit_sealed(1, &mut first, &QUIET);
    suite.commit_sealed(2, &mut second, &alert);
    let late = suite.go_to(0, 2).commit_sealed(3, &mut last, &alert);

    let unsealed = suite.go_to(0, 3).unseal(&mut first, early);
    suite
        .go_to(0, 4)
        .reveal_signed(1, &QUIET, &unsealed)
        .unwrap();
    let unsealed = suite.go_to(0, 5).unseal(&mut last, late);
    suite
        .go_to(0, 6)
        .reveal_signed(3, &alert, &unsealed)
        .unwrap();
    assert_eq!(
        suite.go_to(0, 9).payoffs(0),
        [(1, -100), (2, -100), (3, 200)]
    );
}

#[test]
fn a_node_registers_before_it_takes_a_seat() {
    let mut suite = attested();
    suite
        .stake(1, PENALTY)
        .refused(&["has registered no enclave"]);
    let key = suite.join(1).status().unwrap().unwrap().public_key;
    let EnclaveResponse { enclave } = suite.query(QueryMsg::Enclave {
        node: node(1).into(),
    });
    let enclave = enclave.unwrap();
    assert_eq!(enclave.public_key, key);
    assert_eq!(
        enclave.checkpoint,
        suite.headers().checkpoint(GENESIS).unwrap()
    );
}

#[test]
fn an_enclave_started_for_anything_else_is_refused() {
    let spoilers: [fn(&Suite, &mut MockChain, &mut Binding); 6] = [
        |_, _, it| it.node = node(2).into(),
        |_, _, it| it.contract = stranger().into(),
        |_, _, it| it.trusting_period_seconds += 1,
        |_, chain, it| it.checkpoint = chain.checkpoint(GENESIS + 1).unwrap(),
        // The host's own chain, under the same id and under another.
        |_, chain, it| {
            chain.change_validators(0, vec![(9, 1)]);
            it.checkpoint = chain.checkpoint(GENESIS).unwrap();
        },
        |suite, chain, it| {
            *chain = MockChain::new("private-1");
            suite.sign_block(chain);
            it.chain_id = "private-1".into();
            it.checkpoint = chain.checkpoint(suite.height()).unwrap();
        },
    ];
    let mut suite = attested();
    for spoil in spoilers {
        let (mut chain, mut binding) = (suite.headers(), suite.binding(1));
        spoil(&suite, &mut chain, &mut binding);
        let mut enclave = suite.start_enclave(&chain, binding);
        suite
            .register(1, &mut enclave)
            .refused(&["was not started for"]);
    }
}

#[test]
fn what_the_verifier_refuses_is_refused_with_its_reason() {
    let mut suite = attested();
    let mut enclave = suite.start_enclave(&suite.headers(), suite.binding(1));
    suite.go_to_height(START + 601);
    suite
        .register(1, &mut enclave)
        .refused(&["refused the attestation", "is from"]);
    for (size, complaint) in [(10, "malformed"), (16_385, "16384")] {
        let attestation = vec![0x80; size].into();
        let msg = ExecuteMsg::RegisterEnclave {
            node: None,
            attestation,
        };
        suite.send(&node(1), &msg).refused(&[complaint]);
    }
}

#[test]
fn a_reveal_needs_the_registered_keys_signature_on_that_commitment() {
    let mut suite = attested();
    let [mut first, mut second, _] = [1, 2, 3].map(|number| suite.join(number));
    let mut unregistered = suite.start_enclave(&suite.headers(), suite.binding(2));
    suite.go_to(0, 0);
    let own = suite.commit_sealed(1, &mut first, &QUIET);
    let foreign = suite.commit_sealed(2, &mut unregistered, &QUIET);
    suite.commit(3, &QUIET).unwrap();
    suite.go_to(0, 3);
    let (own, foreign) = (
        suite.unseal(&mut first, own),
        suite.unseal(&mut unregistered, foreign),
    );
    let complaint = ["not signed by the registered enclave"];
    suite.reveal_signed(2, &QUIET, &foreign).refused(&complaint);
    suite.reveal(3, &QUIET).refused(&complaint);
    for signature in [foreign.signature, [0; 64].into(), [].into()] {
        let forged = Unsealed {
            signature,
            ..own.clone()
        };
        suite.reveal_signed(1, &QUIET, &forged).refused(&complaint);
    }
    suite.reveal_signed(1, &QUIET, &own).unwrap();

    // Last round's signature, on a commitment whose nonce the node chose itself.
    suite.go_to(1, 0).commit(1, &QUIET).unwrap();
    let sealed = suite.commit_sealed(2, &mut second, &QUIET);
    let replayed = Unsealed {
        nonce: nonce(1).into(),
        ..own
    };
    suite
        .go_to(1, 3)
        .reveal_signed(1, &QUIET, &replayed)
        .refused(&complaint);
    let unsealed = suite.unseal(&mut second, sealed);
    suite.reveal_signed(2, &QUIET, &unsealed).unwrap();
}

#[test]
fn a_signer_may_replace_its_nodes_enclave_and_a_stranger_may_not() {
    let mut suite = attested();
    suite.join(1);
    let mut restarted = suite.start_enclave(&suite.headers(), suite.binding(1));
    let msg = ExecuteMsg::RegisterEnclave {
        node: Some(node(1).into()),
        attestation: restarted.attest().unwrap(),
    };
    suite
        .send(&stranger(), &msg)
        .refused(&["is not the signer"]);
    suite.set_signer(1, Some(&stranger())).unwrap();
    suite.send(&stranger(), &msg).unwrap();
    let sealed = suite.go_to(0, 0).commit_sealed(1, &mut restarted, &QUIET);
    let unsealed = suite.go_to(0, 3).unseal(&mut restarted, sealed);
    suite.reveal_signed(1, &QUIET, &unsealed).unwrap();
}

#[test]
fn a_moved_checkpoint_binds_new_enclaves_and_spares_registered_ones() {
    let mut suite = attested();
    let mut registered = suite.join(1);
    let mut stale = suite.start_enclave(&suite.headers(), suite.binding(2));
    let checkpoint = suite.headers().checkpoint(GENESIS + 1).unwrap();
    move_checkpoint(&mut suite, checkpoint).unwrap();
    suite
        .register(2, &mut stale)
        .refused(&["was not started for"]);
    suite.join(2);
    let sealed = suite.go_to(0, 0).commit_sealed(1, &mut registered, &QUIET);
    let unsealed = suite.go_to(0, 3).unseal(&mut registered, sealed);
    suite.reveal_signed(1, &QUIET, &unsealed).unwrap();
}

#[test]
fn only_the_owner_moves_the_checkpoint_and_only_forward_to_a_block_that_exists() {
    let mut suite = attested();
    let at = |height| Checkpoint {
        height,
        hash: [1; 32].into(),
    };
    let (checkpoint, now) = (at(GENESIS + 1), suite.height());
    suite
        .send(&stranger(), &ExecuteMsg::MoveCheckpoint { checkpoint })
        .refused(&["owner"]);
    for height in [GENESIS - 1, GENESIS, now + 1] {
        move_checkpoint(&mut suite, at(height)).refused(&["checkpoint's height"]);
    }
    let short = Checkpoint {
        hash: [1; 31].into(),
        ..at(now)
    };
    move_checkpoint(&mut suite, short).refused(&["32 bytes"]);
    move_checkpoint(&mut suite, at(now)).unwrap();
    assert_eq!(suite.binding(1).checkpoint, at(now));
}

#[test]
fn the_attested_figure_is_reported_only_under_the_aws_root() {
    // Three nodes with λ = 100: λn(n−1) is 600, and λ(nHₙ − 1) is 450.
    let mut suite = attested();
    (1..=3).for_each(|number| drop(suite.join(number)));
    let resistance = suite.resistance();
    assert_eq!(
        (resistance.now.cost_of_silence.u128(), resistance.at_most),
        (450, true)
    );

    // Nothing here can attest under that root, so the verifier's own state is swapped for it.
    let verifier_of = |suite: &Suite| {
        cosmwasm_std::Addr::unchecked(&suite.config().rules.attested().unwrap().verifier)
    };
    let (aws, verifier) = (plan(Root::Aws).build(), verifier_of(&suite));
    for (key, value) in aws.app.dump_wasm_raw(&verifier_of(&aws)) {
        suite.app.contract_storage_mut(&verifier).set(&key, &value);
    }
    let resistance = suite.resistance();
    assert_eq!(
        (resistance.now.cost_of_silence.u128(), resistance.at_most),
        (600, false)
    );
}

#[test]
fn bad_attested_rules_are_refused_at_instantiation() {
    for (key, value, complaint) in [
        ("verifier", json!(stranger()), "verifier failed"),
        ("verifier", json!("nonsense"), "not a valid address"),
        ("trusting_period_seconds", json!(3599), "from 3600"),
        ("checkpoint.height", json!(0), "checkpoint's height"),
        (
            "checkpoint.height",
            json!(GENESIS + 1),
            "checkpoint's height",
        ),
        ("checkpoint.hash", json!("00"), "32 bytes"),
    ] {
        let built = plan(Root::Test)
            .set(&format!("rules.attested.{key}"), value)
            .try_build();
        built.refused(&[complaint]);
    }
}

#[test]
fn other_deployments_have_no_enclaves() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(1).build();
        let msg = ExecuteMsg::RegisterEnclave {
            node: None,
            attestation: [1].into(),
        };
        suite.send(&node(1), &msg).refused(&["has no enclaves"]);
        let checkpoint = suite.headers().checkpoint(GENESIS).unwrap();
        move_checkpoint(&mut suite, checkpoint).refused(&["has no enclaves"]);
        for query in [
            QueryMsg::Enclave {
                node: node(1).into(),
            },
            QueryMsg::Checkpoint {},
        ] {
            suite
                .try_query::<serde_json::Value>(&query)
                .refused(&["has no enclaves"]);
        }
    }
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    suite.commit_all(0, &[(1, QUIET)]);
    let signed = Unsealed {
        nonce: nonce(1).into(),
        signature: [0; 64].into(),
    };
    suite
        .reveal_signed(1, &QUIET, &signed)
        .refused(&["has no enclaves"]);
}
