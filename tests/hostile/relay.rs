//! Whoever keeps the feed. It has spells of failure, but is in league with nobody, and dates each
//! update truly. An update lands a few blocks after its date, always within the notice.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::market::{BASE, Market, QUOTE, SPREAD_BPS, gap_bps, jitter, moved, units};
use crate::terms::{BOUND_BPS, Condition, Terms, one_in, pick};

/// A move of the market that is posted without waiting for the heartbeat.
const TRIGGER_BPS: f64 = 50.0;
const MAX_DELAY_BLOCKS: u64 = 3;
/// From a rate's eight decimals to Band's eighteen.
pub const BAND_SCALE: u128 = 10_000_000_000;

#[derive(Clone, Copy)]
struct Update {
    price: f64,
    second: u64,
}

struct Symbol {
    posted: Update,
    /// With the height at which it lands.
    pending: Option<(Update, u64)>,
    heartbeat: u64,
    mood: Mood,
    /// The height at which the mood changes.
    until: u64,
}

#[derive(Clone, Copy)]
enum Mood {
    Sound,
    Stalled,
    /// Posts a price that is off by so many basis points, at once and then at each heartbeat.
    Skewed {
        bps: f64,
        has_posted: bool,
    },
}

pub struct Relay {
    /// The base, and a cross pair's quote.
    symbols: Vec<Symbol>,
    condition: Condition,
}

impl Relay {
    pub fn new(terms: &Terms, market: &Market, rng: &mut Rng) -> Self {
        let symbol = |symbol| Symbol {
            posted: Update {
                price: market.price(symbol),
                second: market.now(),
            },
            pending: None,
            heartbeat: match terms.condition {
                // At its longest, each heartbeat comes about when the feed goes stale.
                Condition::Stale { max_age } => max_age - pick(rng, &[1, 4, 10, 10]),
                Condition::Deviation { .. } => pick(rng, &[60, 150, 600]),
            },
            mood: Mood::Sound,
            until: 0,
        };
        let symbols = [BASE].into_iter().chain(terms.is_cross.then_some(QUOTE));
        Self {
            symbols: symbols.map(symbol).collect(),
            condition: terms.condition,
        }
    }

    /// Looks at the market after block `height`, and sends what is due.
    pub fn act(&mut self, height: u64, market: &Market, rng: &mut Rng) {
        for (index, symbol) in self.symbols.iter_mut().enumerate() {
            if height >= symbol.until {
                let (mood, blocks) = symbol.mood.next(self.condition, index, rng);
                (symbol.mood, symbol.until) = (mood, height + blocks);
            }
            if symbol.pending.is_none() {
                let update = symbol.sample(market.price(index), market.now());
                let lands = height + rng.u64(1..=MAX_DELAY_BLOCKS);
                symbol.pending = update.map(|update| (update, lands));
            }
        }
    }

    /// Says whether block `height` has an update.
    pub fn land(&mut self, height: u64) -> bool {
        let mut has_landed = false;
        for symbol in &mut self.symbols {
            if let Some((update, _)) = symbol.pending.take_if(|(_, lands)| *lands <= height) {
                symbol.posted = update;
                has_landed = true;
            }
        }
        has_landed
    }

    pub fn rate(&self) -> f64 {
        let quote = self.symbols.get(QUOTE);
        self.symbols[BASE].posted.price / quote.map_or(1.0, |quote| quote.posted.price)
    }

    /// The date of each symbol's update.
    pub fn dates(&self) -> impl Iterator<Item = u64> {
        self.symbols.iter().map(|symbol| symbol.posted.second)
    }

    /// The feed's answer, in Band's shape.
    pub fn reference_data(&self) -> Value {
        let date = |symbol| self.dates().nth(symbol).unwrap_or(u64::MAX).to_string();
        json!({
            "rate": (units(self.rate()) * BAND_SCALE).to_string(),
            "last_updated_base": date(BASE),
            "last_updated_quote": date(QUOTE),
        })
    }
}

impl Symbol {
    fn sample(&mut self, truth: f64, second: u64) -> Option<Update> {
        let is_due = second >= self.posted.second + self.heartbeat;
        let price = match &mut self.mood {
            Mood::Sound => {
                (is_due || gap_bps(self.posted.price, truth) > TRIGGER_BPS).then_some(truth)
            }
            Mood::Stalled => None,
            Mood::Skewed { bps, has_posted } => {
                (!std::mem::replace(has_posted, true) || is_due).then(|| moved(truth, *bps))
            }
        };
        price.map(|price| Update { price, second })
    }
}

impl Mood {
    /// The next mood, and for how many blocks. The base is sound and at fault in turns.
    fn next(self, condition: Condition, symbol: usize, rng: &mut Rng) -> (Self, u64) {
        if !matches!(self, Self::Sound) || (symbol == QUOTE && one_in(rng, 2)) {
            return (Self::Sound, rng.u64(4..30));
        }
        let sign = pick(rng, &[1.0, -1.0]);
        let skewed = |bps: f64| Self::Skewed {
            bps: sign * bps,
            has_posted: false,
        };
        // At the edge, some choices of signers contradict the feed and others do not.
        let edge = skewed(f64::from(BOUND_BPS) + jitter(rng, SPREAD_BPS));
        let gross = skewed(f64::from(BOUND_BPS) * 4.0);
        let fault = match (condition, symbol) {
            (Condition::Deviation { .. }, BASE) => {
                pick(rng, &[Self::Stalled, edge, edge, gross, gross])
            }
            _ => Self::Stalled,
        };
        (fault, pick(rng, &[10, 25, 40, 80]) + rng.u64(..15))
    }
}
