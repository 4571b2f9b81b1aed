//! Whether a condition holds in one block's state.

use std::collections::BTreeMap;

use cosmwasm_std::Timestamp;
use lookout_redstone::Signer;

use crate::evaluate::Evaluation;
use crate::{Condition, Flaw, Oracle, Place, Problem, Quotes, Reading, Truth, Value};

/// What is known of the state after one block.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct State {
    /// Of the header that seals the state, which is the next block's.
    pub time: Timestamp,
    /// `None` for a key that is proven absent. Of a place that is not here, nothing is known.
    pub entries: BTreeMap<Place, Option<Vec<u8>>>,
}

impl State {
    pub fn at(time: Timestamp) -> Self {
        let entries = BTreeMap::new();
        Self { time, entries }
    }

    /// A RedStone price is no part of a state, and so unknown.
    pub fn value(&self, reading: &Reading) -> Value {
        let place = reading.source.place().ok().flatten();
        match place.and_then(|place| self.entries.get(&place)) {
            Some(stored) => reading.source.extract(stored.as_deref()),
            None => Value::Unknown(Flaw::NotShown),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assessment {
    /// Only `True` is an incident.
    pub truth: Truth,
    /// The signers by whose prices it holds. There are none if it holds whatever the prices are.
    pub witnesses: Vec<Signer>,
    /// The readings of the state that cannot be evaluated.
    pub problems: Vec<Problem>,
}

impl Condition {
    /// The RedStone feeds that it reads.
    pub fn feeds(&self) -> impl Iterator<Item = &str> {
        self.readings.iter().filter_map(Reading::feed)
    }

    pub fn reads_prices(&self) -> bool {
        self.feeds().next().is_some()
    }

    /// With prices, it must hold at both of the block's moments for each of a threshold of signers.
    pub fn assess(&self, state: &State, prices: Option<(&Oracle, &Quotes)>) -> Assessment {
        let values = Vec::from_iter(self.readings.iter().map(|it| (it, state.value(it))));
        let mut evaluation = Evaluation::new(&values, state.time.seconds());
        let (truth, witnesses) = match (evaluation.test(&self.alert_if), prices) {
            (Truth::Unknown, Some(prices)) => self.by_signers(&values, state.time, prices),
            (truth, _) => (truth, Vec::new()),
        };
        Assessment {
            truth,
            witnesses,
            problems: self.problems(&evaluation, truth),
        }
    }

    /// The truth that a threshold of signers reach, and those of them for whom it is true.
    fn by_signers(
        &self,
        values: &[(&Reading, Value)],
        time: Timestamp,
        (oracle, quotes): (&Oracle, &Quotes),
    ) -> (Truth, Vec<Signer>) {
        let by_signer = |&signer: &Signer| {
            let [before, after] = oracle.moments(time).map(|moment| {
                let values = with_prices(values, |feed| quotes.get(signer, feed, moment));
                Evaluation::new(&values, time.seconds()).test(&self.alert_if)
            });
            (signer, before.min(after))
        };
        let mut truths = Vec::from_iter(oracle.signers().iter().map(by_signer));
        truths.sort_by_key(|(_, truth)| !*truth);
        truths.truncate(oracle.threshold());
        let truth = truths.last().map_or(Truth::Unknown, |(_, least)| *least);
        truths.retain(|(_, truth)| *truth == Truth::True);
        let witnesses = truths.into_iter().map(|(signer, _)| signer);
        (truth, witnesses.collect())
    }

    /// A missing value is no problem if the test asks about it, and is decided without it.
    fn problems(&self, evaluation: &Evaluation, truth: Truth) -> Vec<Problem> {
        let is_price =
            |name: &str| (self.readings.iter()).any(|it| it.name == name && it.feed().is_some());
        let is_foreseen = |problem: &Problem| {
            let is_asked = evaluation.may_be_missing.contains(&&*problem.reading);
            problem.flaw == Flaw::Missing && is_asked && truth != Truth::Unknown
        };
        let problems = evaluation.problems.iter();
        let problems = problems.filter(|it| !is_price(&it.reading) && !is_foreseen(it));
        problems.cloned().collect()
    }
}

fn with_prices<'a, T: ToString>(
    values: &[(&'a Reading, Value)],
    price: impl Fn(&str) -> Option<T>,
) -> Vec<(&'a Reading, Value)> {
    let priced = |(reading, value): &(&'a Reading, Value)| match reading.feed().and_then(&price) {
        Some(price) => (*reading, Value::Present(price.to_string())),
        None => (*reading, value.clone()),
    };
    values.iter().map(priced).collect()
}
