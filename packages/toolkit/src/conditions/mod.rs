//! Conditions on a chain's state: compiling them, reading them from blocks, and their validator.

mod finding;
mod reader;
mod validator;
mod words;

use std::path::Path;

use anyhow::{Result, anyhow};
use lookout_language::Compiled;
use lookout_node::config::Document;

pub use self::finding::{Finding, Outcome};
pub use self::reader::{Block, FIRST_HEIGHT, Reader};
pub use self::validator::{StateValidator, outlasts_unbonding};
pub use self::words::{date, reading_in_words};

/// The conditions of `document`, which was read from `path`.
pub fn compile(document: &Document, path: &Path) -> Result<Compiled> {
    lookout_language::compile(document.text()).map_err(|mut mistake| {
        // Only broken TOML has no key.
        if let (None, Some(flaw)) = (&mistake.key, document.paste_flaw(mistake.line)) {
            mistake.reason = flaw.into();
        }
        anyhow!("{}, {mistake}", path.display())
    })
}
