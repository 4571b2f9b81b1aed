//! The payload of an attestation. Nothing here recurses, so nesting cannot exhaust the stack.

use std::collections::{BTreeMap, BTreeSet};

use minicbor::Decoder;
use minicbor::data::Type;

use crate::Error;
use crate::cose::require;

/// A platform configuration register: a SHA-384.
pub type Pcr = [u8; 48];

const PCR_COUNT: u8 = 32;
/// Nitro sends four. Each one costs a signature check.
const MAX_AUTHORITIES: usize = 8;
/// Nitro's limit on each certificate, and on each field that the enclave fills.
const MAX_FIELD_BYTES: usize = 1024;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Document<'a> {
    pub module_id: &'a str,
    pub timestamp_ms: u64,
    pub pcrs: BTreeMap<u8, Pcr>,
    pub public_key: Option<&'a [u8]>,
    pub user_data: Option<&'a [u8]>,
    pub nonce: Option<&'a [u8]>,
    pub(crate) digest: &'a str,
    pub(crate) leaf: &'a [u8],
    /// The root first.
    pub(crate) cabundle: Vec<&'a [u8]>,
}

impl<'a> Document<'a> {
    /// PCR0 to PCR2: the image, its kernel and its application.
    pub fn measurement(&self) -> [Option<&Pcr>; 3] {
        [0, 1, 2].map(|index| self.pcrs.get(&index))
    }

    /// Whether the enclave ran in debug mode, in which its host can read it and nothing is measured.
    pub fn is_debug(&self) -> bool {
        self.measurement().contains(&Some(&[0; 48]))
    }

    /// The DER of the certificate that the document names as its root.
    pub fn root(&self) -> &'a [u8] {
        self.cabundle.first().copied().unwrap_or_default()
    }

    pub(crate) fn parse(payload: &'a [u8]) -> Result<Self, Error> {
        let (mut document, mut seen) = (Self::default(), BTreeSet::new());
        let mut cbor = Decoder::new(payload);
        let length = cbor.map()?;
        for_each(&mut cbor, length, |cbor| {
            let name = cbor.str()?;
            require(seen.insert(name), "it has a field twice")?;
            document.read_field(name, cbor)
        })?;
        require(cbor.position() == payload.len(), "bytes follow its payload")?;
        document.check()?;
        Ok(document)
    }

    fn read_field(&mut self, name: &str, cbor: &mut Decoder<'a>) -> Result<(), Error> {
        match name {
            "module_id" => self.module_id = cbor.str()?,
            "digest" => self.digest = cbor.str()?,
            "timestamp" => self.timestamp_ms = cbor.u64()?,
            "pcrs" => self.pcrs = read_pcrs(cbor)?,
            "certificate" => self.leaf = cbor.bytes()?,
            "cabundle" => self.cabundle = read_cabundle(cbor)?,
            "public_key" => self.public_key = read_optional(cbor)?,
            "user_data" => self.user_data = read_optional(cbor)?,
            "nonce" => self.nonce = read_optional(cbor)?,
            // It is signed, and a field that AWS adds must not lock every node out.
            _ => cbor.skip()?,
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Error> {
        let fits = |bytes: &[u8]| bytes.len() <= MAX_FIELD_BYTES;
        let is_bundle = (1..=MAX_AUTHORITIES).contains(&self.cabundle.len())
            && self.cabundle.iter().copied().all(fits);
        let fields = [
            ("module_id", !self.module_id.is_empty()),
            ("digest", self.digest == "SHA384"),
            ("timestamp", self.timestamp_ms > 0),
            ("pcrs", !self.measurement().contains(&None)),
            ("certificate", !self.leaf.is_empty() && fits(self.leaf)),
            ("cabundle", is_bundle),
            ("public_key", self.public_key.is_none_or(fits)),
            ("user_data", self.user_data.is_none_or(fits)),
            ("nonce", self.nonce.is_none_or(fits)),
        ];
        match fields.iter().find(|(_, is_right)| !is_right) {
            Some((name, _)) => Err(Error::BadField(name)),
            None => Ok(()),
        }
    }
}

fn read_pcrs(cbor: &mut Decoder) -> Result<BTreeMap<u8, Pcr>, Error> {
    let (length, mut pcrs) = (cbor.map()?, BTreeMap::new());
    for_each(cbor, length, |cbor| {
        let index = cbor.u8()?;
        let value = cbor.bytes()?.try_into().ok().filter(|_| index < PCR_COUNT);
        let value = value.ok_or(Error::BadField("pcrs"))?;
        require(pcrs.insert(index, value).is_none(), "it has a PCR twice")
    })?;
    Ok(pcrs)
}

fn read_cabundle<'a>(cbor: &mut Decoder<'a>) -> Result<Vec<&'a [u8]>, Error> {
    let (length, mut bundle) = (cbor.array()?, Vec::new());
    for_each(cbor, length, |cbor| {
        bundle.push(cbor.bytes()?);
        Ok(())
    })?;
    Ok(bundle)
}

fn read_optional<'a>(cbor: &mut Decoder<'a>) -> Result<Option<&'a [u8]>, Error> {
    Ok(match cbor.datatype()? {
        Type::Null => cbor.null().map(|()| None)?,
        _ => Some(cbor.bytes()?),
    })
}

/// Reads the items of a map or an array, whose length may be indefinite. Each item takes a byte at
/// least, so a false length ends with the input.
fn for_each<'a>(
    cbor: &mut Decoder<'a>,
    length: Option<u64>,
    mut read: impl FnMut(&mut Decoder<'a>) -> Result<(), Error>,
) -> Result<(), Error> {
    if let Some(length) = length {
        return (0..length).try_for_each(|_| read(cbor));
    }
    while cbor.datatype()? != Type::Break {
        read(cbor)?;
    }
    cbor.set_position(cbor.position().saturating_add(1));
    Ok(())
}
