//! A block as an endpoint gives it.

use std::collections::BTreeSet;

use cosmwasm_std::{Binary, Timestamp};
use serde::{Deserialize, Serialize};
use tendermint::block::Header;
use tendermint::block::signed_header::SignedHeader;
use tendermint::validator::{Info, Set};
use tendermint::{PublicKey, Time, vote};
use tendermint_proto::Protobuf;
use tendermint_proto::v0_38::types::Header as RawHeader;

use crate::HeaderError;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LightBlock {
    pub signed_header: SignedHeader,
    pub validators: Vec<Validator>,
    pub next_validators: Vec<Validator>,
}

/// Only what a header's hash of the set covers. Addresses and totals are worked out, never read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Validator {
    pub pub_key: PublicKey,
    pub voting_power: vote::Power,
}

impl Validator {
    pub fn ed25519(key: &[u8], power: u64) -> Result<Self, HeaderError> {
        let pub_key = PublicKey::from_raw_ed25519(key);
        Ok(Self {
            pub_key: pub_key.ok_or(HeaderError::Malformed("a key is not Ed25519"))?,
            voting_power: power.try_into().map_err(|_| POWER_OUT_OF_RANGE)?,
        })
    }

    /// The inverse of [`Self::ed25519`].
    pub fn to_ed25519(&self) -> Result<([u8; 32], u64), HeaderError> {
        let key = self.pub_key.ed25519();
        let key = key.and_then(|key| key.as_bytes().try_into().ok());
        let key = key.ok_or(HeaderError::Malformed("a key is not Ed25519"))?;
        Ok((key, self.voting_power.value()))
    }
}

impl From<&Info> for Validator {
    fn from(info: &Info) -> Self {
        Self {
            pub_key: info.pub_key,
            voting_power: info.power,
        }
    }
}

const POWER_OUT_OF_RANGE: HeaderError = HeaderError::Malformed("its voting power is out of range");

pub fn set_of(validators: &[Validator]) -> Result<Set, HeaderError> {
    let powers = validators.iter().map(|each| each.voting_power.value());
    // `Set` panics beyond its limit.
    if !(1..=Set::MAX_TOTAL_VOTING_POWER).contains(&powers.fold(0, u64::saturating_add)) {
        return Err(POWER_OUT_OF_RANGE);
    }
    let info = |each: &Validator| Info::new(each.pub_key, each.voting_power);
    let (members, mut seen) = (Vec::from_iter(validators.iter().map(info)), BTreeSet::new());
    match members.iter().find(|each| !seen.insert(each.address)) {
        Some(again) => Err(HeaderError::RepeatedSigner(again.address.as_bytes().into())),
        None => Ok(Set::without_proposer(members)),
    }
}

pub fn encode_header(header: &Header) -> Binary {
    Protobuf::<RawHeader>::encode_vec(header.clone()).into()
}

pub fn decode_header(protobuf: &[u8]) -> Result<Header, HeaderError> {
    <Header as Protobuf<RawHeader>>::decode_vec(protobuf)
        .map_err(|_| HeaderError::Malformed("it is not a header in protobuf"))
}

/// A time before 1970 or after 2554 becomes the nearest that a [`Timestamp`] holds.
pub fn time_of(time: Time) -> Timestamp {
    let nanos = time.unix_timestamp_nanos().max(0);
    Timestamp::from_nanos(nanos.try_into().unwrap_or(u64::MAX))
}

pub fn to_time(time: Timestamp) -> Result<Time, HeaderError> {
    let parts = i64::try_from(time.seconds()).ok();
    let parts = parts.zip(u32::try_from(time.subsec_nanos()).ok());
    (parts.and_then(|(seconds, nanos)| Time::from_unix_timestamp(seconds, nanos).ok()))
        .ok_or(HeaderError::Malformed("a time is out of range"))
}
