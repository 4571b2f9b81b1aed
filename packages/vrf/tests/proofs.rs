#![cfg(test)]
#![allow(
    clippy::arithmetic_side_effects,
    reason = "an overflow should fail the test"
)]

use curve25519_dalek::constants::EIGHT_TORSION;
use curve25519_dalek::edwards::CompressedEdwardsY;
use lookout_vrf::{Error, PublicKey, SecretKey};
use proptest::prelude::*;
use serde_json::Value;

/// The order of the group, 2^252 + 27742317777372353535851937790883648493, little-endian.
const Q: &str = "edd3f55c1a631258d69cf7a2def9de1400000000000000000000000000000010";

fn proven(input: &[u8]) -> (PublicKey, Vec<u8>) {
    let key = SecretKey::from_bytes(&[7; 32]);
    (key.public_key(), key.prove(input).unwrap())
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn the_rfcs_vectors_are_proven_and_verified() {
    let file = std::env::var("LOOKOUT_VECTORS").unwrap() + "/ecvrf-rfc9381.json";
    let mut examples: Vec<Value> = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
    examples.retain(|example| example["suite"] == "ECVRF-EDWARDS25519-SHA512-TAI");
    assert_eq!(examples.len(), 3);
    for example in examples {
        let [sk, pk, alpha, pi, beta] = ["sk", "pk", "alpha", "pi", "beta"]
            .map(|name| hex::decode(example[name].as_str().unwrap()).unwrap());
        let (secret, public) = (
            SecretKey::from_bytes(&sk.try_into().unwrap()),
            PublicKey::from_bytes(&pk).unwrap(),
        );
        assert_eq!(secret.public_key(), public);
        assert_eq!(secret.prove(&alpha).unwrap(), pi);
        assert_eq!(public.verify(&alpha, &pi).unwrap().as_slice(), beta);
    }
}

#[test]
fn a_proof_holds_only_for_its_key_and_input() {
    let (key, proof) = proven(b"round 1");
    assert!(key.verify(b"round 1", &proof).is_ok());
    assert_eq!(key.verify(b"round 2", &proof), Err(Error::WrongProof));
    let other = SecretKey::from_bytes(&[8; 32]).public_key();
    assert_eq!(other.verify(b"round 1", &proof), Err(Error::WrongProof));
}

#[test]
fn a_scalar_with_q_added_is_refused() {
    let (key, mut proof) = proven(b"");
    let mut carry = 0;
    for (byte, added) in proof[48..].iter_mut().zip(hex::decode(Q).unwrap()) {
        [*byte, carry] = (u16::from(*byte) + u16::from(added) + u16::from(carry)).to_le_bytes();
    }
    assert_eq!(key.verify(b"", &proof), Err(Error::MalformedProof));
}

#[test]
fn every_key_of_small_order_is_refused() {
    for point in EIGHT_TORSION {
        assert_eq!(
            PublicKey::from_bytes(point.compress().as_bytes()),
            Err(Error::WeakKey)
        );
    }
}

#[test]
fn a_second_encoding_of_a_point_is_refused() {
    // y = 3 is on the curve, and p + 3 is 2^255 − 16.
    let (mut reduced, mut unreduced) = ([0; 32], [0xff; 32]);
    (reduced[0], unreduced[0], unreduced[31]) = (3, 0xf0, 0x7f);
    assert!(PublicKey::from_bytes(&reduced).is_ok());
    assert_eq!(PublicKey::from_bytes(&unreduced), Err(Error::MalformedKey));
    let (key, mut proof) = proven(b"");
    proof[..32].copy_from_slice(&unreduced);
    assert_eq!(key.verify(b"", &proof), Err(Error::MalformedProof));
}

#[test]
fn a_point_decodes_only_from_what_it_encodes_to() {
    // Every y from p − 2 up, and y = 0 and 1, with either sign.
    let near_p = (0xeb..=0xff).map(|low| (low, 0xff, 0x7f));
    for (low, middle, high) in near_p.chain([(0, 0, 0), (1, 0, 0)]) {
        for sign in [0, 0x80] {
            let mut bytes = [middle; 32];
            (bytes[0], bytes[31]) = (low, high | sign);
            let again = CompressedEdwardsY(bytes)
                .decompress()
                .map(|point| point.compress().0);
            let is_decoded = PublicKey::from_bytes(&bytes) != Err(Error::MalformedKey);
            assert_eq!(is_decoded, again == Some(bytes), "{bytes:?}");
        }
    }
}

#[test]
fn a_wrong_length_is_refused() {
    let (key, proof) = proven(b"");
    for bytes in [&[], &proof[..79], &[proof.as_slice(), &[0]].concat()] {
        assert_eq!(key.verify(b"", bytes), Err(Error::MalformedProof));
        assert_eq!(PublicKey::from_bytes(bytes), Err(Error::MalformedKey));
    }
}

proptest! {
    #[test]
    fn any_changed_bit_is_refused(input: Vec<u8>, bit in 0..640usize) {
        let (key, mut proof) = proven(&input);
        proof[bit / 8] ^= 1 << (bit % 8);
        prop_assert!(key.verify(&input, &proof).is_err());
    }
}
