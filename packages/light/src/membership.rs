//! Checks that a tree has an entry, with the one hash that the specs use.

use ics23::commitment_proof::Proof;
use ics23::{CommitmentProof, ExistenceProof, HostFunctionsProvider};
use sha2::{Digest, Sha256};

/// Whether the IAVL tree with this root has the entry.
pub(crate) fn is_entry(entry: &ExistenceProof, root: &Vec<u8>) -> bool {
    let (proof, spec) = (Some(Proof::Exist(entry.clone())), ics23::iavl_spec());
    let proof = CommitmentProof { proof };
    ics23::verify_membership::<Hashes>(&proof, &spec, root, &entry.key, &entry.value)
}

/// Both specs use SHA-256 alone, and `ics23` holds a proof to its spec before it hashes anything.
/// The other functions would only make a contract larger.
pub(crate) struct Hashes;

impl HostFunctionsProvider for Hashes {
    fn sha2_256(message: &[u8]) -> [u8; 32] {
        Sha256::digest(message).into()
    }

    fn sha2_512(_: &[u8]) -> [u8; 64] {
        outside_the_specs()
    }

    fn sha2_512_truncated(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }

    fn keccak_256(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }

    fn ripemd160(_: &[u8]) -> [u8; 20] {
        outside_the_specs()
    }

    fn blake2b_512(_: &[u8]) -> [u8; 64] {
        outside_the_specs()
    }

    fn blake2s_256(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }

    fn blake3(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }
}

fn outside_the_specs() -> ! {
    unreachable!("no spec here has this hash")
}
