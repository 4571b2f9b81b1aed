//! A CometBFT light client that only moves forward.

use std::time::Duration;

use cosmwasm_std::Timestamp;
use lookout_api::enclave::Binding;
use lookout_light::{Header, HeaderError, LightBlock, Native, Trusted};

use crate::Refusal;

pub struct LightClient {
    header: Header,
    trusted: Trusted,
    trusting_period: Duration,
}

impl LightClient {
    /// The checkpoint's hash vouches for `block`, so its signatures do not matter.
    pub fn start(binding: &Binding, block: LightBlock, now: Duration) -> Result<Self, Refusal> {
        let header = block.signed_header.header;
        let is_checkpoint = header.chain_id.as_str() == binding.chain_id
            && header.height.value() == binding.checkpoint.height
            && header.hash().as_bytes() == binding.checkpoint.hash.as_slice();
        let trusted = Trusted::new(&header, &block.next_validators).ok();
        let client = Self {
            trusted: (trusted.filter(|_| is_checkpoint)).ok_or(Refusal::NotTheCheckpoint)?,
            header,
            trusting_period: Duration::from_secs(binding.trusting_period_seconds.into()),
        };
        client.require_fresh(now)?;
        Ok(client)
    }

    pub fn height(&self) -> u64 {
        self.trusted.height()
    }

    /// The root of the state after the block before [`Self::height`].
    pub fn app_hash(&self) -> &[u8] {
        self.header.app_hash.as_bytes()
    }

    pub fn require_fresh(&self, now: Duration) -> Result<(), Refusal> {
        if self.trusted.expires_at(self.trusting_period) > timestamp(now)? {
            return Ok(());
        }
        let height = self.height();
        Err(Refusal::Expired { height })
    }

    pub fn advance(&mut self, block: LightBlock, now: Duration) -> Result<(), Refusal> {
        let (height, current) = (block.signed_header.header.height.value(), self.height());
        if height <= current {
            return Err(Refusal::NotLater { height, current });
        }
        self.require_fresh(now)?;
        let (signed, now) = (block.signed_header, timestamp(now)?);
        let trusted = Trusted::new(&signed.header, &block.next_validators);
        let trusted = trusted.map_err(Refusal::bad_block)?;
        match (self.trusted).verify(&signed, &block.validators, now, &Native) {
            Ok(verified) => {
                (self.header, self.trusted) = (verified.header, trusted);
                Ok(())
            }
            Err(HeaderError::TooLittleTrust { .. }) => Err(Refusal::TooFar),
            Err(reason) => Err(Refusal::bad_block(reason)),
        }
    }
}

fn timestamp(since_epoch: Duration) -> Result<Timestamp, Refusal> {
    let nanos = u64::try_from(since_epoch.as_nanos());
    (nanos.map(Timestamp::from_nanos)).map_err(|_| Refusal::platform("no such time"))
}
