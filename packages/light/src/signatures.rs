//! Checking a commit's signatures, and reading the time from its votes.

use std::collections::BTreeMap;

use cosmwasm_std::{Api, Timestamp};
use tendermint::block::CommitSig;
use tendermint::block::signed_header::SignedHeader;
use tendermint::crypto::default::signature::Verifier as RustCrypto;
use tendermint::crypto::signature::{self, Verifier};
use tendermint::validator::{Info, Set};
use tendermint::{PublicKey, Signature, Time, Vote, account, vote};

use crate::{HeaderError, time_of};

pub trait Signatures {
    fn is_valid(&self, key: PublicKey, message: &[u8], signature: &Signature) -> bool;
}

/// Checks signatures in this process.
pub struct Native;

impl Signatures for Native {
    fn is_valid(&self, key: PublicKey, message: &[u8], signature: &Signature) -> bool {
        RustCrypto::verify(key, message, signature).is_ok()
    }
}

/// Has a contract's host check them. It follows ZIP 215, as CometBFT does.
pub struct Host<'a>(pub &'a dyn Api);

impl Signatures for Host<'_> {
    fn is_valid(&self, key: PublicKey, message: &[u8], signature: &Signature) -> bool {
        key.ed25519().is_some_and(|key| {
            let outcome = (self.0).ed25519_verify(message, signature.as_bytes(), key.as_bytes());
            matches!(outcome, Ok(true))
        })
    }
}

/// Lets the verifier count votes whose signatures [`check`] goes on to verify.
///
/// The verifier's own check has no way to reach a contract's host. It also stops once the power is
/// enough, which would leave a sender free to make up the times of the remaining votes.
pub struct CheckedAfterwards;

impl Verifier for CheckedAfterwards {
    fn verify(_: PublicKey, _: &[u8], _: &Signature) -> Result<(), signature::Error> {
        Ok(())
    }
}

/// A validator's vote for a block.
pub struct Precommit<'a> {
    pub validator: &'a Info,
    pub time: Time,
    pub signature: &'a Signature,
}

/// The votes for the block that members of `set` gave. Votes for no block count for nothing.
pub fn precommits<'a>(signed: &'a SignedHeader, set: &'a Set) -> Vec<Precommit<'a>> {
    let members = set.validators().iter().map(|each| (each.address, each));
    let members: BTreeMap<account::Id, &Info> = members.collect();
    let precommit = |vote: &'a CommitSig| match vote {
        CommitSig::BlockIdFlagCommit {
            validator_address,
            timestamp,
            signature,
        } => Some(Precommit {
            validator: members.get(validator_address)?,
            time: *timestamp,
            signature: signature.as_ref()?,
        }),
        CommitSig::BlockIdFlagAbsent | CommitSig::BlockIdFlagNil { .. } => None,
    };
    let votes = signed.commit.signatures.iter();
    votes.filter_map(precommit).collect()
}

/// Verifies every one of these votes.
pub fn check(
    signed: &SignedHeader,
    precommits: &[Precommit],
    signatures: &impl Signatures,
) -> Result<(), HeaderError> {
    precommits.iter().try_for_each(|precommit| {
        let Info {
            address, pub_key, ..
        } = *precommit.validator;
        let message = sign_bytes(signed, address, precommit.time)?;
        match signatures.is_valid(pub_key, &message, precommit.signature) {
            true => Ok(()),
            false => Err(HeaderError::FalseSignature(address.as_bytes().into())),
        }
    })
}

pub fn sign_bytes(
    signed: &SignedHeader,
    validator_address: account::Id,
    time: Time,
) -> Result<Vec<u8>, HeaderError> {
    // The index is not among what is signed.
    let validator_index = 0u32.try_into();
    let vote = Vote {
        vote_type: vote::Type::Precommit,
        height: signed.commit.height,
        round: signed.commit.round,
        block_id: Some(signed.commit.block_id),
        timestamp: Some(time),
        validator_address,
        validator_index: validator_index.map_err(|_| HeaderError::Malformed("a vote's index"))?,
        signature: None,
        extension: Vec::new(),
        extension_signature: None,
    };
    Ok(vote.into_signable_vec(signed.header.chain_id.clone()))
}

/// The earliest time by which half of these votes' power had voted. If they hold over two thirds of
/// all power, honest validators voted both no later and no earlier.
pub fn median_time(precommits: &[Precommit]) -> Timestamp {
    let mut votes = Vec::from_iter(precommits.iter().map(|it| (it.time, it.validator.power())));
    votes.sort_unstable();
    let total = (votes.iter()).fold(0, |sum: u64, (_, power)| sum.saturating_add(*power));
    let mut so_far = 0u64;
    let median = votes.iter().find(|(_, power)| {
        so_far = so_far.saturating_add(*power);
        so_far >= total.div_ceil(2)
    });
    median.map_or(Timestamp::default(), |(time, _)| time_of(*time))
}
