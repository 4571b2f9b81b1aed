//! One request to an enclave that has a published commitment, one block short of opening it.
//!
//! An input that begins with `{` or `"` is a request's body, one that begins with a newline is the
//! protobuf of a storage proof, and any other is a whole frame.

use std::sync::LazyLock;
use std::time::Duration;

use cosmwasm_std::HexBinary;
use cosmwasm_std::testing::MockApi;
use lookout_api::commitment::{Commitment, Published};
use lookout_api::enclave::Binding;
use lookout_enclave::host::{Host, Prover};
use lookout_enclave::mock_chain::MockChain;
use lookout_enclave::wire::{self, Choice, Reply, Request};
use lookout_enclave::{Enclave, LightBlock, Platform, Refusal, StorageProof, commitment_key};

const CHOICE: Choice = Choice {
    round: 0,
    evidence_hash: None,
    commit_blocks: 3,
};

/// The same in every run, so that a finding can be repeated.
struct Fixed;

impl Platform for Fixed {
    fn random(&self) -> Result<[u8; 32], Refusal> {
        Ok([1; 32])
    }

    fn now(&self) -> Result<Duration, Refusal> {
        Ok(Duration::from_secs(100))
    }

    fn attest(&self, _: &[u8], user_data: &[u8]) -> Result<Vec<u8>, Refusal> {
        Ok(user_data.into())
    }
}

struct Scene {
    /// What brings a new enclave to this point.
    start: Request,
    commitment: HexBinary,
    proof: StorageProof,
    later: Binding,
    next_block: LightBlock,
}

static SCENE: LazyLock<Scene> = LazyLock::new(|| scene().expect("a sound scene"));

/// The commitment is stored at height 10, and the checkpoint is block 12.
fn scene() -> Result<Scene, Box<dyn std::error::Error>> {
    let mut chain = MockChain::new("fuzz-1");
    chain.record(1, Duration::from_secs(1), [].into());
    let contract = MockApi::default().addr_make("protocol").to_string();
    let binding = |chain: &MockChain, height| {
        chain.checkpoint(height).map(|checkpoint| Binding {
            chain_id: "fuzz-1".into(),
            contract: contract.clone(),
            node: "node".into(),
            checkpoint,
            trusting_period_seconds: 3600,
        })
    };
    let mut host = Host(Enclave::new(Fixed));
    // A commitment holds the height at which it was sealed, and each run must draw the same one.
    host.start(&chain, binding(&chain, 12)?)?;
    let commitment = host.seal(CHOICE)?;
    let stored = Published {
        round: 0,
        height: 10,
        commitment: Commitment(commitment.as_slice().try_into()?),
        revealed: false,
    };
    let entries = [
        (Published::storage_key("node"), stored.to_bytes()),
        (vec![0], vec![0]),
        (vec![255], vec![0]),
    ];
    chain.record(
        11,
        Duration::from_secs(11),
        MockChain::store_of(&contract, entries),
    );
    Ok(Scene {
        start: Request::Start {
            binding: binding(&chain, 12)?,
            block: chain.light_block(12)?.into(),
        },
        proof: chain.storage_proof(&commitment_key(&binding(&chain, 12)?)?, 11)?,
        later: binding(&chain, 20)?,
        next_block: chain.light_block(20)?,
        commitment,
    })
}

pub fn seeds() -> Vec<Vec<u8>> {
    let Scene {
        commitment,
        proof,
        later,
        next_block,
        ..
    } = &*SCENE;
    let requests = [
        Request::Status,
        Request::Attest,
        Request::Seal(CHOICE),
        Request::Advance(next_block.clone().into()),
        Request::Start {
            binding: later.clone(),
            block: next_block.clone().into(),
        },
        Request::Unseal {
            commitment: commitment.clone(),
            proof: proof.clone(),
        },
    ];
    let mut frame = Vec::new();
    wire::write(&mut frame, &Request::Status).expect("a short request");
    let bodies = requests
        .iter()
        .map(|request| serde_json::to_vec(request).expect("JSON"));
    bodies.chain([frame, proof.entry.to_vec()]).collect()
}

pub fn run(bytes: &[u8]) -> bool {
    let scene = &*SCENE;
    let request = match bytes.first() {
        Some(b'{' | b'"') => wire::parse(bytes).ok(),
        Some(b'\n') => Some(Request::Unseal {
            commitment: scene.commitment.clone(),
            proof: StorageProof {
                entry: bytes.into(),
                ..scene.proof.clone()
            },
        }),
        _ => wire::read(&mut &*bytes).ok(),
    };
    let Some(request) = request else {
        return false;
    };
    let is_advance = matches!(request, Request::Advance(_));
    let mut enclave = Enclave::new(Fixed);
    enclave.handle(scene.start.clone()).expect("a start");
    enclave.handle(Request::Seal(CHOICE)).expect("a seal");
    let reply = enclave.handle(request);
    assert!(!matches!(reply, Ok(Reply::Unsealed(_))), "it opened early");
    if let (true, Ok(Reply::Status(status))) = (is_advance, enclave.handle(Request::Status)) {
        assert!(
            [12, 20].contains(&status.height),
            "it took a block that nobody signed"
        );
    }
    matches!(reply, Ok(_) | Err(Refusal::TooEarly { .. }))
}
