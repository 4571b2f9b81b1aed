//! Merkle trees that hash as a Cosmos SDK app's do.

use std::collections::BTreeMap;

use ics23::commitment_proof::Proof;
use ics23::{CommitmentProof, ExistenceProof, HashOp, InnerOp, LeafOp, NonExistenceProof};
use prost::Message;
use prost::encoding::encode_varint;
use sha2::{Digest, Sha256};

use crate::StorageProof;

/// One store's keys and values.
pub type Entries = BTreeMap<Vec<u8>, Vec<u8>>;
/// By the store's name.
pub type Stores = BTreeMap<String, Entries>;

type Hash = [u8; 32];

/// What precedes each child's hash in an IAVL parent.
const HASH_LENGTH: u8 = 32;

/// An IAVL tree for each store, under a simple tree of their roots.
pub struct App {
    stores: BTreeMap<String, Tree>,
    roots: Tree,
}

impl App {
    /// Each store's entries lie `extra_depth` levels further down, as if among many more.
    pub fn new(stores: Stores, extra_depth: usize) -> Self {
        let tree = |(name, entries)| (name, Tree::new(Kind::Iavl, entries, extra_depth));
        let stores = BTreeMap::<String, Tree>::from_iter(stores.into_iter().map(tree));
        let root = |(name, tree): (&String, &Tree)| (name.as_bytes().into(), tree.root().into());
        let roots = Tree::new(Kind::Simple, stores.iter().map(root).collect(), 0);
        Self { stores, roots }
    }

    pub fn hash(&self) -> Hash {
        self.roots.root()
    }

    pub fn prove(&self, store: &str, key: &[u8]) -> Option<StorageProof> {
        Some(StorageProof {
            entry: self.stores.get(store)?.prove(key).into(),
            store: self.roots.prove(store.as_bytes()).into(),
        })
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Iavl,
    Simple,
}

impl Kind {
    /// An IAVL node starts with its height, size and version as zigzag varints. Proofs check only the
    /// height.
    fn prefix(self, height: usize) -> Vec<u8> {
        match self {
            Self::Iavl => [varint(2 * height), varint(2), varint(2)].concat(),
            Self::Simple => vec![u8::from(height > 0)],
        }
    }

    fn framed(self, child: &[u8]) -> Vec<u8> {
        match self {
            Self::Iavl => [&[HASH_LENGTH], child].concat(),
            Self::Simple => child.into(),
        }
    }

    fn leaf(self, key: &[u8], value: &[u8]) -> Hash {
        let value = digest(&[value]);
        let (prefix, length) = (self.prefix(0), varint(key.len()));
        digest(&[&prefix, &length, key, &[HASH_LENGTH], &value])
    }

    fn parent(self, height: usize, children: &[Hash]) -> Hash {
        match children {
            [left, right] => digest(&[
                &self.prefix(height),
                &self.framed(left),
                &self.framed(right),
            ]),
            _ => children[0],
        }
    }
}

struct Tree {
    kind: Kind,
    /// In order of key.
    entries: Vec<(Vec<u8>, Vec<u8>)>,
    /// The leaves first. A node without a sibling moves up as it is.
    levels: Vec<Vec<Hash>>,
}

impl Tree {
    fn new(kind: Kind, entries: Entries, mut extra_depth: usize) -> Self {
        let mut level = Vec::from_iter(entries.iter().map(|(key, value)| kind.leaf(key, value)));
        let mut levels = Vec::new();
        while level.len() > 1 || (level.len() == 1 && extra_depth > 0) {
            if level.len() == 1 {
                level.push(digest(&[&varint(extra_depth)]));
                extra_depth -= 1;
            }
            let parents = level.chunks(2).map(|it| kind.parent(levels.len() + 1, it));
            let parents = parents.collect();
            levels.push(std::mem::replace(&mut level, parents));
        }
        levels.push(level);
        Self {
            kind,
            entries: entries.into_iter().collect(),
            levels,
        }
    }

    fn root(&self) -> Hash {
        let top = self.levels.last().and_then(|level| level.first());
        top.copied().unwrap_or_else(|| digest(&[]))
    }

    fn prove(&self, key: &[u8]) -> Vec<u8> {
        let found = (self.entries).binary_search_by(|(each, _)| each.as_slice().cmp(key));
        let proof = match found {
            Ok(position) => self.existence(position).map(Proof::Exist),
            Err(next) => Some(Proof::Nonexist(NonExistenceProof {
                key: key.into(),
                left: next.checked_sub(1).and_then(|it| self.existence(it)),
                right: self.existence(next),
            })),
        };
        CommitmentProof { proof }.encode_to_vec()
    }

    fn existence(&self, position: usize) -> Option<ExistenceProof> {
        let (key, value) = self.entries.get(position)?.clone();
        Some(ExistenceProof {
            key,
            value,
            // The two specs' leaves differ only in their prefix.
            leaf: ics23::iavl_spec().leaf_spec.map(|spec| LeafOp {
                prefix: self.kind.prefix(0),
                ..spec
            }),
            path: (0..self.levels.len())
                .filter_map(|level| self.step(level, position >> level))
                .collect(),
        })
    }

    /// From a node to its parent.
    fn step(&self, level: usize, position: usize) -> Option<InnerOp> {
        let sibling = self.kind.framed(self.levels[level].get(position ^ 1)?);
        let (before, after) = match position % 2 {
            0 => (Vec::new(), sibling),
            _ => (sibling, Vec::new()),
        };
        Some(InnerOp {
            hash: HashOp::Sha256.into(),
            prefix: [self.kind.prefix(level + 1), before, self.kind.framed(&[])].concat(),
            suffix: after,
        })
    }
}

fn varint(value: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode_varint(value as u64, &mut bytes);
    bytes
}

fn digest(parts: &[&[u8]]) -> Hash {
    Sha256::digest(parts.concat()).into()
}
