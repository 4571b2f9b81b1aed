//! The expected hashes were worked out with Python's hashlib, from the formats that `Attestation` and
//! `ExecuteMsg::Reveal` describe.

use cosmwasm_std::to_hex;
use lookout_api::commitment::Commitment;
use lookout_api::enclave::{Binding, Checkpoint, reveal_digest};

#[test]
fn a_binding_hashes_as_the_manual_says() {
    let binding = Binding {
        chain_id: "test-1".into(),
        contract: "contract".into(),
        node: "node".into(),
        checkpoint: Checkpoint {
            height: 7,
            hash: [1; 32].into(),
        },
        trusting_period_seconds: 3600,
    };
    let expected = "1295ed063a617eb42d4cf41888f8c806ecab33cb95ace57235dd40d5721e7fbe";
    assert_eq!(to_hex(binding.user_data()), expected);
}

#[test]
fn a_reveal_hashes_as_the_manual_says() {
    let expected = "c0d3a585985522b7192b7c98368f9d5a0b39de9d69f25b82d6f2ff2afd7e0c44";
    assert_eq!(to_hex(reveal_digest(Commitment([2; 32]), 3)), expected);
}
