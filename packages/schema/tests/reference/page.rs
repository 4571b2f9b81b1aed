//! Reading docs/api.md, and the names in a schema.

use std::collections::BTreeSet;

use serde_json::Value;

pub const PAGE: &str = include_str!("../../../../docs/api.md");

pub fn section(heading: &str) -> &'static str {
    let (_, rest) = PAGE.split_once(&format!("\n## {heading}\n")).unwrap();
    rest.split("\n## ").next().unwrap()
}

pub fn json_blocks(text: &str) -> impl Iterator<Item = &str> {
    let blocks = text.split("```json\n").skip(1);
    blocks.map(|block| block.split("```").next().unwrap())
}

/// The cells of each row of the tables in `text`.
pub fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let rows = text.lines().filter_map(|line| line.strip_prefix('|'));
    rows.map(|row| row.split('|').collect())
}

/// What `text` has between backticks.
pub fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// The name and the body of each of an enum's variants.
pub fn variants(schema: &Value) -> impl Iterator<Item = (&String, &Value)> {
    let variants = schema["oneOf"].as_array().into_iter().flatten();
    variants.flat_map(|variant| variant["properties"].as_object().unwrap())
}

pub fn names(schema: &Value) -> BTreeSet<&str> {
    variants(schema).map(|(name, _)| name.as_str()).collect()
}
