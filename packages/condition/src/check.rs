//! What makes a condition well formed. The contract stores no other.

use lookout_redstone::FeedId;

use crate::limits::{
    MAX_CONDITIONS, MAX_DECIMALS, MAX_DEPTH, MAX_NAME_BYTES, MAX_NODES, MAX_READINGS, MAX_STEPS,
    MAX_TEXT_BYTES,
};
use crate::{
    Condition, FROZEN_ID, Invalid, Number, Reading, Redstone, Source, Step, Term, Test, Text,
};

/// The words of the condition language.
pub const KEYWORDS: [&str; 6] = ["abs", "and", "missing", "not", "or", "time"];
/// The largest field number in protobuf.
const MAX_FIELD: usize = (1 << 29) - 1;

type Result = std::result::Result<(), Invalid>;

fn check_condition_name(name: &str) -> Result {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"_-".contains(&byte);
    match name {
        FROZEN_ID => Err(Invalid::Reserved),
        _ if (1..=MAX_NAME_BYTES).contains(&name.len()) && name.bytes().all(is_plain) => Ok(()),
        _ => Err(Invalid::ConditionName(name.into())),
    }
}

/// A reading called `time` or `a-b` would make a condition look like another when it is shown.
fn check_reading_name(name: &str) -> Result {
    let is_word = name.starts_with(|first: char| !first.is_ascii_digit())
        && (name.bytes()).all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    match is_word && name.len() <= MAX_NAME_BYTES && !KEYWORDS.contains(&name) {
        true => Ok(()),
        false => Err(Invalid::ReadingName(name.into())),
    }
}

/// Checks all the conditions of one validator.
pub fn check_all(conditions: &[Condition], redstone: Option<&Redstone>) -> Result {
    let count = conditions.len();
    Invalid::unless_within("the number of conditions", count, 1, MAX_CONDITIONS)?;
    check_distinct("condition", conditions.iter().map(|it| &it.name))?;
    redstone.map(Redstone::check).transpose()?;
    conditions.iter().try_for_each(|condition| {
        let has_signers = redstone.is_some() || !condition.reads_prices();
        (condition.check())
            .and(has_signers.then_some(()).ok_or(Invalid::NoSigners))
            .map_err(|flaw| flaw.within("condition", &condition.name))
    })
}

fn check_distinct<'a>(kind: &'static str, names: impl Iterator<Item = &'a String>) -> Result {
    let mut seen = Vec::new();
    for name in names {
        if seen.contains(&name) {
            return Err(Invalid::Repeated(kind, name.clone()));
        }
        seen.push(name);
    }
    Ok(())
}

impl Condition {
    pub fn check(&self) -> Result {
        check_condition_name(&self.name)?;
        let count = self.readings.len();
        Invalid::unless_within("the number of readings", count, 1, MAX_READINGS)?;
        check_distinct("reading", self.readings.iter().map(|it| &it.name))?;
        for reading in &self.readings {
            (reading.check()).map_err(|flaw| flaw.within("reading", &reading.name))?;
        }
        let mut walk = Walk {
            readings: &self.readings,
            unused: self.readings.iter().map(|it| it.name.as_str()).collect(),
            nodes: 0,
        };
        walk.test(&self.alert_if, 0)?;
        (walk.unused.first()).map_or(Ok(()), |name| Err(Invalid::Unused((*name).into())))
    }
}

impl Reading {
    pub fn check(&self) -> Result {
        check_reading_name(&self.name)?;
        let decimals = self.decimals as usize;
        Invalid::unless_within("decimals", decimals, 0, MAX_DECIMALS as usize)?;
        self.default.as_deref().map_or(Ok(()), check_text)?;
        self.source.place()?;
        match &self.source {
            Source::Balance { denom, .. } | Source::Supply { denom } => filled("denom", denom),
            Source::Item { item, path, .. } => filled("item", item).and(check_path(path)),
            Source::Entry { map, path, .. } => filled("map", map).and(check_path(path)),
            Source::CodeId { .. } | Source::Admin { .. } => Ok(()),
            Source::Raw { store, fields, .. } => filled("store", store).and(check_fields(fields)),
            Source::Redstone { .. } if self.default.is_some() => Err(Invalid::PriceIsNeverMissing),
            Source::Redstone { feed } => Ok(feed.parse::<FeedId>().map(drop)?),
        }
    }
}

fn filled(what: &'static str, text: &str) -> Result {
    match text {
        "" => Err(Invalid::Empty(what)),
        _ => check_text(text),
    }
}

fn check_text(text: &str) -> Result {
    Invalid::unless_within("a text's length", text.len(), 0, MAX_TEXT_BYTES)
}

fn check_path(path: &[Step]) -> Result {
    Invalid::unless_within("the number of steps", path.len(), 0, MAX_STEPS)?;
    path.iter().try_for_each(|step| match step {
        Step::Key(key) => check_text(key),
        Step::Index(_) => Ok(()),
    })
}

fn check_fields(fields: &[u32]) -> Result {
    Invalid::unless_within("the number of fields", fields.len(), 0, MAX_STEPS)?;
    let check = |field: &u32| Invalid::unless_within("a field", *field as usize, 1, MAX_FIELD);
    fields.iter().try_for_each(check)
}

/// A visit to each node of a tree. `above` is the number of nodes on the way to it.
struct Walk<'a> {
    readings: &'a [Reading],
    unused: Vec<&'a str>,
    nodes: usize,
}

impl<'a> Walk<'a> {
    /// Counts a node, and gives its depth.
    fn enter(&mut self, above: usize) -> std::result::Result<usize, Invalid> {
        self.nodes = self.nodes.saturating_add(1);
        match above.saturating_add(1) {
            depth if depth > MAX_DEPTH => Err(Invalid::TooDeep),
            _ if self.nodes > MAX_NODES => Err(Invalid::TooLong),
            depth => Ok(depth),
        }
    }

    fn test(&mut self, test: &Test, above: usize) -> Result {
        let depth = self.enter(above)?;
        match test {
            Test::Any(tests) | Test::All(tests) => match tests.as_slice() {
                [] => Err(Invalid::Empty("a list of tests")),
                tests => tests.iter().try_for_each(|test| self.test(test, depth)),
            },
            Test::Not(test) => self.test(test, depth),
            Test::Missing(name) => match self.reading(name)?.feed() {
                Some(_) => Err(Invalid::PriceIsNeverMissing),
                None => Ok(()),
            },
            Test::Compare { left, right, .. } => self.terms(left, right, depth),
            Test::SameText { left, right } => self.text(left, depth).and(self.text(right, depth)),
        }
    }

    fn terms(&mut self, left: &Term, right: &Term, above: usize) -> Result {
        self.term(left, above)?;
        self.term(right, above)
    }

    fn term(&mut self, term: &Term, above: usize) -> Result {
        let depth = self.enter(above)?;
        match term {
            Term::Constant(text) => number(text).map(drop),
            Term::Reading(name) => self.reading(name)?.default.iter().try_for_each(|default| {
                (number(default).map(drop)).map_err(|flaw| flaw.within("the default of", name))
            }),
            Term::Time {} => Ok(()),
            Term::Abs(term) | Term::Negate(term) => self.term(term, depth),
            Term::Add { left, right }
            | Term::Subtract { left, right }
            | Term::Multiply { left, right } => self.terms(left, right, depth),
            Term::Divide { by, .. } if number(by)?.is_zero() => Err(Invalid::ZeroDivisor),
            Term::Divide { left, .. } => self.term(left, depth),
        }
    }

    fn text(&mut self, text: &Text, above: usize) -> Result {
        self.enter(above)?;
        match text {
            Text::Constant(text) => check_text(text),
            Text::Reading(name) => self.reading(name).map(drop),
        }
    }

    fn reading(&mut self, name: &str) -> std::result::Result<&'a Reading, Invalid> {
        self.unused.retain(|unused| *unused != name);
        let reading = self.readings.iter().find(|it| it.name == name);
        reading.ok_or_else(|| Invalid::NoSuchReading(name.into()))
    }
}

fn number(text: &str) -> std::result::Result<Number, Invalid> {
    Number::parse(text).ok_or_else(|| Invalid::NotANumber(text.into()))
}
