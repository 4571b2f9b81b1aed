//! A commitment that is older than its round's evidence proves silence to whoever saw it, so it
//! must not open. Commits take blocks 0 to 2 of a round, and reveals 3 to 8.

use cosmwasm_std::HexBinary;
use lookout_api::ExecuteMsg;
use lookout_api::commitment::Action;
use lookout_enclave::wire::{Choice, Unsealed};
use lookout_tests::*;

const ROUND: u64 = 5;
/// The first height of [`ROUND`].
const OPENS: u64 = START + 12 * ROUND;

/// A notice of one block leaves an honest node the least room.
fn with_two_nodes() -> (Suite, [TestEnclave; 2]) {
    let plan = Protocol::CommitReveal.with_nodes(0).attested(Root::Test);
    let mut suite = plan.set("params.notice_blocks", 1).build();
    suite.go_to_height(START - 5);
    let enclaves = [1, 2].map(|number| suite.join(number));
    (suite, enclaves)
}

/// Seals for [`ROUND`], once the enclave has seen the current block.
fn seal(suite: &Suite, enclave: &mut TestEnclave, action: &Action) -> HexBinary {
    (enclave.advance(&suite.latest_headers(), suite.height())).unwrap();
    let choice = Choice {
        round: ROUND,
        evidence_hash: action.evidence_hash(),
        commit_blocks: 3,
    };
    enclave.seal(choice).unwrap()
}

#[test]
fn the_enclave_does_not_open_a_seal_that_it_made_rounds_before() {
    let (mut suite, [mut enclave, _]) = with_two_nodes();
    let commitment = seal(&suite, &mut enclave, &NO_ALERT);
    suite.go_to(ROUND, 0).commit_bytes(1, &commitment).unwrap();
    suite.go_to(ROUND, 3);
    let opened = enclave.unseal(&suite.latest_headers(), commitment, suite.height());
    (opened.map_err(|error| error.to_string())).refused(&["sealed", "995", "1060"]);
}

#[test]
fn a_seal_from_one_block_before_the_evidence_is_refused_and_the_last_honest_committer_is_paid() {
    let (mut suite, [mut bribed, mut honest]) = with_two_nodes();
    let alert = alerting(&suite.validator.incident("stale"));
    let early = seal(suite.go_to_height(OPENS - 2), &mut bribed, &NO_ALERT);
    // A watcher seals on the block before the window, and its commit may land in the last.
    let timely = seal(suite.go_to_height(OPENS - 1), &mut honest, &alert);
    suite.go_to(ROUND, 0).commit_bytes(1, &early).unwrap();
    suite.go_to(ROUND, 2).commit_bytes(2, &timely).unwrap();

    let early = suite.go_to(ROUND, 3).unseal(&mut bribed, early);
    let timely = suite.go_to(ROUND, 5).unseal(&mut honest, timely);
    suite.go_to(ROUND, 6);
    suite.reveal_signed(2, &alert, &timely).unwrap();
    (suite.reveal_signed(1, &NO_ALERT, &early)).refused(&["sealed", "1058", "1059"]);
    assert_eq!(suite.go_to(ROUND, 9).payoffs(ROUND), [(1, -100), (2, 100)]);
}

#[test]
fn a_reveal_from_an_image_that_does_not_date_its_seals_stands_and_is_remembered() {
    let (mut suite, [_, mut dating]) = with_two_nodes();
    let older = Impostor::new(1);
    let attestation = older.attest(&suite.binding(1), suite.height());
    let register = ExecuteMsg::RegisterEnclave {
        node: None,
        attestation,
    };
    suite.send(&node(1), &register).unwrap();
    let is_remembered =
        |suite: &Suite| (suite.storage().iter()).any(|(key, _)| key.ends_with(b"undated_seals"));

    let sealed = seal(suite.go_to(ROUND, 0), &mut dating, &NO_ALERT);
    suite.commit_bytes(2, &sealed).unwrap();
    suite.commit(1, &NO_ALERT).unwrap();
    let opened = suite.go_to(ROUND, 3).unseal(&mut dating, sealed);
    suite.reveal_signed(2, &NO_ALERT, &opened).unwrap();
    assert!(!is_remembered(&suite));

    let commitment = suite.commitment(1, &NO_ALERT, |_| {});
    let undated = Unsealed {
        nonce: nonce(1).into(),
        signature: older.sign(commitment, 3),
    };
    suite.reveal_signed(1, &NO_ALERT, &undated).unwrap();
    assert!(is_remembered(&suite));
}
