//! A Merkle tree that hashes as IAVL does, as the only store of an app.

use std::collections::BTreeMap;

use ics23::commitment_proof::Proof;
use ics23::{CommitmentProof, ExistenceProof, HashOp, InnerOp, LeafOp};
use prost::Message;
use prost::encoding::encode_varint;
use sha2::{Digest, Sha256};

use crate::{STORE, StorageProof};

type Hash = [u8; 32];

/// What precedes each child's hash in its parent.
const HASH_LENGTH: u8 = 32;

pub struct Tree {
    /// In order of key.
    entries: Vec<(Vec<u8>, Vec<u8>)>,
    /// The leaves first. A node without a sibling moves up as it is.
    levels: Vec<Vec<Hash>>,
}

impl Tree {
    pub fn new(entries: BTreeMap<Vec<u8>, Vec<u8>>) -> Self {
        let hash = |(key, value): (&Vec<u8>, &Vec<u8>)| leaf(&node_header(0), key, value);
        let mut levels = vec![Vec::from_iter(entries.iter().map(hash))];
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            let header = node_header(levels.len());
            let parent = |pair: &[Hash]| match pair {
                [left, right] => digest(&[&header, &framed(left), &framed(right)]),
                _ => pair[0],
            };
            levels.push(below.chunks(2).map(parent).collect());
        }
        let entries = entries.into_iter().collect();
        Self { entries, levels }
    }

    pub fn app_hash(&self) -> Hash {
        leaf(&[0], STORE.as_bytes(), &self.root())
    }

    pub fn prove(&self, key: &[u8]) -> Option<StorageProof> {
        let found = self
            .entries
            .binary_search_by(|(each, _)| each.as_slice().cmp(key));
        let position = found.ok()?;
        let entry = ExistenceProof {
            key: key.into(),
            value: self.entries[position].1.clone(),
            leaf: ics23::iavl_spec().leaf_spec.map(|spec| LeafOp {
                prefix: node_header(0),
                ..spec
            }),
            path: (0..self.levels.len())
                .filter_map(|level| self.step(level, position >> level))
                .collect(),
        };
        let store = ExistenceProof {
            key: STORE.into(),
            value: self.root().into(),
            leaf: ics23::tendermint_spec().leaf_spec,
            path: Vec::new(),
        };
        let [entry, store] = [entry, store].map(|proof| {
            let proof = Some(Proof::Exist(proof));
            CommitmentProof { proof }.encode_to_vec().into()
        });
        Some(StorageProof { entry, store })
    }

    fn root(&self) -> Hash {
        let top = self.levels.last().and_then(|level| level.first());
        top.copied().unwrap_or_else(|| digest(&[]))
    }

    /// From a node to its parent.
    fn step(&self, level: usize, position: usize) -> Option<InnerOp> {
        let sibling = framed(self.levels[level].get(position ^ 1)?);
        let (before, after) = match position % 2 {
            0 => (Vec::new(), sibling),
            _ => (sibling, Vec::new()),
        };
        Some(InnerOp {
            hash: HashOp::Sha256.into(),
            prefix: [node_header(level + 1), before, vec![HASH_LENGTH]].concat(),
            suffix: after,
        })
    }
}

/// A node's height, size and version as zigzag varints. Proofs check only the height.
fn node_header(height: usize) -> Vec<u8> {
    [varint(2 * height), varint(2), varint(2)].concat()
}

fn leaf(prefix: &[u8], key: &[u8], value: &[u8]) -> Hash {
    digest(&[prefix, &varint(key.len()), key, &framed(&digest(&[value]))])
}

fn framed(hash: &Hash) -> Vec<u8> {
    [[HASH_LENGTH].as_slice(), hash].concat()
}

fn varint(value: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode_varint(value as u64, &mut bytes);
    bytes
}

fn digest(parts: &[&[u8]]) -> Hash {
    Sha256::digest(parts.concat()).into()
}
