//! How a round's VRF input is made, and how its output becomes an order.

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
