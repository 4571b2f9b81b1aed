//! One condition in one block, with the values behind its outcome.

use std::fmt;

use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, Flaw, Number, Problem, Reading, State, Truth, Value};
use lookout_node::facts::{Packages, Sealed};
use lookout_redstone::Signer;
use serde::Serialize;

use super::words::date;
use crate::text::printable;

const TOO_FEW_PRICES: &str = "too few trusted signers have a price at both moments";

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    True,
    False,
    Unknown,
}

#[derive(Serialize)]
pub struct Finding {
    pub name: String,
    alert_if: String,
    pub outcome: Outcome,
    readings: Vec<Shown>,
    /// A condition may be decided in spite of these.
    pub problems: Vec<String>,
    /// Whether it reads a price, and no gateway was asked.
    pub lacks_gateway: bool,
    /// With the most votes that a header can need.
    pub evidence_bytes: usize,
}

#[derive(Serialize)]
struct Shown {
    name: String,
    source: String,
    /// With its default and decimals. `None` if it has none, and for a price.
    value: Option<String>,
    /// Whether the chain proves that nothing is stored.
    is_missing: bool,
    prices: Vec<Quote>,
}

/// One signer's price at one of the block's two moments.
#[derive(Serialize)]
struct Quote {
    signer: String,
    timestamp_ms: u64,
    value: Option<String>,
}

impl Outcome {
    /// With what could not be evaluated. Without `packages`, prices are unknown and no problem.
    pub fn of(
        condition: &Condition,
        sealed: &Sealed,
        packages: Option<&Packages>,
    ) -> (Self, Vec<String>) {
        let quotes = packages.map(|it| (it.oracle(), it.quotes(sealed.state.time)));
        let prices = quotes.as_ref().map(|(oracle, quotes)| (*oracle, quotes));
        let assessment = condition.assess(&sealed.state, prices);
        let outcome = match assessment.truth {
            Truth::True => Self::True,
            Truth::False => Self::False,
            Truth::Unknown => Self::Unknown,
        };
        // A gap says why a value is not shown.
        let flaws = (assessment.problems.iter()).filter(|it| it.flaw != Flaw::NotShown);
        let mut problems = Vec::from_iter(sealed.gaps_in(condition));
        problems.extend(flaws.map(Problem::to_string));
        if outcome == Self::Unknown && problems.is_empty() && packages.is_some() {
            problems.push(TOO_FEW_PRICES.into());
        }
        (outcome, problems)
    }
}

impl Finding {
    pub(super) fn new(
        condition: &Condition,
        sealed: &Sealed,
        packages: Option<&Packages>,
        evidence_bytes: usize,
    ) -> Self {
        let (outcome, problems) = Outcome::of(condition, sealed, packages);
        let show = |reading| Shown::new(reading, &sealed.state, packages);
        Self {
            name: condition.name.clone(),
            alert_if: condition.alert_if.to_string(),
            outcome,
            readings: condition.readings.iter().map(show).collect(),
            problems,
            lacks_gateway: condition.reads_prices() && packages.is_none(),
            evidence_bytes,
        }
    }
}

impl Shown {
    fn new(reading: &Reading, state: &State, packages: Option<&Packages>) -> Self {
        let value = state.value(reading);
        let prices = packages.map(|packages| quotes(reading, packages, state.time));
        Self {
            name: reading.name.clone(),
            source: reading.source.to_string(),
            value: as_compared(reading, &value),
            is_missing: value == Value::Missing,
            prices: prices.unwrap_or_default(),
        }
    }
}

fn quotes(reading: &Reading, packages: &Packages, time: Timestamp) -> Vec<Quote> {
    let Some(feed) = reading.feed() else {
        return vec![];
    };
    let (oracle, known) = (packages.oracle(), packages.quotes(time));
    let quote = |signer: Signer, timestamp_ms| Quote {
        signer: signer.to_string(),
        timestamp_ms,
        value: (known.get(signer, feed, timestamp_ms))
            .and_then(|price| as_compared(reading, &Value::Present(price.to_string()))),
    };
    let both = |signer: &Signer| oracle.moments(time).map(|moment| quote(*signer, moment));
    oracle.signers().iter().flat_map(both).collect()
}

fn as_compared(reading: &Reading, value: &Value) -> Option<String> {
    match reading.number(value) {
        Ok(number) if reading.decimals > 0 => Some(number.to_string()),
        _ => reading.text(value).ok().map(Into::into),
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::True => "true",
            Self::False => "false",
            Self::Unknown => "unknown",
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let test = printable(&self.alert_if);
        writeln!(f, "{} is {}: {test}", self.name, self.outcome)?;
        (self.readings.iter()).try_for_each(|reading| reading.fmt(f))?;
        (self.problems.iter()).try_for_each(|problem| writeln!(f, "  {}", printable(problem)))?;
        if self.lacks_gateway {
            writeln!(f, "  Its prices cannot be read without a gateway.")?;
        }
        writeln!(
            f,
            "  Its evidence takes up to {} bytes.",
            self.evidence_bytes
        )
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, source) = (&self.name, printable(&self.source));
        match (&self.value, self.is_missing) {
            (Some(value), false) => writeln!(f, "  {name} = {}, {source}", literal(value)),
            (Some(value), true) => {
                writeln!(f, "  {name} = {}, as {source} is missing", literal(value))
            }
            (None, true) => writeln!(f, "  {name} is missing: {source}"),
            (None, false) => writeln!(f, "  {name} is {source}"),
        }?;
        for quote in &self.prices {
            let (moment, value) = (date(quote.timestamp_ms / 1000), quote.value.as_deref());
            writeln!(
                f,
                "    {} at {moment}: {}",
                quote.signer,
                value.unwrap_or("none")
            )?;
        }
        Ok(())
    }
}

/// Anyone may have stored it.
fn literal(value: &str) -> String {
    match Number::parse(value) {
        Some(_) => printable(value),
        None => printable(&format!("{value:?}")),
    }
}
