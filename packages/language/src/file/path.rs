//! A path into JSON.

use lookout_condition::Step;
use toml::de::DeValue;
use winnow::Parser;
use winnow::ascii::digit1;
use winnow::combinator::{alt, delimited, preceded, repeat};
use winnow::token::take_till;

use super::Field;
use crate::mistake::{Fault, Result};
use crate::reason::Reason;

pub fn steps(field: &Field) -> Result<Vec<Step>> {
    let DeValue::String(text) = field.value.get_ref() else {
        let items = field.array("a path such as \"a.b[0]\", or an array")?;
        return items.iter().map(listed_step).collect();
    };
    let path = dotted.parse(text);
    path.map_err(|error| field.within(Fault::new(error.offset(), Reason::NotAPath)))
}

fn listed_step(field: &Field) -> Result<Step> {
    match field.value.get_ref() {
        DeValue::String(_) => field.short_text().map(Step::Key),
        DeValue::Integer(_) => field.integer().map(Step::Index),
        _ => Err(field.other_type("a string or an integer")),
    }
}

fn dotted(input: &mut &str) -> winnow::Result<Vec<Step>> {
    let first = alt((key, index)).parse_next(input)?;
    let rest: Vec<Step> = repeat(0.., alt((preceded('.', key), index))).parse_next(input)?;
    Ok([first].into_iter().chain(rest).collect())
}

/// A space or a quote is more likely a slip than a part of a key, and would read nothing.
fn key(input: &mut &str) -> winnow::Result<Step> {
    take_till(1.., |c: char| ".[]\"'".contains(c) || c.is_whitespace())
        .map(|key: &str| Step::Key(key.into()))
        .parse_next(input)
}

fn index(input: &mut &str) -> winnow::Result<Step> {
    (delimited('[', digit1.parse_to(), ']').map(Step::Index)).parse_next(input)
}
