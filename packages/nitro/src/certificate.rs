//! Path validation (RFC 5280) for the one kind of chain that Nitro has: P-384 and SHA-384 throughout.

use p384::ecdsa::signature::Verifier;
use p384::ecdsa::{Signature, VerifyingKey};
use sha2::{Digest, Sha256};
use x509_cert::der::asn1::{AnyRef, ObjectIdentifier};
use x509_cert::der::oid::AssociatedOid;
use x509_cert::der::{Decode, Reader, SliceReader};
use x509_cert::ext::pkix::{BasicConstraints, KeyUsage};
use x509_cert::{Certificate, TbsCertificate, Version};

use crate::Error;

pub const ECDSA_WITH_SHA384: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.4.3.3");
pub const EC_PUBLIC_KEY: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.2.1");
pub const SECP384R1: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.132.0.34");

/// What is wrong with a certificate, as the end of a sentence.
type Fault = &'static str;

/// It is `now`, or up to `lag` seconds later.
#[derive(Clone, Copy)]
pub struct Clock {
    pub now: u64,
    pub lag: u64,
}

/// Gives the leaf's key. The root is trusted for its hash, and is held to every other rule.
pub fn verify_chain(
    authorities: &[&[u8]],
    leaf: &[u8],
    root_sha256: &[u8; 32],
    clock: Clock,
) -> Result<VerifyingKey, Error> {
    let root = authorities.first().ok_or(Error::WrongRoot)?;
    if Sha256::digest(root) != (*root_sha256).into() {
        return Err(Error::WrongRoot);
    }
    let mut issuer: Option<Link> = None;
    for (index, der) in authorities.iter().chain([&leaf]).enumerate() {
        let at_fault = |fault| Error::BadCertificate { index, fault };
        let link = Link::parse(der).map_err(at_fault)?;
        link.check_dates(index, clock)?;
        let authorities_below = authorities.len().checked_sub(index.saturating_add(1));
        link.check_role(authorities_below).map_err(at_fault)?;
        if let Some(issuer) = &issuer {
            link.check_issuer(issuer).map_err(at_fault)?;
        }
        issuer = Some(link);
    }
    issuer.map(|leaf| leaf.key).ok_or(Error::WrongRoot)
}

/// One certificate of a chain.
struct Link<'a> {
    certificate: Certificate,
    /// The bytes that its issuer signed, as they came.
    signed: &'a [u8],
    key: VerifyingKey,
}

// Inlined into `verify_chain`, these would give it more than the 100 locals that a chain allows.
impl<'a> Link<'a> {
    #[inline(never)]
    fn parse(der: &'a [u8]) -> Result<Self, Fault> {
        const NOT_X509: Fault = "is not an X.509 version 3 certificate";
        let certificate = Certificate::from_der(der).map_err(|_| NOT_X509)?;
        let signed = AnyRef::from_der(der)
            .and_then(|outer| SliceReader::new(outer.value())?.tlv_bytes())
            .map_err(|_| NOT_X509)?;
        let body = certificate.tbs_certificate();
        require(body.version() == Version::V3, NOT_X509)?;
        let key = public_key(body).ok_or("has no P-384 key")?;
        Ok(Self {
            certificate,
            signed,
            key,
        })
    }

    fn body(&self) -> &TbsCertificate {
        self.certificate.tbs_certificate()
    }

    fn check_dates(&self, index: usize, Clock { now, lag }: Clock) -> Result<(), Error> {
        let validity = self.body().validity();
        let [not_before, not_after] =
            [validity.not_before, validity.not_after].map(|time| time.to_unix_duration().as_secs());
        if (not_before.saturating_sub(lag)..=not_after).contains(&now) {
            return Ok(());
        }
        Err(Error::OutOfDate {
            index,
            not_before,
            not_after,
            now,
        })
    }

    /// `authorities_below` is `None` for the leaf.
    #[inline(never)]
    fn check_role(&self, authorities_below: Option<usize>) -> Result<(), Fault> {
        let known = [BasicConstraints::OID, KeyUsage::OID];
        let mut extensions = self.body().extensions().into_iter().flatten();
        let is_understood = extensions.all(|each| !each.critical || known.contains(&each.extn_id));
        require(is_understood, "has an unknown critical extension")?;

        let constraints = self.extension::<BasicConstraints>()?.filter(|each| each.ca);
        let usage = self.extension::<KeyUsage>()?;
        let Some(below) = authorities_below else {
            require(constraints.is_none(), "is an authority, and must be a leaf")?;
            let may_sign = usage.is_some_and(|usage| usage.digital_signature());
            return require(may_sign, "may not sign documents");
        };
        let limit = constraints
            .ok_or("is not an authority")?
            .path_len_constraint;
        let may_certify = usage.is_some_and(|usage| usage.key_cert_sign());
        require(may_certify, "may not sign certificates")?;
        let is_within = limit.is_none_or(|limit| below <= limit.into());
        require(is_within, "has more authorities below it than it allows")
    }

    #[inline(never)]
    fn check_issuer(&self, issuer: &Self) -> Result<(), Fault> {
        let is_named = self.body().issuer() == issuer.body().subject();
        require(is_named, "names another issuer")?;
        let algorithm = self.certificate.signature_algorithm();
        let is_es384 = algorithm.oid == ECDSA_WITH_SHA384 && algorithm == self.body().signature();
        require(is_es384, "is not signed with ECDSA and SHA-384")?;
        let signature = self.certificate.signature().as_bytes().unwrap_or_default();
        Signature::from_der(signature)
            .and_then(|signature| issuer.key.verify(self.signed, &signature))
            .map_err(|_| "is not signed by its issuer")
    }

    fn extension<'s, T: Decode<'s> + AssociatedOid>(&'s self) -> Result<Option<T>, Fault> {
        match self.body().get_extension() {
            Ok(found) => Ok(found.map(|(_, extension)| extension)),
            Err(_) => Err("has a malformed or repeated extension"),
        }
    }
}

fn public_key(body: &TbsCertificate) -> Option<VerifyingKey> {
    let info = body.subject_public_key_info();
    let curve = info.algorithm.parameters.as_ref()?.decode_as().ok();
    let is_p384 = info.algorithm.oid == EC_PUBLIC_KEY && curve == Some(SECP384R1);
    let point = info.subject_public_key.as_bytes().filter(|_| is_p384)?;
    VerifyingKey::from_sec1_bytes(point).ok()
}

fn require(holds: bool, fault: Fault) -> Result<(), Fault> {
    holds.then_some(()).ok_or(fault)
}
