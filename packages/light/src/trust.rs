//! From a header that is trusted to a later one.

use std::cmp::Reverse;
use std::time::Duration;

use cosmwasm_std::Timestamp;
use tendermint::block::Header;
use tendermint::block::signed_header::SignedHeader;
use tendermint::validator::Set;
use tendermint::{Hash, chain};
use tendermint_light_client_verifier::operations::{
    ProdCommitValidator, ProvidedVotingPowerCalculator, VotingPowerCalculator,
};
use tendermint_light_client_verifier::options::Options;
use tendermint_light_client_verifier::predicates::ProdPredicates;
use tendermint_light_client_verifier::types::{
    TrustThreshold, TrustedBlockState, UntrustedBlockState,
};
use tendermint_light_client_verifier::{PredicateVerifier, Verdict, Verifier};

use crate::block::{set_of, to_time};
use crate::signatures::{CheckedAfterwards, check, median_time, precommits};
use crate::{HeaderError, Signatures, Validator, time_of};

type Tally = ProvidedVotingPowerCalculator<CheckedAfterwards>;

/// How far a header's time may be ahead of the verifier's.
pub const CLOCK_DRIFT: Duration = Duration::from_secs(600);

const OPTIONS: Options = Options {
    trust_threshold: TrustThreshold::ONE_THIRD,
    // Beyond any `Timestamp`. Callers tell a false header from an expired one: see `expires_at`.
    trusting_period: Duration::from_secs(1_000 * 365 * 24 * 60 * 60),
    clock_drift: CLOCK_DRIFT,
};

/// A block that is taken to be the chain's, and the validators that it names for the next.
#[derive(Clone, Debug)]
pub struct Trusted {
    chain_id: chain::Id,
    height: u64,
    time: Timestamp,
    validators: Set,
    validators_hash: [u8; 32],
}

/// A header that a trusted block's validators have vouched for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// Its app hash is that of the state after the block before it.
    pub header: Header,
    /// The weighted median time of the votes that were shown. The header's own time is older, by
    /// the length of a halt if there was one.
    pub vote_time: Timestamp,
}

impl Verified {
    pub fn height(&self) -> u64 {
        self.header.height.value()
    }

    pub fn time(&self) -> Timestamp {
        time_of(self.header.time)
    }
}

impl Trusted {
    /// Trusts `header` on the caller's word, and checks that it names these validators.
    pub fn new(header: &Header, next_validators: &[Validator]) -> Result<Self, HeaderError> {
        let validators = set_of(next_validators)?;
        match validators.hash() {
            Hash::Sha256(hash) if header.next_validators_hash == Hash::Sha256(hash) => Ok(Self {
                chain_id: header.chain_id.clone(),
                height: header.height.value(),
                time: time_of(header.time),
                validators,
                validators_hash: hash,
            }),
            _ => Err(HeaderError::OtherValidators),
        }
    }

    /// Puts together again what an earlier `Trusted` gave. It checks nothing against a header.
    pub fn restore(
        chain_id: &str,
        (height, time): (u64, Timestamp),
        validators: &[Validator],
        validators_hash: [u8; 32],
    ) -> Result<Self, HeaderError> {
        Ok(Self {
            chain_id: (chain_id.parse()).map_err(|_| HeaderError::Malformed("its chain id"))?,
            height,
            time,
            validators: set_of(validators)?,
            validators_hash,
        })
    }

    pub fn height(&self) -> u64 {
        self.height
    }

    pub fn time(&self) -> Timestamp {
        self.time
    }

    /// The next block's validators, in CometBFT's order.
    pub fn validators(&self) -> Vec<Validator> {
        self.validators
            .validators()
            .iter()
            .map(Into::into)
            .collect()
    }

    pub fn validators_hash(&self) -> [u8; 32] {
        self.validators_hash
    }

    /// Whether a restored one has the validators that its hash stands for.
    pub fn fits_its_hash(&self) -> bool {
        self.validators.hash() == Hash::Sha256(self.validators_hash)
    }

    pub(crate) fn set(&self) -> &Set {
        &self.validators
    }

    /// From then on its validators may have unbonded, and can sign anything for free. Whoever
    /// relies on a verified header must check this.
    pub fn expires_at(&self, trusting_period: Duration) -> Timestamp {
        let period = u64::try_from(trusting_period.as_nanos()).unwrap_or(u64::MAX);
        Timestamp::from_nanos(self.time.nanos().saturating_add(period))
    }

    /// Takes a later header that over two thirds of its validators signed. Unless it is the very
    /// next one, over a third of the trusted validators must be among them.
    pub fn verify(
        &self,
        signed: &SignedHeader,
        validators: &[Validator],
        now: Timestamp,
        signatures: &impl Signatures,
    ) -> Result<Verified, HeaderError> {
        let validators = set_of(validators)?;
        let untrusted = UntrustedBlockState {
            signed_header: signed,
            validators: &validators,
            next_validators: None,
        };
        self.require_chain(signed)?;
        let verifier =
            PredicateVerifier::new(ProdPredicates, Tally::default(), ProdCommitValidator);
        match verifier.verify_update_header(untrusted, self.state()?, &OPTIONS, to_time(now)?) {
            Verdict::Success => {}
            Verdict::Invalid(detail) => return Err(HeaderError::of(detail, self.height)),
            Verdict::NotEnoughTrust(tally) => {
                let (signed, total) = (tally.tallied, tally.total);
                return Err(HeaderError::TooLittleTrust { signed, total });
            }
        }
        let votes = precommits(signed, &validators);
        check(signed, &votes, signatures)?;
        Ok(Verified {
            header: signed.header.clone(),
            vote_time: median_time(&votes),
        })
    }

    /// Whether over a third of the trusted validators signed the header, of whatever height. That
    /// takes no other validator set, and is enough to show that no endpoint made the header up.
    pub fn vouches_for(
        &self,
        signed: &SignedHeader,
        signatures: &impl Signatures,
    ) -> Result<(), HeaderError> {
        self.require_chain(signed)?;
        if signed.header.hash() != signed.commit.block_id.hash {
            return Err(HeaderError::OtherBlock);
        }
        let tally = Tally::default()
            .voting_power_in(signed, &self.validators, OPTIONS.trust_threshold)
            .map_err(|error| HeaderError::of(error.into_detail(), self.height))?;
        let (power, total) = (tally.tallied, tally.total);
        if power.saturating_mul(3) <= total {
            return Err(HeaderError::TooLittleTrust {
                signed: power,
                total,
            });
        }
        // A watcher asks this in every block, so no more signatures are checked than it takes.
        let (mut votes, mut checked) = (precommits(signed, &self.validators), 0u64);
        votes.sort_by_key(|vote| Reverse(vote.validator.power()));
        votes.retain(|vote| {
            let is_needed = checked.saturating_mul(3) <= total;
            checked = checked.saturating_add(vote.validator.power());
            is_needed
        });
        check(signed, &votes, signatures)
    }

    /// Asked first, as it explains whatever else is wrong with another chain's header.
    fn require_chain(&self, signed: &SignedHeader) -> Result<(), HeaderError> {
        if signed.header.chain_id == self.chain_id {
            return Ok(());
        }
        Err(HeaderError::OtherChain {
            found: signed.header.chain_id.to_string(),
            expected: self.chain_id.to_string(),
        })
    }

    fn state(&self) -> Result<TrustedBlockState<'_>, HeaderError> {
        // The verifier adds one to it, and panics beyond the largest height.
        let height = Some(self.height).filter(|height| *height < i64::MAX.unsigned_abs());
        let height = height.and_then(|height| height.try_into().ok());
        Ok(TrustedBlockState {
            chain_id: &self.chain_id,
            header_time: to_time(self.time)?,
            height: height.ok_or(HeaderError::Malformed("a height is out of range"))?,
            next_validators: &self.validators,
            next_validators_hash: Hash::Sha256(self.validators_hash),
        })
    }
}
