//! What it takes to get a nonce out.

use cosmwasm_std::Api;
use lookout_api::commitment::Opening;
use lookout_api::enclave::reveal_digest;
use lookout_nitro::test_root::AUTHORITY;

use crate::*;

fn key_in(contract: &str, entry: &[u8]) -> Vec<u8> {
    let store = MockChain::store_of(&address(contract), [(entry.into(), vec![])]);
    store.into_keys().next().unwrap()
}

#[test]
fn it_opens_n_commit_blocks_after_the_commit_and_not_one_earlier() {
    let mut rig = Rig::published();
    let early = Refusal::TooEarly {
        opens_at: 23,
        verified: 22,
    };
    assert_eq!(refusal(rig.unseal_at(OPENS - 1)), early);
    let unsealed = rig.unseal_at(OPENS).unwrap();
    let opening = Opening {
        chain_id: CHAIN,
        contract: &address("protocol"),
        round: 7,
        node: NODE,
        evidence_hash: Some([9; 32]),
        nonce: unsealed.nonce.to_array().unwrap(),
        commit_blocks: 3,
    };
    assert_eq!(opening.commitment().0, rig.commitment);
    assert_eq!(
        rig.unseal_at(OPENS + 5).unwrap(),
        unsealed,
        "a lost reply can be asked for again"
    );
}

#[test]
fn the_attested_key_signs_the_opening() {
    let mut rig = Rig::published();
    let bytes = rig.host.attest().unwrap();
    let document = lookout_nitro::verify(&bytes, &AUTHORITY.root_sha256(), 100).unwrap();
    assert_eq!(
        document.user_data.unwrap(),
        binding(&rig.chain, CHECKPOINT).user_data()
    );
    let signature = rig.unseal_at(OPENS).unwrap().signature;
    let (digest, key) = (
        reveal_digest(rig.record().commitment, 3),
        document.public_key.unwrap(),
    );
    assert!(
        MockApi::default()
            .ed25519_verify(&digest, &signature, key)
            .unwrap()
    );
}

#[test]
fn the_same_choice_never_gives_the_same_commitment() {
    let mut rig = Rig::sealed();
    assert_ne!(rig.host.seal(CHOICE).unwrap(), rig.commitment);
}

#[test]
fn a_commitment_stored_by_another_contract_or_for_another_node_opens_nothing() {
    for (contract, node) in [("copycat", NODE), ("protocol", "other node")] {
        let (mut rig, entry) = (Rig::sealed(), Published::storage_key(node));
        let record = rig.record().to_bytes();
        store(&mut rig.chain, contract, entry.clone(), record);
        rig.host.advance(&rig.chain, OPENS).unwrap();
        let chain = std::mem::replace(&mut rig.chain, new_chain(CHAIN));
        let refused = rig.unseal_with(&chain, &key_in(contract, &entry));
        assert_eq!(refused, Err(Refusal::NotPublished), "{contract} {node}");
    }
}

#[test]
fn a_record_of_another_round_or_another_commitment_opens_nothing() {
    let spoilers: [fn(&mut Published); 2] = [|it| it.round -= 1, |it| it.commitment.0[0] ^= 1];
    for spoil in spoilers {
        let mut rig = Rig::sealed();
        let mut record = rig.record();
        spoil(&mut record);
        store(
            &mut rig.chain,
            "protocol",
            Published::storage_key(NODE),
            record.to_bytes(),
        );
        assert_eq!(refusal(rig.unseal_at(OPENS)), Refusal::NotPublished);
    }
}

/// A memo or a failed transaction changes no state. The best proof that the host then has is from
/// a state that it made up.
#[test]
fn a_commitment_that_is_not_in_the_verified_state_opens_nothing() {
    let mut rig = Rig::published();
    let made_up = std::mem::replace(&mut rig.chain, new_chain(CHAIN));
    rig.host.advance(&rig.chain, OPENS).unwrap();
    let key = key_in("protocol", &Published::storage_key(NODE));
    assert_eq!(rig.unseal_with(&made_up, &key), Err(Refusal::NotPublished));
}

#[test]
fn a_proof_with_any_byte_changed_opens_nothing() {
    let mut rig = Rig::published();
    rig.host.advance(&rig.chain, OPENS).unwrap();
    let key = key_in("protocol", &Published::storage_key(NODE));
    let sound = rig.chain.storage_proof(&key, OPENS - 1).unwrap();
    for at in 0..sound.entry.len() {
        let (mut entry, mut proof) = (sound.entry.to_vec(), sound.clone());
        entry[at] ^= 0x10;
        proof.entry = entry.into();
        let commitment = rig.commitment.clone();
        let reply = rig.host.0.handle(Request::Unseal { commitment, proof });
        assert_eq!(reply.map(drop), Err(Refusal::NotPublished), "byte {at}");
    }
}

#[test]
fn only_the_latest_sixteen_seals_are_kept() {
    let mut rig = Rig::published();
    (0..15).for_each(|_| drop(rig.host.seal(CHOICE)));
    assert!(rig.unseal_at(OPENS).is_ok());
    rig.host.seal(CHOICE).unwrap();
    assert_eq!(refusal(rig.unseal_at(OPENS)), Refusal::UnknownCommitment);
}

#[test]
fn a_fresh_start_takes_a_new_key_and_forgets_what_was_sealed() {
    let mut rig = Rig::published();
    let key = rig.host.status().unwrap().unwrap().public_key;
    rig.host
        .start(&rig.chain, binding(&rig.chain, CHECKPOINT + 1))
        .unwrap();
    assert_ne!(rig.host.status().unwrap().unwrap().public_key, key);
    assert_eq!(refusal(rig.unseal_at(OPENS)), Refusal::UnknownCommitment);
}

#[test]
fn a_second_node_cannot_take_the_enclave_over() {
    let mut rig = Rig::published();
    let node = "other node".into();
    let other = Binding {
        node,
        ..binding(&rig.chain, CHECKPOINT + 1)
    };
    assert!(matches!(
        refusal(rig.host.start(&rig.chain, other)),
        Refusal::Taken { .. }
    ));
    assert!(rig.unseal_at(OPENS).is_ok());
}
