//! Documents in Nitro's format, under a root whose keys are in this file. They prove nothing.
//!
//! The chain has Nitro's depth and the payload its fields, so verifying one does the same work.

// This never runs on chain, and it encodes values of its own making.
#![allow(clippy::expect_used)]

use std::sync::LazyLock;

use minicbor::Encoder;
use minicbor::bytes::ByteSlice;
use p384::ecdsa::signature::Signer;
use p384::ecdsa::{Signature, SigningKey};
use sha2::{Digest, Sha256, Sha384};
use x509_cert::der::asn1::{Any, BitString, ObjectIdentifier, OctetString};
use x509_cert::der::oid::AssociatedOid;
use x509_cert::der::{DateTime, Encode, Tag, TagNumber};
use x509_cert::ext::Extension;
use x509_cert::ext::pkix::{BasicConstraints, KeyUsage, KeyUsages};
use x509_cert::name::Name;

use crate::certificate::{EC_PUBLIC_KEY, ECDSA_WITH_SHA384, SECP384R1};
use crate::{Pcr, cose};

/// What the development enclave claims as PCR0, PCR1 and PCR2.
pub const MEASUREMENT: [Pcr; 3] = [[0xd0; 48], [0xd1; 48], [0xd2; 48]];

/// The last second of the year 9999.
const END_OF_TIME: u64 = 253_402_300_799;

/// The authority that the development enclave attests under.
pub static AUTHORITY: LazyLock<Authority> = LazyLock::new(|| Authority::new(&Profile::chain()));

/// What goes into one certificate. Tests spoil these.
#[derive(Clone)]
pub struct Profile {
    /// Also the seed of its key.
    pub name: &'static str,
    pub issuer: &'static str,
    /// The name whose key signs it.
    pub signer: &'static str,
    pub not_before: u64,
    pub not_after: u64,
    pub is_authority: bool,
    pub path_length: Option<u8>,
    /// Whether its key usage is certificates rather than documents.
    pub may_certify: bool,
    pub has_unknown_critical_extension: bool,
}

impl Profile {
    /// A sound chain, from the root to the leaf.
    pub fn chain() -> [Self; 5] {
        let profile = |name, issuer, path_length, is_authority| Self {
            name,
            issuer,
            signer: issuer,
            not_before: 0,
            not_after: END_OF_TIME,
            is_authority,
            path_length,
            may_certify: is_authority,
            has_unknown_critical_extension: false,
        };
        [
            profile("root", "root", None, true),
            profile("region", "root", Some(2), true),
            profile("zone", "region", Some(1), true),
            profile("instance", "zone", Some(0), true),
            profile("enclave", "instance", None, false),
        ]
    }

    fn certificate(&self) -> Vec<u8> {
        let algorithm = sequence(&[der(&ECDSA_WITH_SHA384)]);
        let point = key(self.name).verifying_key().to_sec1_point(false);
        let body = sequence(&[
            explicit(0, der(&2u8)),
            der(&1u8),
            algorithm.clone(),
            name(self.issuer),
            sequence(&[time(self.not_before), time(self.not_after)]),
            name(self.name),
            sequence(&[
                sequence(&[der(&EC_PUBLIC_KEY), der(&SECP384R1)]),
                bits(point.as_bytes()),
            ]),
            explicit(3, sequence(&self.extensions())),
        ]);
        let signature: Signature = key(self.signer).sign(&body);
        sequence(&[body, algorithm, bits(signature.to_der().as_bytes())])
    }

    fn extensions(&self) -> Vec<Vec<u8>> {
        let constraints = BasicConstraints {
            ca: self.is_authority,
            path_len_constraint: self.path_length,
        };
        let usage = match self.may_certify {
            true => KeyUsages::KeyCertSign,
            false => KeyUsages::DigitalSignature,
        };
        let mut extensions = vec![
            critical(BasicConstraints::OID, &constraints),
            critical(KeyUsage::OID, &KeyUsage(usage.into())),
        ];
        if self.has_unknown_critical_extension {
            extensions.push(critical(ObjectIdentifier::new_unwrap("1.2.3.4"), &true));
        }
        extensions
    }
}

/// What a document says of its enclave.
pub struct Claims<'a> {
    pub timestamp_ms: u64,
    pub measurement: [Pcr; 3],
    pub public_key: &'a [u8],
    pub user_data: &'a [u8],
}

/// A chain of certificates, with the leaf's key.
pub struct Authority {
    cabundle: Vec<Vec<u8>>,
    leaf: Vec<u8>,
    key: SigningKey,
}

impl Authority {
    pub fn new([authorities @ .., leaf]: &[Profile; 5]) -> Self {
        Self {
            cabundle: authorities.iter().map(Profile::certificate).collect(),
            leaf: leaf.certificate(),
            key: key(leaf.name),
        }
    }

    pub fn root_sha256(&self) -> [u8; 32] {
        Sha256::digest(self.cabundle.first().expect("a root")).into()
    }

    pub fn attest(&self, claims: &Claims) -> Vec<u8> {
        self.sign(&self.payload(claims))
    }

    pub fn payload(&self, claims: &Claims) -> Vec<u8> {
        let write = || {
            let mut cbor = Encoder::new(Vec::new());
            cbor.map(9)?.str("module_id")?.str("development")?;
            cbor.str("digest")?.str("SHA384")?;
            cbor.str("timestamp")?.u64(claims.timestamp_ms)?;
            cbor.str("pcrs")?.map(16)?;
            for index in 0..16 {
                let pcr = claims.measurement.get(usize::from(index));
                cbor.u8(index)?.bytes(pcr.unwrap_or(&[0; 48]))?;
            }
            cbor.str("certificate")?.bytes(&self.leaf)?;
            cbor.str("cabundle")?.array(self.cabundle.len() as u64)?;
            for certificate in &self.cabundle {
                cbor.bytes(certificate)?;
            }
            cbor.str("public_key")?.bytes(claims.public_key)?;
            cbor.str("user_data")?.bytes(claims.user_data)?;
            cbor.str("nonce")?.null()?;
            Ok::<_, minicbor::encode::Error<_>>(cbor.into_writer())
        };
        write().expect("a vector takes any write")
    }

    /// Signs any bytes as a payload.
    pub fn sign(&self, payload: &[u8]) -> Vec<u8> {
        let signature: Signature = (self.key).sign(&cose::signed_bytes(payload).expect("bytes"));
        let signature = signature.to_bytes();
        let [header, payload, signature] =
            [cose::PROTECTED_HEADER, payload, &signature].map(<&ByteSlice>::from);
        let unprotected = std::collections::BTreeMap::<u8, u8>::new();
        minicbor::to_vec((header, unprotected, payload, signature)).expect("bytes")
    }
}

fn key(name: &str) -> SigningKey {
    let seed = Sha384::digest(format!("lookout/test-root/{name}"));
    SigningKey::from_slice(&seed).expect("a hash below the group's order")
}

fn name(common: &str) -> Vec<u8> {
    let text = format!("CN={common}.insecure.invalid,OU=Anyone can sign,O=Lookout test root");
    der(&text.parse::<Name>().expect("a distinguished name"))
}

fn time(seconds: u64) -> Vec<u8> {
    let time = DateTime::from_unix_duration(std::time::Duration::from_secs(seconds));
    der(&x509_cert::time::Time::from(time.expect("a date")))
}

fn critical(extn_id: ObjectIdentifier, value: &impl Encode) -> Vec<u8> {
    der(&Extension {
        extn_id,
        critical: true,
        extn_value: OctetString::new(der(value)).expect("a short value"),
    })
}

fn bits(bytes: &[u8]) -> Vec<u8> {
    der(&BitString::from_bytes(bytes).expect("a short value"))
}

fn sequence(items: &[Vec<u8>]) -> Vec<u8> {
    tagged(Tag::Sequence, items.concat())
}

fn explicit(number: u32, value: Vec<u8>) -> Vec<u8> {
    let (constructed, number) = (true, TagNumber(number));
    tagged(
        Tag::ContextSpecific {
            constructed,
            number,
        },
        value,
    )
}

fn tagged(tag: Tag, value: Vec<u8>) -> Vec<u8> {
    der(&Any::new(tag, value).expect("a short value"))
}

fn der(value: &impl Encode) -> Vec<u8> {
    value.to_der().expect("a value that encodes")
}
