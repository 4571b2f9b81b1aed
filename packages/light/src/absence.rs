//! Proofs that a key is absent: of the two entries beside the place where it would be.
//!
//! ICS-23 has them carry their whole values, and refuses one that is empty. So whoever can write a
//! neighbour could make an absence too large to send, or impossible to prove. But a leaf holds only
//! its value's hash, and here that hash stands in for the value.

use ics23::commitment_proof::Proof;
use ics23::{CommitmentProof, ExistenceProof, HashOp, NonExistenceProof};
use sha2::{Digest, Sha256};

use crate::membership::{Hashes, is_entry};

pub fn surrounds(gap: &NonExistenceProof, key: &[u8]) -> bool {
    gap.left.iter().all(|left| left.key.as_slice() < key)
        && gap.right.iter().all(|right| right.key.as_slice() > key)
}

/// Hashes each value that its leaf says is to be hashed, and has the leaf say that no longer.
pub fn condense(gap: &NonExistenceProof) -> NonExistenceProof {
    let mut gap = gap.clone();
    for neighbour in gap.left.iter_mut().chain(&mut gap.right) {
        let is_hashing =
            |leaf: &&mut ics23::LeafOp| leaf.prehash_value == i32::from(HashOp::Sha256);
        if let Some(leaf) = neighbour.leaf.as_mut().filter(is_hashing) {
            leaf.set_prehash_value(HashOp::NoHash);
            neighbour.value = Sha256::digest(&neighbour.value).to_vec();
        }
    }
    gap
}

/// Whether the IAVL tree with this root lacks `key`.
pub fn holds(gap: &NonExistenceProof, key: &[u8], root: &Vec<u8>) -> bool {
    let (gap, mut spec) = (condense(gap), ics23::iavl_spec());
    (spec.leaf_spec.iter_mut()).for_each(|leaf| leaf.set_prehash_value(HashOp::NoHash));
    let is_in_shape = gap.left.iter().chain(&gap.right).all(has_the_shape_of_iavl);
    let proof = CommitmentProof {
        proof: Some(Proof::Nonexist(gap)),
    };
    is_in_shape && ics23::verify_non_membership::<Hashes>(&proof, &spec, root, key)
}

/// `ics23` checks the prefixes of IAVL's nodes only under its own spec, and a proof can be forged without
/// that check. So the neighbour is also put to that spec, with its hash taken for a value, under
/// whatever root that gives.
fn has_the_shape_of_iavl(neighbour: &ExistenceProof) -> bool {
    let (mut entry, spec) = (neighbour.clone(), ics23::iavl_spec());
    (entry.leaf.iter_mut()).for_each(|leaf| leaf.set_prehash_value(HashOp::Sha256));
    // Working out a root checks nothing, and `Hashes` has only SHA-256.
    let operations = |leaf: &ics23::LeafOp| (leaf.hash, leaf.prehash_key, leaf.length);
    let is_sha256 = entry.leaf.as_ref().map(operations) == spec.leaf_spec.as_ref().map(operations)
        && (entry.path.iter()).all(|step| step.hash == i32::from(HashOp::Sha256));
    is_sha256
        && entry.value.len() == Sha256::output_size()
        && ics23::calculate_existence_root::<Hashes>(&entry)
            .is_ok_and(|root| is_entry(&entry, &root))
}
