//! A RedStone gateway on loopback, whose five signers quote one feed by the wall clock.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use cosmwasm_std::{Binary, Decimal};
use lookout_redstone::testing::TestKey;
use serde_json::{Value, json};

use crate::Server;
use crate::server::{Message, answer};

const SIGNERS: [u8; 5] = [1, 2, 3, 4, 5];
/// Prices are signed with eight decimals, and a `Decimal` has eighteen.
const EXCESS_PRECISION: u128 = 10_000_000_000;

/// Serves the latest and the historical routes, with a key or without, for any data service.
pub struct Gateway {
    server: Server,
    quotes: Arc<Mutex<Quotes>>,
}

struct Quotes {
    feed: String,
    interval_ms: u64,
    /// Each price, after the first timestamp that has it. What was signed once never changes.
    prices: Vec<(u64, Decimal)>,
    withheld: BTreeSet<u8>,
}

impl Gateway {
    /// Packages are dated at multiples of `interval`. All past ones have `price`, such as "2000.5".
    pub fn start(feed: &str, interval: Duration, price: &str) -> Self {
        let quotes = Arc::new(Mutex::new(Quotes {
            feed: feed.into(),
            interval_ms: interval.as_millis().try_into().unwrap(),
            prices: vec![(0, price.parse().unwrap())],
            withheld: BTreeSet::new(),
        }));
        let shared = Arc::clone(&quotes);
        let server = Server::accept(move |client| {
            let request = Message::read(client)?;
            let target = request.first_line.split(' ').nth(1).unwrap_or_default();
            let listing = shared.lock().unwrap().reply_to(target);
            match listing {
                Some(listing) => answer(client, 200, listing.to_string().into()),
                None => answer(client, 404, vec![]),
            }
        });
        Self { server, quotes }
    }

    pub fn url(&self) -> String {
        self.server.url()
    }

    /// The addresses of signers 1 to 5.
    pub fn signers() -> [String; 5] {
        SIGNERS.map(address)
    }

    /// Gives the first timestamp that has the new price, in milliseconds. It is still to come.
    pub fn set_price(&self, price: &str) -> u64 {
        let mut quotes = self.quotes.lock().unwrap();
        let from = quotes.latest() + quotes.interval_ms;
        quotes.prices.push((from, price.parse().unwrap()));
        from
    }

    /// Leaves out every package of a signer, from 1 to 5, past ones too.
    pub fn withhold(&self, signer: u8) {
        self.quotes.lock().unwrap().withheld.insert(signer);
    }

    pub fn restore(&self, signer: u8) {
        self.quotes.lock().unwrap().withheld.remove(&signer);
    }
}

impl Quotes {
    fn latest(&self) -> u64 {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap();
        u64::try_from(now.as_millis()).unwrap() / self.interval_ms * self.interval_ms
    }

    fn reply_to(&self, target: &str) -> Option<Value> {
        let route = target
            .split('?')
            .next()?
            .strip_prefix("/v2/data-packages/")?;
        match Vec::from_iter(route.split('/'))[..] {
            ["latest" | "latest-by-data-feeds", _] => Some(self.listing(self.latest())),
            ["historical" | "historical-by-data-feeds", _, at] => {
                Some(self.listing(at.parse().ok()?))
            }
            _ => None,
        }
    }

    fn listing(&self, timestamp_ms: u64) -> Value {
        if timestamp_ms > self.latest() || !timestamp_ms.is_multiple_of(self.interval_ms) {
            return json!({});
        }
        let signers = SIGNERS.into_iter().filter(|it| !self.withheld.contains(it));
        let packages = Vec::from_iter(signers.map(|signer| self.package(signer, timestamp_ms)));
        json!({ &self.feed: packages })
    }

    fn package(&self, signer: u8, timestamp_ms: u64) -> Value {
        let (_, price) = (self.prices.iter().rfind(|(from, _)| *from <= timestamp_ms)).unwrap();
        let value = price.atomics().u128() / EXCESS_PRECISION;
        let signed = TestKey(signer).package(timestamp_ms, &[(&self.feed, value.into())]);
        let number: Value = price.to_string().parse().unwrap();
        json!({
            "timestampMilliseconds": timestamp_ms,
            "signature": Binary::from(&signed[signed.len() - 65..]),
            "dataPoints": [{ "dataFeedId": self.feed, "value": number }],
            "dataPackageId": self.feed,
            "signerAddress": address(signer),
        })
    }
}

fn address(signer: u8) -> String {
    format!("0x{}", TestKey(signer).signer())
}
