//! The grammar. It knows no types, so that a number in place of a test gets a message of its own.
//!
//! ```text
//! any        = all { "or" all }
//! all        = negation { "and" negation }
//! negation   = "not" negation | comparison
//! comparison = sum [ ("<" | "<=" | "==" | "!=" | ">=" | ">") sum ]
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed }
//! signed     = "-" signed | atom
//! atom       = number | text | name | "time" | "(" any ")" | "abs" "(" any ")"
//!            | "missing" "(" name ")" | "text" "(" name ")"
//! ```

use lookout_condition::limits::MAX_DEPTH;
use lookout_condition::{Comparison, Invalid, KEYWORDS};
use winnow::Parser;
use winnow::combinator::{opt, separated, separated_foldl1};
use winnow::error::{ErrMode, ParserError};
use winnow::token::any;

use super::token::{Kind, Parsed, Token, finish, refuse};
use crate::mistake::Fault;
use crate::reason::Reason;

/// Bounds the parser's own recursion. A level of a tree is at most a `not` or a `-`, and a bracket.
const MAX_NESTING: usize = 2 * MAX_DEPTH;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    (">=", Comparison::AtLeast),
    (">", Comparison::Greater),
];
const SUMS: [(&str, Operator); 2] = [("+", Operator::Add), ("-", Operator::Subtract)];
const PRODUCTS: [(&str, Operator); 2] = [("*", Operator::Multiply), ("/", Operator::Divide)];

pub struct Node {
    /// Where its operator is, if it has two sides, or else where it starts.
    pub at: usize,
    pub shape: Shape,
}

pub enum Shape {
    Any(Vec<Node>),
    All(Vec<Node>),
    Not(Box<Node>),
    Missing(String),
    Compare(Box<Node>, Comparison, Box<Node>),
    Arithmetic(Box<Node>, Operator, Box<Node>),
    Negate(Box<Node>),
    Abs(Box<Node>),
    Number(String),
    Time,
    Name(String),
    Text(String),
    AsText(String),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Shape {
    fn at(self, at: usize) -> Node {
        Node { at, shape: self }
    }
}

type Input<'a> = &'a [Token<'a>];
/// A rule of the grammar, and how many brackets and signs enclose it.
type Rule = fn(&mut Input, usize) -> Parsed<Node>;

impl ParserError<Input<'_>> for Fault {
    type Inner = Self;

    fn from_input(input: &Input) -> Self {
        Self::new(input.first().map_or(0, |token| token.at), Reason::Syntax)
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

pub fn parse(mut tokens: Input) -> Result<Node, Fault> {
    finish(whole(&mut tokens))
}

fn whole(input: &mut Input) -> Parsed<Node> {
    let node = any_of(input, 0)?;
    match next(input)? {
        token if token.kind == Kind::End => Ok(node),
        token => unexpected(&token, "an operator or the end"),
    }
}

fn any_of(input: &mut Input, nesting: usize) -> Parsed<Node> {
    list(input, nesting, all_of, "or", Shape::Any)
}

fn all_of(input: &mut Input, nesting: usize) -> Parsed<Node> {
    list(input, nesting, negation, "and", Shape::All)
}

fn list<'a>(
    input: &mut Input<'a>,
    nesting: usize,
    rule: Rule,
    between: &'static str,
    shape: fn(Vec<Node>) -> Shape,
) -> Parsed<Node> {
    let part = |input: &mut Input<'a>| rule(input, nesting);
    let parts: Vec<Node> = separated(1.., part, mark(between)).parse_next(input)?;
    Ok(match <[Node; 1]>::try_from(parts) {
        Ok([only]) => only,
        Err(parts) => {
            let at = parts.first().map_or(0, |first| first.at);
            shape(parts).at(at)
        }
    })
}

fn negation(input: &mut Input, nesting: usize) -> Parsed<Node> {
    match opt(mark("not")).parse_next(input)? {
        Some(at) => Ok(Shape::Not(negation(input, deeper(nesting, at)?)?.into()).at(at)),
        None => comparison(input, nesting),
    }
}

fn comparison(input: &mut Input, nesting: usize) -> Parsed<Node> {
    let left = sum(input, nesting)?;
    let Some((at, is)) = opt(operator(&COMPARISONS)).parse_next(input)? else {
        return Ok(left);
    };
    let right = sum(input, nesting)?;
    match opt(operator(&COMPARISONS)).parse_next(input)? {
        Some((second, _)) => refuse(second, Reason::Chained),
        None => Ok(Shape::Compare(left.into(), is, right.into()).at(at)),
    }
}

fn sum(input: &mut Input, nesting: usize) -> Parsed<Node> {
    chain(input, nesting, product, &SUMS)
}

fn product(input: &mut Input, nesting: usize) -> Parsed<Node> {
    chain(input, nesting, signed, &PRODUCTS)
}

fn chain<'a>(
    input: &mut Input<'a>,
    nesting: usize,
    rule: Rule,
    operators: &'static [(&str, Operator)],
) -> Parsed<Node> {
    let part = |input: &mut Input<'a>| rule(input, nesting);
    let join = |left: Node, (at, operator): (usize, Operator), right: Node| {
        Shape::Arithmetic(left.into(), operator, right.into()).at(at)
    };
    separated_foldl1(part, operator(operators), join).parse_next(input)
}

fn signed(input: &mut Input, nesting: usize) -> Parsed<Node> {
    match opt(mark("-")).parse_next(input)? {
        Some(at) => Ok(Shape::Negate(signed(input, deeper(nesting, at)?)?.into()).at(at)),
        None => atom(input, nesting),
    }
}

fn atom(input: &mut Input, nesting: usize) -> Parsed<Node> {
    let token = next(input)?;
    let is_call = input.first().is_some_and(|next| next.written == "(");
    let shape = match (&token.kind, token.written) {
        (Kind::Number(digits), _) => Shape::Number(digits.clone()),
        (Kind::Text(text), _) => Shape::Text(text.clone()),
        (_, "(") => return bracketed(input, nesting, token.at),
        (_, "time") => Shape::Time,
        (_, "abs") => {
            let open = expect(input, "(", "`(`")?;
            Shape::Abs(bracketed(input, nesting, open)?.into())
        }
        (_, "missing") => return of_reading(input, Shape::Missing),
        (_, "text") if is_call => return of_reading(input, Shape::AsText),
        _ if !is_name(&token) => return unexpected(&token, "a number, a text or a reading"),
        (_, name) if is_call => return refuse(token.at, Reason::NoSuchFunction(name.into())),
        (_, name) => Shape::Name(name.into()),
    };
    Ok(shape.at(token.at))
}

/// What follows the bracket at `open`.
fn bracketed(input: &mut Input, nesting: usize, open: usize) -> Parsed<Node> {
    let node = any_of(input, deeper(nesting, open)?)?;
    match next(input)? {
        token if token.written == ")" => Ok(node),
        token if token.kind == Kind::End => refuse(open, Reason::OpenBracket),
        token => unexpected(&token, "an operator or `)`"),
    }
}

/// A function's brackets with a name in them. The node is placed at the name.
fn of_reading(input: &mut Input, shape: fn(String) -> Shape) -> Parsed<Node> {
    expect(input, "(", "`(`")?;
    let name = next(input)?;
    if !is_name(&name) {
        return unexpected(&name, "the name of a reading");
    }
    expect(input, ")", "`)`")?;
    Ok(shape(name.written.into()).at(name.at))
}

fn is_name(token: &Token) -> bool {
    token.kind == Kind::Word && !KEYWORDS.contains(&token.written)
}

fn deeper(nesting: usize, at: usize) -> Parsed<usize> {
    match nesting {
        MAX_NESTING => refuse(at, Invalid::TooDeep),
        _ => Ok(nesting + 1),
    }
}

fn next<'a>(input: &mut Input<'a>) -> Parsed<Token<'a>> {
    any.parse_next(input)
}

/// Gives its place.
fn mark<'a>(written: &'static str) -> impl Parser<Input<'a>, usize, ErrMode<Fault>> {
    next.verify_map(move |token: Token| (token.written == written).then_some(token.at))
}

/// Gives its place and its meaning.
fn operator<'a, T: Copy>(
    table: &'static [(&str, T)],
) -> impl Parser<Input<'a>, (usize, T), ErrMode<Fault>> {
    next.verify_map(move |token: Token| {
        let (_, meaning) = table.iter().find(|(mark, _)| *mark == token.written)?;
        Some((token.at, *meaning))
    })
}

fn expect(input: &mut Input, written: &str, expected: &'static str) -> Parsed<usize> {
    match next(input)? {
        token if token.written == written => Ok(token.at),
        token => unexpected(&token, expected),
    }
}

fn unexpected<T>(token: &Token, expected: &'static str) -> Parsed<T> {
    let found = match token.kind {
        Kind::End => "the end".into(),
        _ => format!("`{}`", token.written),
    };
    refuse(token.at, Reason::Expected { expected, found })
}
