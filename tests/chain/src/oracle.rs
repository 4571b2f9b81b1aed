//! A price in Injective's own oracle module.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use cosmwasm_std::{Decimal, Uint256};
use lookout_node::cosmrs::Any;
use lookout_node::cosmrs::crypto::secp256k1::SigningKey;
use prost::Message;
use sha3::{Digest, Keccak256};

use crate::chain;
use crate::chain::GRANT;
use crate::raw::{self, Signatory};

/// As many as `CHAIN_RELAYERS` in scripts/lib/chain.sh.
const PAIRS: u8 = 8;
const QUOTE: &str = "USD";
const GAS: u64 = 200_000;
/// The module ignores, without an error, a price that is over 100 times the last or under a hundredth.
const STEP: Decimal = Decimal::percent(9_900);
const POLL: Duration = Duration::from_millis(20);

#[derive(Message)]
struct MsgRelayPriceFeedPrice {
    #[prost(string, tag = "1")]
    sender: String,
    #[prost(string, tag = "2")]
    base: String,
    #[prost(string, tag = "3")]
    quote: String,
    #[prost(string, tag = "4")]
    price: String,
}

#[derive(Message)]
struct PriceState {
    #[prost(string, tag = "1")]
    price: String,
}

/// A pair on the first chain that no other test uses, and its relayer.
pub struct Oracle {
    base: String,
    relayer: [Signatory; 1],
}

/// Posts a price in every block, until it is stopped or dropped.
pub struct Reposting {
    stop: mpsc::Sender<()>,
    thread: JoinHandle<(Oracle, Posts)>,
}

impl Oracle {
    /// Takes the next pair, and gives it this price, such as "2000.5".
    pub fn new(price: &str) -> Self {
        static NEXT: AtomicU8 = AtomicU8::new(1);
        let number = NEXT.fetch_add(1, Ordering::SeqCst);
        assert!(number <= PAIRS, "the chain's {PAIRS} pairs are all taken");
        let key = SigningKey::from_slice(&Uint256::from(number).to_be_bytes()).unwrap();
        chain().grant(&raw::address_of(&key, "inj"), GRANT);
        let mut oracle = Self {
            base: format!("ASSET{number}"),
            relayer: [Signatory::new(chain(), key)],
        };
        let wanted: Decimal = price.parse().unwrap();
        loop {
            let last = oracle.price_after(chain().height());
            let next = wanted.clamp(last / STEP, last * STEP);
            oracle.relay(&next.to_string());
            if next == wanted {
                return oracle;
            }
        }
    }

    /// Its key in the store `oracle`. Of the value's protobuf fields, 1 is the price × 10¹⁸ in digits,
    /// and 3 is the Unix time of the block that stored it.
    pub fn key(&self) -> Vec<u8> {
        let pair = Keccak256::digest(format!("{}{QUOTE}", self.base));
        [&[0x12], &pair[..]].concat()
    }

    /// Gives the height of the block that stored it. It must be within a factor of 100 of the last.
    #[track_caller]
    pub fn relay(&mut self, price: &str) -> u64 {
        let height = raw::success(chain(), &self.submit(price)).height;
        self.assert_stored(price, height);
        height
    }

    /// Relays `price` on seeing each new block, from the next one on.
    pub fn repost(mut self, price: &str) -> Reposting {
        let (stop, stopped) = mpsc::channel();
        let price = price.to_owned();
        let thread = thread::spawn(move || {
            let (mut seen, mut hashes) = (chain().height(), vec![self.submit(&price)]);
            while stopped.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                let height = chain().height();
                if height > seen {
                    seen = height;
                    hashes.push(self.submit(&price));
                }
            }
            let heights = hashes.iter().map(|hash| raw::success(chain(), hash).height);
            let posts = Posts(heights.collect());
            self.assert_stored(&price, posts.first());
            (self, posts)
        });
        Reposting { stop, thread }
    }

    fn price_after(&self, height: u64) -> Decimal {
        let state = PriceState::decode(chain().raw("oracle", &self.key(), height).as_slice());
        Decimal::new(state.unwrap().price.parse().unwrap())
    }

    #[track_caller]
    fn assert_stored(&self, price: &str, height: u64) {
        let stored = self.price_after(height);
        assert!(
            stored == price.parse::<Decimal>().unwrap(),
            "the oracle ignored a jump from {stored} to {price}"
        );
    }

    fn submit(&mut self, price: &str) -> String {
        let msg = MsgRelayPriceFeedPrice {
            sender: self.relayer[0].address("inj"),
            base: self.base.clone(),
            quote: QUOTE.into(),
            price: price.parse::<Decimal>().unwrap().atomics().to_string(),
        };
        let any = Any {
            type_url: "/injective.oracle.v1beta1.MsgRelayPriceFeedPrice".into(),
            value: msg.encode_to_vec(),
        };
        raw::submit(chain(), &mut self.relayer, vec![any], GAS)
    }
}

impl Reposting {
    /// Gives the oracle back, with the blocks that hold a post.
    pub fn stop(self) -> (Oracle, Posts) {
        drop(self.stop);
        self.thread.join().unwrap()
    }
}

/// The heights of the blocks that hold a post. There is at least one.
#[derive(Debug)]
pub struct Posts(pub BTreeSet<u64>);

impl Posts {
    pub fn first(&self) -> u64 {
        *self.0.first().unwrap()
    }

    pub fn last(&self) -> u64 {
        *self.0.last().unwrap()
    }

    /// Of the blocks from the first post to the last, from 0 to 1.
    pub fn share(&self) -> f64 {
        self.0.len() as f64 / (self.last() - self.first() + 1) as f64
    }
}
