//! The signed envelope: COSE_Sign1 (RFC 9052), in the one form that Nitro uses.

use minicbor::data::Type;
use minicbor::{Decoder, bytes::ByteSlice};
use p384::ecdsa::signature::Verifier;
use p384::ecdsa::{Signature, VerifyingKey};

use crate::{Error, MAX_DOCUMENT_BYTES};

const SIGN1_TAG: u64 = 18;
/// The map {1: -35}: the algorithm is ES384.
pub const PROTECTED_HEADER: &[u8] = &[0xa1, 0x01, 0x38, 0x22];

pub struct Sign1<'a> {
    pub payload: &'a [u8],
    signature: &'a [u8],
}

impl<'a> Sign1<'a> {
    /// Leaves no room for a byte that the signature does not cover.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_DOCUMENT_BYTES {
            return Err(Error::TooLarge { size: bytes.len() });
        }
        let mut cbor = Decoder::new(bytes);
        let is_tag_right = cbor.datatype()? != Type::Tag || cbor.tag()?.as_u64() == SIGN1_TAG;
        require(is_tag_right, "it is not a COSE_Sign1")?;
        require(cbor.array()? == Some(4), "it is not a COSE_Sign1")?;
        require(
            cbor.bytes()? == PROTECTED_HEADER,
            "it is not signed with ES384",
        )?;
        require(cbor.map()? == Some(0), "it has unsigned headers")?;
        let (payload, signature) = (cbor.bytes()?, cbor.bytes()?);
        require(cbor.position() == bytes.len(), "bytes follow its end")?;
        Ok(Self { payload, signature })
    }

    /// Either form of a signature passes, as Nitro does not normalise S.
    pub fn verify(&self, key: &VerifyingKey) -> Result<(), Error> {
        let signed = signed_bytes(self.payload)?;
        Signature::from_slice(self.signature)
            .and_then(|signature| key.verify(&signed, &signature))
            .map_err(|_| Error::BadSignature)
    }
}

/// The `Sig_structure`, with no external data.
pub fn signed_bytes(payload: &[u8]) -> Result<Vec<u8>, Error> {
    let [header, external, payload] = [PROTECTED_HEADER, &[], payload].map(<&ByteSlice>::from);
    minicbor::to_vec(("Signature1", header, external, payload))
        .map_err(|_| Error::Malformed("its payload does not encode"))
}

pub fn require(holds: bool, fault: &'static str) -> Result<(), Error> {
    holds.then_some(()).ok_or(Error::Malformed(fault))
}
