//! A CometBFT light client that only moves forward.

use std::time::Duration;

use lookout_api::enclave::Binding;
use serde::{Deserialize, Serialize};
use tendermint::block::Header;
use tendermint::block::signed_header::SignedHeader;
use tendermint::validator::{Info, Set};
use tendermint::{PublicKey, Time, vote};
use tendermint_light_client_verifier::options::Options;
use tendermint_light_client_verifier::types::{
    TrustThreshold, TrustedBlockState, UntrustedBlockState,
};
use tendermint_light_client_verifier::{ProdVerifier, Verdict, Verifier};

use crate::Refusal;

/// How far a header may be ahead of the platform's clock.
const CLOCK_DRIFT: Duration = Duration::from_secs(600);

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

pub struct LightClient {
    header: Header,
    /// Checked against the header, which the verifier leaves to its caller.
    next_validators: Set,
    trusting_period: Duration,
}

impl LightClient {
    /// The checkpoint's hash vouches for `block`, so its signatures do not matter.
    pub fn start(binding: &Binding, block: LightBlock, now: Duration) -> Result<Self, Refusal> {
        let header = block.signed_header.header;
        let next_validators = set_of(&block.next_validators)?;
        let is_checkpoint = header.chain_id.as_str() == binding.chain_id
            && header.height.value() == binding.checkpoint.height
            && header.hash().as_bytes() == binding.checkpoint.hash.as_slice()
            && header.next_validators_hash == next_validators.hash();
        if !is_checkpoint {
            return Err(Refusal::NotTheCheckpoint);
        }
        let client = Self {
            header,
            next_validators,
            trusting_period: Duration::from_secs(binding.trusting_period_seconds.into()),
        };
        client.require_fresh(now)?;
        Ok(client)
    }

    pub fn height(&self) -> u64 {
        self.header.height.value()
    }

    /// The root of the state after the block before [`Self::height`].
    pub fn app_hash(&self) -> &[u8] {
        self.header.app_hash.as_bytes()
    }

    /// Past the trusting period, the validators may have unbonded and can sign anything for free.
    pub fn require_fresh(&self, now: Duration) -> Result<(), Refusal> {
        let expiry = self.header.time.checked_add(self.trusting_period);
        if expiry > Some(time(now)?) {
            return Ok(());
        }
        let height = self.height();
        Err(Refusal::Expired { height })
    }

    /// Takes a later block that over two thirds of its validators signed. Unless it is the very next
    /// one, over a third of the trusted validators must be among them.
    pub fn advance(&mut self, block: LightBlock, now: Duration) -> Result<(), Refusal> {
        let (height, current) = (block.signed_header.header.height.value(), self.height());
        if height <= current {
            return Err(Refusal::NotLater { height, current });
        }
        self.require_fresh(now)?;
        let next_validators = set_of(&block.next_validators)?;
        let untrusted = UntrustedBlockState {
            signed_header: &block.signed_header,
            validators: &set_of(&block.validators)?,
            next_validators: Some(&next_validators),
        };
        let options = Options {
            trust_threshold: TrustThreshold::ONE_THIRD,
            trusting_period: self.trusting_period,
            clock_drift: CLOCK_DRIFT,
        };
        let verifier = ProdVerifier::default();
        match verifier.verify_update_header(untrusted, self.trusted(), &options, time(now)?) {
            Verdict::Success => {
                (self.header, self.next_validators) = (block.signed_header.header, next_validators);
                Ok(())
            }
            Verdict::NotEnoughTrust(_) => Err(Refusal::TooFar),
            Verdict::Invalid(reason) => Err(Refusal::bad_block(reason)),
        }
    }

    fn trusted(&self) -> TrustedBlockState<'_> {
        TrustedBlockState {
            chain_id: &self.header.chain_id,
            header_time: self.header.time,
            height: self.header.height,
            next_validators: &self.next_validators,
            next_validators_hash: self.header.next_validators_hash,
        }
    }
}

pub fn set_of(validators: &[Validator]) -> Result<Set, Refusal> {
    let powers = validators.iter().map(|each| each.voting_power.value());
    // `Set` panics beyond its limit.
    if !(1..=Set::MAX_TOTAL_VOTING_POWER).contains(&powers.fold(0, u64::saturating_add)) {
        return Err(Refusal::bad_block("its voting power is out of range"));
    }
    let info = |each: &Validator| Info::new(each.pub_key, each.voting_power);
    Ok(Set::without_proposer(validators.iter().map(info).collect()))
}

pub fn time(since_epoch: Duration) -> Result<Time, Refusal> {
    (Time::unix_epoch().checked_add(since_epoch)).ok_or_else(|| Refusal::platform("no such time"))
}
