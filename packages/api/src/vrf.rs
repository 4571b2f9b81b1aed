//! How a round's VRF input is made, and how its output becomes an order.
//!
//! The suite is ECVRF-EDWARDS25519-SHA512-TAI of RFC 9381, with key validation. Each hash below is
//! SHA-256 over fields that are each preceded by their length as 8 big-endian bytes. Texts are UTF-8,
//! and numbers are 8 big-endian bytes.
//!
//! 1. The input is the hash of `lookout/vrf-input/v1`, the chain id, the contract's address and the
//!    round.
//! 2. The hashes of `lookout/vrf-shuffle/v1`, the 64-byte output and a counter from 0 are read as
//!    big-endian 32-bit words.
//! 3. Start with the n members in seat order. For i from n−1 down to 1, take the next word w that is
//!    below the largest multiple of i+1 that is at most 2³², and swap positions i and w mod (i+1).

use lookout_game::{Round, order};

use crate::commitment::hash_fields;

const INPUT_DOMAIN: &[u8] = b"lookout/vrf-input/v1";
const SHUFFLE_DOMAIN: &[u8] = b"lookout/vrf-shuffle/v1";

/// The VRF's output for a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Draw(pub [u8; 64]);

/// What a round's proof is over.
pub fn input(chain_id: &str, contract: &str, round: Round) -> [u8; 32] {
    let round = round.0.to_be_bytes();
    hash_fields(&[
        INPUT_DOMAIN,
        chain_id.as_bytes(),
        contract.as_bytes(),
        &round,
    ])
}

impl Draw {
    /// The round's members, numbered from 0 in seat order, by slot.
    pub fn order(&self, members: usize) -> Vec<usize> {
        let block = |counter: u64| hash_fields(&[SHUFFLE_DOMAIN, &self.0, &counter.to_be_bytes()]);
        let mut bytes = (0..).flat_map(block);
        order::shuffled(members, || {
            u32::from_be_bytes(std::array::from_fn(|_| bytes.next().unwrap_or_default()))
        })
    }
}
