//! Headers and proofs of a mock chain, where block H is made at second H.
#![allow(
    clippy::arithmetic_side_effects,
    clippy::indexing_slicing,
    clippy::unwrap_used,
    reason = "never runs on chain"
)]

mod headers;
mod hops;
mod proofs;

use cosmwasm_std::Timestamp;
use lookout_light::mock::{MockChain, Powers};
use lookout_light::{HeaderError, LightBlock, Native, Trusted, Verified};

const NOW: Timestamp = Timestamp::from_seconds(100);

fn chain_of(id: &str, powers: Powers) -> MockChain {
    let mut chain = MockChain::new(id);
    chain.change_validators(0, powers);
    chain.record(1, Timestamp::from_seconds(1), [].into());
    for height in 2..=1000 {
        chain.record_unchanged(height, Timestamp::from_seconds(height));
    }
    chain
}

fn equal(numbers: impl IntoIterator<Item = u8>) -> Powers {
    numbers.into_iter().map(|number| (number, 10)).collect()
}

/// It has the validators 1 to 6, of power 10.
fn chain() -> MockChain {
    chain_of("ours", equal(1..=6))
}

fn trusted(chain: &MockChain, height: u64) -> Trusted {
    let header = chain.header(height).unwrap();
    Trusted::new(&header, &chain.validators(height + 1)).unwrap()
}

/// From block 10.
fn verify(chain: &MockChain, block: &LightBlock) -> Result<Verified, HeaderError> {
    trusted(chain, 10).verify(&block.signed_header, &block.validators, NOW, &Native)
}

/// Block 20, for which each of these validators voted at second 20 plus its number.
fn signed_by(chain: &MockChain, voters: &[u8]) -> LightBlock {
    let time = |number| Timestamp::from_seconds(20 + u64::from(number));
    let vote = |number| voters.contains(&number).then(|| time(number));
    chain.sign(chain.header(20).unwrap(), vote).unwrap()
}
