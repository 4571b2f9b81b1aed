//! Catching a mistyped address before it reaches the chain.

use anyhow::{Context, Result};
use lookout_node::config::check_address;

/// Refuses `text` unless it is an address with `prefix`. `name` says where it was given.
pub fn check(name: &str, text: &str, prefix: &str) -> Result<()> {
    // Anything that does not even start like an address may be a key in the wrong place.
    let is_safe_to_show = text.starts_with(&format!("{prefix}1"));
    check_address(text, prefix).with_context(|| match is_safe_to_show {
        true => format!("{name} {text:?}"),
        false => name.into(),
    })
}
