//! The six deployments that are measured.

use cosmwasm_std::HexBinary;
use lookout_api::vrf;
use lookout_chain_tests::{Account, chain, development_verifier};
use lookout_game::Round;
use lookout_tests::VRF_SECRET;
use lookout_vrf::SecretKey;
use serde_json::{Value, json};

pub const PROTOCOLS: [&str; 6] = [
    "lockstep",
    "burned",
    "sequential",
    "sequential-vrf",
    "commit-reveal",
    "tee",
];

/// The length of each window and slot. No transaction can miss one.
pub const WIDE: u32 = 2000;
pub const TRUSTING_SECONDS: u32 = 3600;

/// The contract's name, and its rules.
pub fn rules(protocol: &str, operator: &Account) -> (&'static str, Value) {
    let lockstep =
        |payout| json!({ "period_blocks": 2 * WIDE, "window_blocks": WIDE, "payout": payout });
    let sequential = |order| json!({ "slot_blocks": WIDE, "order": order });
    let ballots = |attested| json!({ "period_blocks": 3 * WIDE, "commit_blocks": WIDE, "reveal_blocks": 2 * WIDE, "attested": attested });
    let public_key = HexBinary::from(SecretKey::from_bytes(&VRF_SECRET).public_key().to_bytes());
    match protocol {
        "lockstep" => ("lockstep", lockstep("share")),
        "burned" => ("lockstep", lockstep("burn")),
        "sequential" => ("sequential", sequential(json!("lexicographic"))),
        "sequential-vrf" => (
            "sequential",
            sequential(json!({ "vrf": { "public_key": public_key } })),
        ),
        "commit-reveal" => ("commit-reveal", ballots(Value::Null)),
        _ => {
            let attested = json!({
                "checkpoint": chain().rpc.checkpoint(chain().height()).unwrap(),
                "verifier": operator.instantiate("nitro-verifier", &development_verifier()),
                "trusting_period_seconds": TRUSTING_SECONDS,
            });
            ("commit-reveal", ballots(attested))
        }
    }
}

/// The round's proof and its output, if the order is private.
pub fn prove(protocol: &str, contract: &str, round: u64) -> Option<(HexBinary, vrf::Draw)> {
    let key = (protocol == "sequential-vrf").then(|| SecretKey::from_bytes(&VRF_SECRET))?;
    let input = vrf::input(chain().id(), contract, Round(round));
    let proof = key.prove(&input).unwrap();
    let draw = vrf::Draw(key.public_key().verify(&input, &proof).unwrap());
    Some((proof.into(), draw))
}
