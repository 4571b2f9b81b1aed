//! The true prices, second by second, and what RedStone's signers say of them.

use std::cell::OnceCell;

use cosmwasm_std::Binary;
use fastrand::Rng;
use lookout_redstone::testing::{TestKey, payload};

use crate::terms::{SIGNERS, THRESHOLD, one_in, pick};

pub const REPORT_FEED: &str = "ETH/BTC";
pub const REPORT_SECONDS: u64 = 10;
/// How far a signer may be from the market.
pub const SPREAD_BPS: f64 = 30.0;

/// The two symbols of the pair. Unless it is a cross pair, the quote is the dollar.
pub const BASE: usize = 0;
pub const QUOTE: usize = 1;

pub struct Market {
    first_second: u64,
    /// In dollars, for each second from the first.
    prices: Vec<[f64; 2]>,
    /// In basis points a second.
    trend: f64,
    is_cross: bool,
    pub reports: Vec<Report>,
}

pub struct Report {
    pub second: u64,
    /// Each signer's rate, lowest first.
    rates: Vec<(f64, TestKey)>,
    packages: OnceCell<Vec<Vec<u8>>>,
}

/// Which of a report's signers are sent.
#[derive(Clone, Copy)]
pub enum Subset {
    All,
    Lowest,
    Highest,
}

impl Market {
    pub fn new(second: u64, is_cross: bool) -> Self {
        Self {
            first_second: second,
            prices: vec![[2_000.0, if is_cross { 50.0 } else { 1.0 }]],
            trend: 0.0,
            is_cross,
            reports: Vec::new(),
        }
    }

    pub fn now(&self) -> u64 {
        self.first_second + self.prices.len() as u64 - 1
    }

    pub fn price(&self, symbol: usize) -> f64 {
        self.prices.last().unwrap()[symbol]
    }

    pub fn rate_at(&self, second: u64) -> f64 {
        let prices = self.prices[(second - self.first_second) as usize];
        prices[BASE] / prices[QUOTE]
    }

    pub fn run_to(&mut self, second: u64, rng: &mut Rng) {
        while self.now() < second {
            if one_in(rng, 80) {
                self.trend = pick(rng, &[0.0, 0.0, 0.0, 1.0, 4.0, 5.0, -4.0]);
            }
            let base = moved(self.price(BASE), self.trend + jitter(rng, 1.0));
            let quote_bps = if self.is_cross { jitter(rng, 1.0) } else { 0.0 };
            let quote = moved(self.price(QUOTE), quote_bps);
            self.prices.push([base, quote]);
            if self.now().is_multiple_of(REPORT_SECONDS) {
                (self.reports).push(Report::new(self.now(), base / quote, rng));
            }
        }
    }

    /// The last report that was made by `second`.
    pub fn report_by(&self, second: u64) -> Option<&Report> {
        self.reports.iter().rfind(|report| report.second <= second)
    }
}

impl Report {
    fn new(second: u64, rate: f64, rng: &mut Rng) -> Self {
        let quote = |key| (moved(rate, jitter(rng, SPREAD_BPS)), TestKey(key));
        let mut rates = Vec::from_iter((1..=SIGNERS).map(quote));
        rates.sort_by(|one, other| one.0.total_cmp(&other.0));
        Self {
            second,
            rates,
            packages: OnceCell::new(),
        }
    }

    pub fn median(&self, subset: Subset) -> f64 {
        let rates = subset.of(&self.rates);
        rates[rates.len() / 2].0
    }

    pub fn payload(&self, subset: Subset) -> Binary {
        let sign = |&(rate, key): &(f64, TestKey)| {
            key.package(self.second * 1000, &[(REPORT_FEED, units(rate).into())])
        };
        let packages = (self.packages).get_or_init(|| self.rates.iter().map(sign).collect());
        payload(subset.of(packages)).into()
    }
}

impl Subset {
    fn of<T>(self, sorted: &[T]) -> &[T] {
        match self {
            Self::All => sorted,
            Self::Lowest => &sorted[..THRESHOLD],
            Self::Highest => &sorted[sorted.len() - THRESHOLD..],
        }
    }
}

/// A rate with eight decimals.
pub fn units(rate: f64) -> u128 {
    (rate * 1e8).round() as u128
}

pub fn moved(price: f64, bps: f64) -> f64 {
    price * (1.0 + bps / 10_000.0)
}

/// How far `price` is from `truth`, in basis points of the truth.
pub fn gap_bps(price: f64, truth: f64) -> f64 {
    (price / truth - 1.0).abs() * 10_000.0
}

pub fn jitter(rng: &mut Rng, most: f64) -> f64 {
    (rng.f64() * 2.0 - 1.0) * most
}
