//! The protocol between host and enclave.
//!
//! A connection carries one request and its reply. Each is a frame: a version byte, the length of
//! the body as four big-endian bytes, and the body in JSON.

use std::io::{self, ErrorKind, Read, Write};

use cosmwasm_std::{Binary, HexBinary};
use lookout_api::enclave::Binding;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{LightBlock, StorageProof};

pub const VERSION: u8 = 1;
/// Room for a light block with about 2,000 validators.
pub const MAX_BODY_BYTES: u32 = 1 << 20;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Request {
    Status,
    /// Draws a new key, and trusts the checkpoint, which `block` must be. Forgets all that was sealed.
    Start {
        binding: Binding,
        block: Box<LightBlock>,
    },
    /// Attests the key and the binding.
    Attest,
    /// Verifies a later block.
    Advance(Box<LightBlock>),
    /// Dates the commitment with the last verified block. It opens only if it is published within
    /// `commit_blocks` of that block.
    Seal(Choice),
    /// `proof` is against the app hash in the last verified header.
    Unseal {
        commitment: HexBinary,
        proof: StorageProof,
    },
}

/// What a node commits to.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    pub round: u64,
    /// `None` for "no alert".
    pub evidence_hash: Option<[u8; 32]>,
    pub commit_blocks: u32,
}

/// On the wire it is a `Result<Reply, Refusal>`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reply {
    Done,
    Status(Status),
    Attestation(Binary),
    Commitment(HexBinary),
    Unsealed(Unsealed),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Status {
    pub binding: Binding,
    pub public_key: HexBinary,
    /// Of the last verified block.
    pub height: u64,
    /// Whether that block is older than the trusting period, so that no later one can be verified.
    pub is_expired: bool,
}

/// What a reveal needs beside the action.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unsealed {
    pub nonce: HexBinary,
    pub signature: HexBinary,
}

pub fn write(stream: &mut impl Write, body: &impl Serialize) -> io::Result<()> {
    let body = serde_json::to_vec(body)?;
    let length = within_limit(body.len().try_into().unwrap_or(u32::MAX))?;
    stream.write_all(&[[VERSION].as_slice(), &length.to_be_bytes(), &body].concat())?;
    stream.flush()
}

/// A frame that breaks the protocol is an error of the kind `InvalidData`.
pub fn read<T: DeserializeOwned>(stream: &mut impl Read) -> io::Result<T> {
    let mut head = [0; 5];
    stream.read_exact(&mut head)?;
    let [version, length @ ..] = head;
    if version != VERSION {
        return Err(invalid(format!(
            "it has version {version}, and this side speaks {VERSION}"
        )));
    }
    let mut body = vec![0; within_limit(u32::from_be_bytes(length))? as usize];
    stream.read_exact(&mut body)?;
    parse(&body).map_err(invalid)
}

/// Reads JSON that holds CometBFT's types. Their base64 decoder panics on some wrong lengths, and
/// bytes from outside must not be able to end the process.
pub fn parse<T: DeserializeOwned>(json: &[u8]) -> Result<T, String> {
    let parsed = std::panic::catch_unwind(|| serde_json::from_slice(json));
    let parsed = parsed.map_err(|_| "a value in it does not decode")?;
    parsed.map_err(|error| error.to_string())
}

fn within_limit(length: u32) -> io::Result<u32> {
    if length > MAX_BODY_BYTES {
        return Err(invalid(format!(
            "it has {length} bytes, and the limit is {MAX_BODY_BYTES}"
        )));
    }
    Ok(length)
}

fn invalid(reason: impl ToString) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, reason.to_string())
}
