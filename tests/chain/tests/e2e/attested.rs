//! Enclaves that check the real chain's signatures and storage proofs.

use cosmwasm_std::HexBinary;
use lookout_api::ExecuteMsg;
use lookout_api::commitment::Action;
use lookout_chain_tests::{Account, Deployment, Enclave, Plan, chain, wait_for, wait_until};
use lookout_enclave::Refusal;
use lookout_enclave::host::HostError;
use lookout_enclave::wire::Choice;
use lookout_node::chain::{Msg, Receipt, Sender};
use serde_json::json;

const COMMIT_BLOCKS: u32 = 8;
const N: u64 = COMMIT_BLOCKS as u64;

fn deploy() -> (Deployment, Account) {
    let [operator, node] = chain().accounts();
    (
        Plan::commit_reveal(COMMIT_BLOCKS)
            .attested()
            .deploy(operator),
        node,
    )
}

fn seal(enclave: &mut Enclave, round: u64) -> HexBinary {
    let choice = Choice {
        round,
        evidence_hash: None,
        commit_blocks: COMMIT_BLOCKS,
    };
    enclave.host.seal(choice).unwrap()
}

/// Sends at once and unsimulated, so that it lands in the next block even if it is to fail.
fn send_now(sender: &mut Sender, deployment: &Deployment, msg: &ExecuteMsg) -> Receipt {
    let msg = Msg::execute(&deployment.contract, msg, vec![]).unwrap();
    let sent = sender.submit(&[msg], 500_000, 0).unwrap();
    wait_for("a receipt", || sender.rpc().receipt(&sent.hash).unwrap())
}

/// Polls faster than the usual wait, as the next block is the one to be in.
fn wait_closely(height: u64) {
    chain().wait_for_height(height - 2);
    while chain().height() < height {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}

fn next_round(deployment: &Deployment) -> u64 {
    (chain().height() - deployment.config.start_height) / deployment.config.period_blocks + 1
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_commit_in_the_windows_last_block_opens_n_blocks_later_and_is_revealed_in_time() {
    let (deployment, node) = deploy();
    let mut enclave = Enclave::registered(&deployment, &node);
    deployment.stake(&node, 3);
    let mut sender = node.sender();
    let rpc = sender.rpc().clone();
    // On a busy machine a transaction can miss the block that it aims at, and the next round is tried.
    let revealed = (0..15).any(|_| {
        let round = next_round(&deployment);
        let first = deployment.opening_height(round);
        let last = first + N - 1;
        chain().wait_for_height(first);
        enclave.host.advance(&rpc, first).unwrap();
        let commitment = seal(&mut enclave, round);
        let commit = ExecuteMsg::Commit {
            node: None,
            round,
            commitment: commitment.clone(),
        };
        wait_closely(last - 1);
        let landed = send_now(&mut sender, &deployment, &commit);
        if (landed.height, landed.code) != (last, 0) {
            return false;
        }

        chain().wait_for_height(last + N - 1);
        let early = enclave.host.unseal(&rpc, commitment.clone(), last + N - 1);
        assert!(
            matches!(early, Err(HostError::Refused(Refusal::TooEarly { .. }))),
            "{early:?}"
        );
        wait_closely(last + N);
        let unsealed = enclave.host.unseal(&rpc, commitment, last + N).unwrap();
        let reveal = ExecuteMsg::Reveal {
            node: None,
            action: Action::NoAlert {},
            nonce: unsealed.nonce,
            signature: Some(unsealed.signature),
        };
        send_now(&mut sender, &deployment, &reveal).code == 0
    });
    assert!(revealed && deployment.commitment(&node).unwrap().revealed);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_commitment_in_a_failed_transaction_never_opens() {
    let (deployment, node) = deploy();
    let mut enclave = Enclave::registered(&deployment, &node);
    // The node has not staked, so its commit gets into a block and fails there.
    let commitment = seal(&mut enclave, 0);
    let commit = ExecuteMsg::Commit {
        node: None,
        round: 0,
        commitment: commitment.clone(),
    };
    let mut sender = node.sender();
    let landed = send_now(&mut sender, &deployment, &commit);
    assert_ne!(landed.code, 0);
    chain().wait_for_height(landed.height + N);
    let refused = enclave
        .host
        .unseal(sender.rpc(), commitment, landed.height + N);
    assert!(
        matches!(refused, Err(HostError::Refused(Refusal::NotPublished))),
        "{refused:?}"
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_registers_its_restarted_enclave_from_the_moved_checkpoint() {
    let (deployment, node) = deploy();
    let enclave = Enclave::start(&node);
    let mut watcher =
        deployment.watch_with(&node, json!({ "watch": { "enclave": Enclave::ADDRESS } }));
    watcher.wait_to_land("register");
    deployment.stake(&node, 3);
    watcher.wait_to_land("reveal");

    let moved = chain().height();
    deployment
        .operator
        .run(&["owner", "move-checkpoint", "--height", &moved.to_string()]);
    drop(enclave);
    let _enclave = Enclave::start(&node);
    wait_until("the new enclave to register", || {
        node.run(&["status"])["attestation"]["enclave"]["checkpoint"]["height"] == moved
    });
    let round = deployment.raise("outage");
    assert_eq!(deployment.wait_for_alert().round, round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_attestation_can_be_carried_to_the_nodes_key_and_serves_no_other() {
    let (deployment, node) = deploy();
    let _enclave = Enclave::start(&node);
    let report = Enclave::command(&deployment, &node, "attest");
    let file = node.path("attestation.hex");
    std::fs::write(&file, report["attestation"].as_str().unwrap()).unwrap();
    let register = [
        "enclave",
        "register",
        "--attestation",
        file.to_str().unwrap(),
    ];

    let refused = deployment.operator.attempt(&register);
    assert!(
        refused.stderr.contains("was not started for"),
        "{refused:?}"
    );
    deployment.introduce(&node);
    node.run(&register);
    deployment.stake(&node, 1);
}
