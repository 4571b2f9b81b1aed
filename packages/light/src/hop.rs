//! A signed header in few bytes, since a transaction pays for each.
//!
//! A validator that the trusted block names is given by its place there, a vote stands with its
//! validator, and whatever can be worked out is left out. What is unpacked is then verified like
//! any other header, so nothing here is trusted.

use cosmwasm_std::{Binary, Timestamp};
use serde::{Deserialize, Serialize};
use tendermint::block::signed_header::SignedHeader;
use tendermint::block::{self, Commit, CommitSig, Header, parts};
use tendermint::hash::Algorithm;
use tendermint::{Hash, Signature};

use crate::block::{decode_header, encode_header, set_of, to_time};
use crate::signatures::{Precommit, precommits};
use crate::{
    HeaderError, LightBlock, MAX_VALIDATORS, Signatures, Trusted, Validator, Verified, time_of,
};

type Result<T> = std::result::Result<T, HeaderError>;

/// One step from a trusted block to a later header.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hop {
    /// The trusted block's height. The bytes thus settle when their trust expires, and a sender cannot
    /// choose that afterwards by the block that it has them verified from.
    from: u64,
    /// As protobuf.
    header: Binary,
    round: u32,
    /// The count and the hash of the block's parts, which the votes sign.
    parts: (u32, Binary),
    validators: Vec<(Member, Option<Vote>)>,
    /// Empty if they are the same as `validators`, or if trust is not to go on from this header.
    next_validators: Vec<Member>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Member {
    key: Key,
    power: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Key {
    /// That of the trusted block's validator at this place.
    Known(u16),
    New([u8; 32]),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Vote {
    /// From the header's time.
    nanos: i64,
    signature: Binary,
}

impl Hop {
    /// Packs all of the block's votes; see [`LightBlock::thin`]. Trust can go on from the hop only if
    /// `block` has its next validators.
    pub fn pack(block: &LightBlock, from: &Trusted) -> Result<Self> {
        let SignedHeader { header, commit, .. } = &block.signed_header;
        let (known, set) = (from.validators(), set_of(&block.validators)?);
        let votes = precommits(&block.signed_header, &set);
        let with_vote = |validator: &Validator| {
            let vote = (votes.iter()).find(|it| it.validator.pub_key == validator.pub_key);
            let vote = vote.map(|vote| Vote::pack(vote, time_of(header.time)));
            Ok((Member::pack(validator, &known)?, vote.transpose()?))
        };
        let is_changing = header.next_validators_hash != header.validators_hash;
        let next = block.next_validators.iter().filter(|_| is_changing);
        let parts = commit.block_id.part_set_header;
        Ok(Self {
            from: from.height(),
            header: encode_header(header),
            round: commit.round.value(),
            parts: (parts.total, parts.hash.as_bytes().into()),
            validators: (block.validators.iter().map(with_vote)).collect::<Result<_>>()?,
            next_validators: (next.map(|it| Member::pack(it, &known))).collect::<Result<_>>()?,
        })
    }

    /// The block that it stands for, with nothing verified.
    pub fn unpack(&self, from: &Trusted) -> Result<LightBlock> {
        if self.from != from.height() {
            return Err(HeaderError::OtherStart { from: self.from });
        }
        if self.validators.len().max(self.next_validators.len()) > MAX_VALIDATORS {
            return Err(HeaderError::Malformed("it has too many validators"));
        }
        let header = decode_header(&self.header)?;
        let (known, members) = (from.validators(), self.validators.iter());
        let validators = Member::unpack_all(members.map(|(member, _)| member), &known)?;
        let next_validators = match header.next_validators_hash == header.validators_hash {
            true => validators.clone(),
            false => Member::unpack_all(self.next_validators.iter(), &known)?,
        };
        let commit = self.commit(&header, &validators)?;
        let signed_header = SignedHeader::new(header, commit);
        Ok(LightBlock {
            signed_header: signed_header.map_err(|_| HeaderError::OtherBlock)?,
            validators,
            next_validators,
        })
    }

    /// Verifies the header, as the end of a way.
    pub fn land(
        &self,
        from: &Trusted,
        now: Timestamp,
        signatures: &impl Signatures,
    ) -> Result<Verified> {
        let block = self.unpack(from)?;
        from.verify(&block.signed_header, &block.validators, now, signatures)
    }

    /// Verifies the header, and the validators that trust goes on with.
    pub fn pass(
        &self,
        from: &Trusted,
        now: Timestamp,
        signatures: &impl Signatures,
    ) -> Result<(Verified, Trusted)> {
        let block = self.unpack(from)?;
        let verified = from.verify(&block.signed_header, &block.validators, now, signatures)?;
        let onward = Trusted::new(&verified.header, &block.next_validators)?;
        Ok((verified, onward))
    }

    fn commit(&self, header: &Header, validators: &[Validator]) -> Result<Commit> {
        let malformed = |_| HeaderError::Malformed("the commit's round or parts");
        let (total, hash) = &self.parts;
        let hash = Hash::from_bytes(Algorithm::Sha256, hash).map_err(malformed)?;
        let votes = (validators.iter().zip(&self.validators)).map(|(validator, (_, vote))| {
            let vote = vote.as_ref();
            vote.map_or(Ok(CommitSig::BlockIdFlagAbsent), |vote| {
                vote.unpack(validator, time_of(header.time))
            })
        });
        Ok(Commit {
            height: header.height,
            round: self.round.try_into().map_err(malformed)?,
            block_id: block::Id {
                hash: header.hash(),
                part_set_header: parts::Header::new(*total, hash).map_err(malformed)?,
            },
            signatures: votes.collect::<Result<_>>()?,
        })
    }
}

impl Member {
    fn pack(validator: &Validator, known: &[Validator]) -> Result<Self> {
        let (key, power) = validator.to_ed25519()?;
        let place = known.iter().position(|it| it.pub_key == validator.pub_key);
        let place = place.and_then(|place| place.try_into().ok());
        let key = place.map_or(Key::New(key), Key::Known);
        Ok(Self { key, power })
    }

    fn unpack_all<'a>(
        members: impl Iterator<Item = &'a Self>,
        known: &[Validator],
    ) -> Result<Vec<Validator>> {
        members.map(|member| member.unpack(known)).collect()
    }

    fn unpack(&self, known: &[Validator]) -> Result<Validator> {
        let key = match self.key {
            Key::New(key) => key,
            Key::Known(place) => {
                let validator = known.get(usize::from(place));
                let unknown = HeaderError::Malformed("the trusted block has no such validator");
                validator.ok_or(unknown)?.to_ed25519()?.0
            }
        };
        Validator::ed25519(&key, self.power)
    }
}

impl Vote {
    const BAD_TIME: HeaderError = HeaderError::Malformed("a vote's time is out of range");

    fn pack(precommit: &Precommit, header_time: Timestamp) -> Result<Self> {
        let nanos = time_of(precommit.time).nanos();
        Ok(Self {
            nanos: (nanos.checked_signed_diff(header_time.nanos())).ok_or(Self::BAD_TIME)?,
            signature: precommit.signature.as_bytes().into(),
        })
    }

    fn unpack(&self, validator: &Validator, header_time: Timestamp) -> Result<CommitSig> {
        let nanos = header_time.nanos().checked_add_signed(self.nanos);
        let signature = Signature::new(&self.signature).ok().flatten();
        let signature = signature.ok_or(HeaderError::Malformed("a signature's length"))?;
        Ok(CommitSig::BlockIdFlagCommit {
            validator_address: validator.pub_key.into(),
            timestamp: to_time(Timestamp::from_nanos(nanos.ok_or(Self::BAD_TIME)?))?,
            signature: Some(signature),
        })
    }
}
