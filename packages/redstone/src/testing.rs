//! Payloads signed by keys that everyone knows. For tests only: misuse panics.
#![allow(clippy::expect_used, reason = "never runs on chain")]

use cosmwasm_std::Uint256;
use k256::ecdsa::{Signature, SigningKey};
use sha3::{Digest, Keccak256};

use crate::{Signer, assemble};

/// The key whose secret is this number, from 1.
#[derive(Clone, Copy)]
pub struct TestKey(pub u8);

impl TestKey {
    pub fn signer(self) -> Signer {
        let key = self.secret().verifying_key().to_encoded_point(false);
        Signer::of(key.as_bytes()).expect("the key is uncompressed")
    }

    /// A signed package of these feeds and values.
    pub fn package(self, timestamp_ms: u64, points: &[(&str, Uint256)]) -> Vec<u8> {
        let mut package = Vec::new();
        for (feed, value) in points {
            package.extend(format!("{feed:\0<32}").bytes());
            package.extend(value.to_be_bytes());
        }
        package.extend(timestamp_ms.to_be_bytes().iter().skip(2));
        package.extend(32u32.to_be_bytes());
        package.extend((points.len() as u64).to_be_bytes().iter().skip(5));
        let (signature, recovery) = self
            .secret()
            .sign_prehash_recoverable(&Keccak256::digest(&package))
            .expect("the hash has 32 bytes");
        package.extend(signature.to_bytes());
        package.push(if recovery.is_y_odd() { 28 } else { 27 });
        package
    }

    fn secret(self) -> SigningKey {
        SigningKey::from_slice(&Uint256::from(self.0).to_be_bytes()).expect("keys count from 1")
    }
}

/// The same package under its other valid signature, which takes no key to make.
pub fn malleate(package: &[u8]) -> Vec<u8> {
    let (signed, [r_and_s @ .., v]) = package.split_last_chunk::<65>().expect("it is signed");
    let signature = Signature::from_slice(r_and_s).expect("the signature is well formed");
    let (r, s) = signature.split_scalars();
    let twin = Signature::from_scalars(r, s.negate()).expect("neither scalar is zero");
    [signed, &twin.to_bytes(), &[if *v == 27 { 28 } else { 27 }]].concat()
}

/// A payload of these packages, without metadata.
pub fn payload(packages: &[Vec<u8>]) -> Vec<u8> {
    assemble(packages).expect("the count has two bytes")
}
