//! What a proof shows of a store.

use cosmwasm_std::Timestamp;
use ics23::commitment_proof::Proof;
use ics23::{CommitmentProof, NonExistenceProof};
use lookout_light::mock::{Entries, MockChain};
use lookout_light::{ProofError, StorageProof};
use prost::Message;

/// Both stores have the keys `b`, `d` and `f`. After block H each value is the store's name, the key
/// and H.
fn chain(depth: usize) -> MockChain {
    let mut chain = MockChain::new("ours");
    chain.deepen(depth);
    for height in [1, 2] {
        let store = |name: &str| {
            let entry = |key: &str| (key.into(), format!("{name} {key} {height}").into());
            (name.into(), Entries::from(["b", "d", "f"].map(entry)))
        };
        let time = Timestamp::from_seconds(height);
        chain.record(height + 1, time, ["bank", "wasm"].map(store).into());
    }
    chain
}

fn prove(key: &str) -> StorageProof {
    chain(0).prove("bank", key.as_bytes(), 1).unwrap()
}

/// What the proof shows of `key` in the bank after block 1.
fn read(proof: &StorageProof, key: &str) -> Result<Option<Vec<u8>>, ProofError> {
    let app_hash = chain(0).header(2).unwrap().app_hash;
    proof.verify("bank", key.as_bytes(), app_hash.as_bytes())
}

fn altered(proof: StorageProof, alter: impl FnOnce(&mut Proof)) -> StorageProof {
    let mut entry = CommitmentProof::decode(&*proof.entry).unwrap();
    alter(entry.proof.as_mut().unwrap());
    let entry = entry.encode_to_vec().into();
    StorageProof { entry, ..proof }
}

#[test]
fn a_proof_gives_the_value_at_any_depth() {
    for chain in [chain(0), chain(25)] {
        let app_hash = chain.header(3).unwrap().app_hash;
        let proof = chain.prove("wasm", b"d", 2).unwrap();
        let value = proof.verify("wasm", b"d", app_hash.as_bytes());
        assert_eq!(value, Ok(Some("wasm d 2".into())));
    }
}

#[test]
fn a_key_is_proven_absent_before_between_and_after_the_others() {
    for key in ["a", "c", "e", "g"] {
        assert_eq!(read(&prove(key), key), Ok(None), "{key}");
    }
}

#[test]
fn a_proof_of_another_key_store_or_height_is_refused() {
    let flaw = |store, key: &[u8], height| read(&chain(0).prove(store, key, height).unwrap(), "d");
    assert_eq!(flaw("bank", b"b", 1), Err(ProofError::OtherKey));
    assert_eq!(flaw("wasm", b"d", 1), Err(ProofError::OtherStore));
    assert_eq!(flaw("bank", b"d", 2), Err(ProofError::OtherState));
}

#[test]
fn one_stores_entry_does_not_pass_under_anothers_root() {
    let entry = chain(0).prove("wasm", b"d", 1).unwrap().entry;
    let proof = StorageProof {
        entry,
        ..prove("d")
    };
    assert_eq!(read(&proof, "d"), Err(ProofError::OtherState));
}

#[test]
fn a_changed_value_is_refused() {
    let proof = altered(prove("d"), |proof| {
        if let Proof::Exist(entry) = proof {
            entry.value = "0".into();
        }
    });
    assert_eq!(read(&proof, "d"), Err(ProofError::OtherState));
}

#[test]
fn a_stored_key_cannot_be_proven_absent() {
    for beside in ["c", "e"] {
        assert_eq!(read(&prove(beside), "d"), Err(ProofError::OtherKey));
    }
    let entry = |key| match CommitmentProof::decode(&*prove(key).entry).unwrap().proof {
        Some(Proof::Exist(entry)) => Some(entry),
        _ => None,
    };
    for (left, right) in [
        (entry("b"), entry("f")),
        (entry("b"), None),
        (None, entry("f")),
        (None, None),
    ] {
        let key = "d".into();
        let gap = Proof::Nonexist(NonExistenceProof { key, left, right });
        let proof = altered(prove("d"), |proof| *proof = gap);
        assert_eq!(read(&proof, "d"), Err(ProofError::OtherState));
    }
}

#[test]
fn a_proof_with_another_hash_function_is_refused_without_a_panic() {
    for hash in 0..10 {
        let proof = altered(prove("c"), |proof| {
            if let Proof::Nonexist(gap) = proof {
                gap.left.as_mut().unwrap().path[0].hash = hash;
            }
        });
        let is_sha256 = hash == 1;
        let due = is_sha256.then_some(None).ok_or(ProofError::OtherState);
        assert_eq!(read(&proof, "c"), due, "{hash}");
    }
}

#[test]
fn bytes_that_are_no_proof_are_malformed() {
    for bytes in [&b""[..], b"\xff"] {
        let (entry, store) = (bytes.into(), bytes.into());
        for proof in [
            StorageProof {
                entry,
                ..prove("d")
            },
            StorageProof {
                store,
                ..prove("d")
            },
        ] {
            assert_eq!(read(&proof, "d"), Err(ProofError::Malformed));
        }
    }
}

#[test]
fn neither_a_huge_nor_an_empty_neighbour_hides_an_absence() {
    let entries = [("b", vec![7; 100_000]), ("d", vec![])];
    let entries = Entries::from(entries.map(|(key, value)| (key.into(), value)));
    let mut chain = MockChain::new("ours");
    let time = Timestamp::from_seconds(1);
    chain.record(2, time, [("wasm".into(), entries)].into());
    let app_hash = chain.header(2).unwrap().app_hash;

    let whole = chain.prove("wasm", b"c", 1).unwrap();
    let condensed = whole.clone().condensed();

    assert!(condensed.entry.len() < 300, "{}", condensed.entry.len());
    for proof in [whole, condensed] {
        assert_eq!(proof.verify("wasm", b"c", app_hash.as_bytes()), Ok(None));
    }
}

#[test]
fn a_condensed_neighbour_is_held_to_its_hash_and_to_the_shape_of_iavl() {
    let spoilers: [fn(&mut ics23::ExistenceProof); 4] = [
        |it| it.value[0] ^= 1,
        |it| it.value.truncate(31),
        |it| it.path[0].set_hash(ics23::HashOp::Keccak256),
        |it| it.leaf.as_mut().unwrap().prefix.push(1),
    ];
    assert_eq!(read(&prove("c").condensed(), "c"), Ok(None));
    for spoil in spoilers {
        let proof = altered(prove("c").condensed(), |proof| match proof {
            Proof::Nonexist(gap) => spoil(gap.left.as_mut().unwrap()),
            _ => unreachable!(),
        });
        assert_eq!(read(&proof, "c"), Err(ProofError::OtherState));
    }
}
