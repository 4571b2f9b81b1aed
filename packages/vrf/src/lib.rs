//! ECVRF-EDWARDS25519-SHA512-TAI, the verifiable random function of RFC 9381.
//!
//! For one key and one input there is one output. Only the secret key can work it out, and anyone can
//! check it. Section numbers below are the RFC's.

#![allow(
    clippy::arithmetic_side_effects,
    reason = "the operators here are those of a group and a field, which cannot overflow"
)]

use curve25519_dalek::constants::ED25519_BASEPOINT_POINT as BASE;
use curve25519_dalek::edwards::{CompressedEdwardsY, EdwardsPoint};
use curve25519_dalek::scalar::{Scalar, clamp_integer};
use curve25519_dalek::traits::VartimeMultiscalarMul;
use sha2::{Digest, Sha512};

const SUITE: u8 = 0x03;

/// A point Γ, a challenge c of 16 bytes, and a scalar s.
pub const PROOF_BYTES: usize = 80;

pub type Output = [u8; 64];
type Challenge = [u8; 16];

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the key is not 32 bytes that encode a curve point")]
    MalformedKey,
    #[error("the key has small order, so its outputs can be forged")]
    WeakKey,
    #[error("the proof is not {PROOF_BYTES} bytes with a curve point and a reduced scalar")]
    MalformedProof,
    #[error("the proof is not for this key and input")]
    WrongProof,
    /// One input in 2^256.
    #[error("the input hashes to no curve point")]
    NoPoint,
}

/// What keeps the suite's three hashes apart.
#[derive(Clone, Copy)]
enum Purpose {
    ToCurve = 1,
    Challenge = 2,
    Output = 3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PublicKey {
    bytes: [u8; 32],
    point: EdwardsPoint,
}

impl PublicKey {
    /// Validates the key (5.4.5), as whoever chose it need not be trusted.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let bytes = bytes.try_into().map_err(|_| Error::MalformedKey)?;
        let point = decode_point(bytes).ok_or(Error::MalformedKey)?;
        if point.is_small_order() {
            return Err(Error::WeakKey);
        }
        Ok(Self { bytes, point })
    }

    pub fn to_bytes(self) -> [u8; 32] {
        self.bytes
    }

    /// 5.3.
    pub fn verify(&self, input: &[u8], proof: &[u8]) -> Result<Output, Error> {
        let (gamma, challenge, s) = decode_proof(proof).ok_or(Error::MalformedProof)?;
        let (h, c) = (self.hash_to_curve(input)?, scalar_of(challenge));
        // The points are negated, and not c: they may have a part of small order, which -c mod q
        // would treat differently.
        let u = EdwardsPoint::vartime_multiscalar_mul([s, c], [BASE, -self.point]);
        let v = EdwardsPoint::vartime_multiscalar_mul([s, c], [h, -gamma]);
        if self.challenge([h, gamma, u, v]) != challenge {
            return Err(Error::WrongProof);
        }
        Ok(hash(
            Purpose::Output,
            &[&encode_point(gamma.mul_by_cofactor())],
        ))
    }

    /// Try and increment (5.4.1.1). Its timing shows something of the input, which is public here.
    fn hash_to_curve(&self, input: &[u8]) -> Result<EdwardsPoint, Error> {
        let attempt = |counter| {
            let digest = hash(Purpose::ToCurve, &[&self.bytes, input, &[counter]]);
            decode_point(*digest.first_chunk()?).filter(|point| !point.is_small_order())
        };
        let point = (0..=u8::MAX).find_map(attempt).ok_or(Error::NoPoint)?;
        Ok(point.mul_by_cofactor())
    }

    /// 5.4.3.
    fn challenge(&self, points: [EdwardsPoint; 4]) -> Challenge {
        let points = points.map(encode_point);
        let digest = hash(Purpose::Challenge, &[&self.bytes, points.as_flattened()]);
        digest.first_chunk().copied().unwrap_or_default()
    }
}

/// Derived from 32 random bytes, as an Ed25519 key is.
#[derive(Clone)]
pub struct SecretKey {
    scalar: Scalar,
    nonce_seed: [u8; 32],
    public: PublicKey,
}

impl SecretKey {
    pub fn from_bytes(secret: &[u8; 32]) -> Self {
        let expanded: [u8; 64] = Sha512::digest(secret).into();
        let [low, high] = [expanded.first_chunk(), expanded.last_chunk()]
            .map(|half| half.copied().unwrap_or_default());
        let scalar = Scalar::from_bytes_mod_order(clamp_integer(low));
        let point = BASE * scalar;
        let bytes = encode_point(point);
        Self {
            scalar,
            nonce_seed: high,
            public: PublicKey { bytes, point },
        }
    }

    pub fn public_key(&self) -> PublicKey {
        self.public
    }

    /// 5.1, with the nonce of 5.4.2.2.
    pub fn prove(&self, input: &[u8]) -> Result<Vec<u8>, Error> {
        let h = self.public.hash_to_curve(input)?;
        let gamma = h * self.scalar;
        let nonce = Sha512::new_with_prefix(self.nonce_seed).chain_update(encode_point(h));
        let k = Scalar::from_bytes_mod_order_wide(&nonce.finalize().into());
        let challenge = self.public.challenge([h, gamma, BASE * k, h * k]);
        let s = k + scalar_of(challenge) * self.scalar;
        Ok([encode_point(gamma).as_slice(), &challenge, s.as_bytes()].concat())
    }
}

/// 5.4.4. An s of q or more would give a second proof of the same output.
fn decode_proof(proof: &[u8]) -> Option<(EdwardsPoint, Challenge, Scalar)> {
    let (gamma, rest) = proof.split_first_chunk()?;
    let (challenge, s) = rest.split_first_chunk()?;
    let s = Scalar::from_canonical_bytes(s.try_into().ok()?).into_option()?;
    Some((decode_point(*gamma)?, *challenge, s))
}

/// As RFC 8032 decodes: each point has one encoding, where the library alone takes a few more.
fn decode_point(bytes: [u8; 32]) -> Option<EdwardsPoint> {
    let point = CompressedEdwardsY(bytes).decompress()?;
    let [low, middle @ .., high] = bytes;
    // The field's order is 2^255 − 19, and the top bit is the sign of x.
    let is_y_reduced = low < 0xed || middle != [0xff; 30] || high & 0x7f != 0x7f;
    let is_negative_zero = high & 0x80 != 0 && point == -point;
    (is_y_reduced && !is_negative_zero).then_some(point)
}

fn encode_point(point: EdwardsPoint) -> [u8; 32] {
    point.compress().to_bytes()
}

fn scalar_of(challenge: Challenge) -> Scalar {
    Scalar::from(u128::from_le_bytes(challenge))
}

fn hash(purpose: Purpose, parts: &[&[u8]]) -> [u8; 64] {
    let mut hasher = Sha512::new_with_prefix([SUITE, purpose as u8]);
    parts.iter().for_each(|part| hasher.update(part));
    hasher.chain_update([0]).finalize().into()
}
