//! Gives each node its type. It counts nodes and depth as the contract does, to say where they run out.

use lookout_condition::limits::{MAX_DEPTH, MAX_NODES, MAX_TEXT_BYTES};
use lookout_condition::{Comparison, Invalid, Number, Term, Test, Text};

use super::syntax::{Node, Operator, Shape};
use super::{Declared, Type};
use crate::mistake::{Fault, Result};
use crate::reason::{Reason, hint};

pub fn check(node: &Node, declared: &[Declared]) -> Result<Test> {
    Typing { declared, nodes: 0 }.test(node, 0)
}

/// `above` is the number of nodes on the way to one.
struct Typing<'a> {
    declared: &'a [Declared],
    nodes: usize,
}

impl Typing<'_> {
    /// Counts a node, and gives its depth.
    fn enter(&mut self, node: &Node, above: usize) -> Result<usize> {
        self.nodes += 1;
        match above + 1 {
            depth if depth > MAX_DEPTH => node.refuse(Reason::TooDeep),
            _ if self.nodes > MAX_NODES => node.refuse(Invalid::TooLong),
            depth => Ok(depth),
        }
    }

    fn test(&mut self, node: &Node, above: usize) -> Result<Test> {
        let depth = self.enter(node, above)?;
        Ok(match &node.shape {
            Shape::Any(parts) => Test::Any(self.tests(parts, depth)?),
            Shape::All(parts) => Test::All(self.tests(parts, depth)?),
            Shape::Not(part) => Test::Not(self.test(part, depth)?.into()),
            Shape::Missing(name) => match self.find(node, name)?.reading.feed() {
                Some(_) => return node.refuse(Invalid::PriceIsNeverMissing),
                None => Test::Missing(name.clone()),
            },
            Shape::Compare(left, is, right) if self.is_text(left) || self.is_text(right) => {
                self.compare_texts(node, [left, right], *is, depth)?
            }
            Shape::Compare(left, is, right) => Test::Compare {
                left: self.term(left, depth)?,
                is: *is,
                right: self.term(right, depth)?,
            },
            _ => return node.refuse(Reason::NotATest(self.describe(node)?)),
        })
    }

    fn tests(&mut self, parts: &[Node], above: usize) -> Result<Vec<Test>> {
        parts.iter().map(|part| self.test(part, above)).collect()
    }

    fn compare_texts(
        &mut self,
        node: &Node,
        sides: [&Node; 2],
        is: Comparison,
        depth: usize,
    ) -> Result<Test> {
        match is {
            Comparison::Equal => self.same_text(sides, depth),
            Comparison::Unequal => {
                let depth = self.enter(node, depth)?;
                Ok(Test::Not(self.same_text(sides, depth)?.into()))
            }
            _ => node.refuse(Reason::OrderedText),
        }
    }

    fn same_text(&mut self, [left, right]: [&Node; 2], depth: usize) -> Result<Test> {
        let (left, right) = (self.text(left, depth)?, self.text(right, depth)?);
        Ok(Test::SameText { left, right })
    }

    fn text(&mut self, node: &Node, above: usize) -> Result<Text> {
        self.enter(node, above)?;
        match &node.shape {
            Shape::Text(text) => {
                Invalid::unless_within("a text's length", text.len(), 0, MAX_TEXT_BYTES)
                    .or_else(|flaw| node.refuse(flaw))?;
                Ok(Text::Constant(text.clone()))
            }
            Shape::Name(name) | Shape::AsText(name) => match self.find(node, name)?.fixed_type {
                Some(Type::Number) => node.refuse(Reason::AlwaysNumber(name.clone())),
                _ => Ok(Text::Reading(name.clone())),
            },
            _ => node.refuse(Reason::NotAText(self.describe(node)?)),
        }
    }

    fn term(&mut self, node: &Node, above: usize) -> Result<Term> {
        let depth = self.enter(node, above)?;
        Ok(match &node.shape {
            Shape::Number(digits) => Term::Constant(digits.clone()),
            Shape::Time => Term::Time {},
            Shape::Name(name) if !self.is_text(node) => self.number_reading(node, name)?,
            Shape::Abs(part) => Term::Abs(self.term(part, depth)?.into()),
            Shape::Negate(part) => Term::Negate(self.term(part, depth)?.into()),
            Shape::Arithmetic(left, operator, right) => {
                let left = self.term(left, depth)?.into();
                self.arithmetic(left, *operator, right, depth)?
            }
            _ => return node.refuse(Reason::NotATerm(self.describe(node)?)),
        })
    }

    fn arithmetic(
        &mut self,
        left: Box<Term>,
        operator: Operator,
        right: &Node,
        depth: usize,
    ) -> Result<Term> {
        let mut term = || self.term(right, depth).map(Box::new);
        match operator {
            Operator::Add => term().map(|right| Term::Add { left, right }),
            Operator::Subtract => term().map(|right| Term::Subtract { left, right }),
            Operator::Multiply => term().map(|right| Term::Multiply { left, right }),
            Operator::Divide => divisor(right).map(|by| Term::Divide { left, by }),
        }
    }

    fn number_reading(&self, node: &Node, name: &str) -> Result<Term> {
        match self.find(node, name)?.reading.default.clone() {
            Some(default) if Number::parse(&default).is_none() => {
                let name = name.into();
                node.refuse(Reason::DefaultIsText { name, default })
            }
            _ => Ok(Term::Reading(name.into())),
        }
    }

    fn find(&self, node: &Node, name: &str) -> Result<&Declared> {
        let found = self.declared.iter().find(|it| it.reading.name == name);
        found.ok_or_else(|| {
            let known = Vec::from_iter(self.declared.iter().map(|it| it.reading.name.as_str()));
            let (hint, name) = (hint(name, &known), name.into());
            Fault::new(node.at, Reason::NoSuchReading { name, hint })
        })
    }

    fn is_text(&self, node: &Node) -> bool {
        match &node.shape {
            Shape::Text(_) | Shape::AsText(_) => true,
            Shape::Name(name) => (self.declared.iter())
                .any(|it| it.reading.name == *name && it.fixed_type == Some(Type::Text)),
            _ => false,
        }
    }

    /// What a node is, for a message. A misspelt name is the likelier mistake, so that comes first.
    fn describe(&self, node: &Node) -> Result<&'static str> {
        use Shape::{All, Any, Compare, Missing, Name, Not};
        Ok(match &node.shape {
            _ if self.is_text(node) => "a text",
            Name(name) => self.find(node, name).map(|_| "a reading")?,
            Any(_) | All(_) | Not(_) | Missing(_) | Compare(..) => "a test",
            _ => "a number",
        })
    }
}

fn divisor(node: &Node) -> Result<String> {
    let (sign, size) = match &node.shape {
        Shape::Negate(size) => ("-", &**size),
        _ => ("", node),
    };
    match &size.shape {
        Shape::Number(digits) if Number::parse(digits).is_some_and(|it| it.is_zero()) => {
            node.refuse(Invalid::ZeroDivisor)
        }
        Shape::Number(digits) => Ok(format!("{sign}{digits}")),
        _ => node.refuse(Reason::Divisor),
    }
}

impl Node {
    fn refuse<T>(&self, reason: impl Into<Reason>) -> Result<T> {
        Err(Fault::new(self.at, reason))
    }
}
