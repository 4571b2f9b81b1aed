//! A test's truth, given each reading's value. The logic is Kleene's, of three values.
//!
//! To learn a value that was unknown never changes a true or a false. So a sender gains nothing by
//! leaving out a proof.

use std::ops::{Add, Mul, Neg, Not, Sub};

use crate::{Comparison, Flaw, Number, Problem, Reading, Term, Test, Text, Value};

/// In this order `or` is the greatest, and `and` the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Unknown,
    True,
}

impl From<Option<bool>> for Truth {
    fn from(known: Option<bool>) -> Self {
        match known {
            Some(false) => Self::False,
            None => Self::Unknown,
            Some(true) => Self::True,
        }
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

/// Visits every branch, so that it names each reading that cannot be evaluated.
pub struct Evaluation<'a> {
    values: &'a [(&'a Reading, Value)],
    unix_seconds: u64,
    pub problems: Vec<Problem>,
    /// The readings of which the test asks whether they are missing.
    pub may_be_missing: Vec<&'a str>,
}

impl<'a> Evaluation<'a> {
    pub fn new(values: &'a [(&'a Reading, Value)], unix_seconds: u64) -> Self {
        Self {
            values,
            unix_seconds,
            problems: Vec::new(),
            may_be_missing: Vec::new(),
        }
    }

    pub fn test(&mut self, test: &'a Test) -> Truth {
        match test {
            Test::Any(tests) => self.each(tests).max().unwrap_or(Truth::False),
            Test::All(tests) => self.each(tests).min().unwrap_or(Truth::True),
            Test::Not(test) => !self.test(test),
            Test::Missing(name) => self.is_missing(name).into(),
            Test::Compare { left, is, right } => {
                let sides = self.term(left).zip(self.term(right));
                sides.map(|(left, right)| is.holds(&left, &right)).into()
            }
            Test::SameText { left, right } => {
                let sides = self.text(left).zip(self.text(right));
                sides.map(|(left, right)| left == right).into()
            }
        }
    }

    fn each(&mut self, tests: &'a [Test]) -> impl Iterator<Item = Truth> {
        tests.iter().map(|test| self.test(test))
    }

    fn is_missing(&mut self, name: &'a str) -> Option<bool> {
        self.may_be_missing.push(name);
        self.read(name, |_, value| match value {
            Value::Unknown(flaw) => Err(flaw.clone()),
            known => Ok(*known == Value::Missing),
        })
    }

    fn term(&mut self, term: &Term) -> Option<Number> {
        match term {
            Term::Constant(text) => Number::parse(text),
            Term::Reading(name) => self.read(name, Reading::number),
            Term::Time {} => Some(self.unix_seconds.into()),
            Term::Abs(term) => self.term(term).map(Number::abs),
            Term::Negate(term) => self.term(term).map(Number::neg),
            Term::Add { left, right } => self.combine(left, right, Number::add),
            Term::Subtract { left, right } => self.combine(left, right, Number::sub),
            Term::Multiply { left, right } => self.combine(left, right, Number::mul),
            Term::Divide { left, by } => self.term(left)?.checked_div(Number::parse(by)?),
        }
    }

    fn combine(
        &mut self,
        left: &Term,
        right: &Term,
        operation: fn(Number, Number) -> Number,
    ) -> Option<Number> {
        let (left, right) = self.term(left).zip(self.term(right))?;
        Some(operation(left, right))
    }

    fn text(&mut self, text: &'a Text) -> Option<&'a str> {
        match text {
            Text::Constant(text) => Some(text),
            Text::Reading(name) => self.read(name, Reading::text),
        }
    }

    fn read<T>(
        &mut self,
        name: &str,
        convert: impl FnOnce(&'a Reading, &'a Value) -> Result<T, Flaw>,
    ) -> Option<T> {
        let (reading, value) = self.values.iter().find(|(it, _)| it.name == name)?;
        let note = |flaw| {
            if self.problems.iter().all(|known| known.reading != name) {
                let reading = name.into();
                self.problems.push(Problem { reading, flaw });
            }
        };
        convert(reading, value).map_err(note).ok()
    }
}

impl Comparison {
    fn holds(self, left: &Number, right: &Number) -> bool {
        let order = left.cmp(right);
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }
}
