use cosmwasm_std::to_hex;
use lookout_api::commitment::{Opening, evidence_hash};

fn opening() -> Opening<'static> {
    Opening {
        chain_id: "chain-1",
        contract: "contract1",
        round: 7,
        node: "node1",
        evidence_hash: Some(evidence_hash(b"stale")),
        nonce: *b"0123456789abcdef0123456789abcdef",
        commit_blocks: 3,
    }
}

/// The expected values come from Python:
///
/// ```python
/// def commitment(alert, evidence_hash):
///     fields = [b"lookout/commitment/v1", b"chain-1", b"contract1", pack(">Q", 7), b"node1",
///               bytes([alert]), evidence_hash, b"0123456789abcdef" * 2, pack(">I", 3)]
///     return sha256(b"".join(pack(">Q", len(f)) + f for f in fields)).hexdigest()
///
/// commitment(1, sha256(b"stale").digest()), commitment(0, bytes(32))
/// ```
#[test]
fn commitments_match_an_independent_implementation() {
    let no_alert = Opening {
        evidence_hash: None,
        ..opening()
    };
    assert_eq!(
        to_hex(opening().commitment().0),
        "340fbd7d1cdd0a5c349cdd35c98e9775f2b63e79787f773c7b906ed3932c4dc6"
    );
    assert_eq!(
        to_hex(no_alert.commitment().0),
        "0c3b348ff9025fdb10416cf857c1094ea32c0b61e9944901f60d15d64359cb08"
    );
}

#[test]
fn bytes_moved_from_one_field_to_the_next_change_the_commitment() {
    let moved = Opening {
        chain_id: "chain-1c",
        contract: "ontract1",
        ..opening()
    };
    assert_ne!(moved.commitment(), opening().commitment());

    // Without lengths, both would spell "contract1", eight zero bytes and "node1".
    let before = Opening {
        contract: "contract1\0",
        round: 0,
        ..opening()
    };
    let after = Opening {
        node: "\0node1",
        round: 0,
        ..opening()
    };
    assert_ne!(before.commitment(), after.commitment());
}

#[test]
fn no_alert_differs_from_an_alert_whose_evidence_hashes_to_zero() {
    let [none, zero] = [None, Some([0; 32])].map(|evidence_hash| Opening {
        evidence_hash,
        ..opening()
    });
    assert_ne!(none.commitment(), zero.commitment());
}
