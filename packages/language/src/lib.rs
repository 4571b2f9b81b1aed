//! Compiles the condition language, off chain, to the trees of `lookout-condition`.
//!
//! ```
//! let file = r#"
//! [[conditions]]
//! name = "inflated"
//! alert_if = "supply > 1_000_000"
//! read.supply = { supply = "inj", decimals = 18 }
//! "#;
//! let compiled = lookout_language::compile(file)?;
//! assert_eq!(compiled.conditions[0].alert_if.to_string(), "supply > 1000000");
//! # Ok::<(), lookout_language::Mistake>(())
//! ```

mod compiled;
mod expression;
mod file;
mod mistake;
mod reason;

use lookout_condition::{Reading, Test};

pub use compiled::Compiled;
use expression::Declared;
pub use mistake::Mistake;

/// Compiles the `[[conditions]]` and `[redstone]` of a TOML file, and ignores its other tables. A
/// file with no condition is a mistake.
pub fn compile(text: &str) -> Result<Compiled, Mistake> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    file::compile(&lookout_toml::tidy(text)).map_err(|fault| fault.place_in(text))
}

/// Compiles one expression, which need not use all of `readings`.
pub fn compile_test(expression: &str, readings: &[Reading]) -> Result<Test, Mistake> {
    let declared = Vec::from_iter(readings.iter().cloned().map(Declared::new));
    expression::compile(expression, &declared).map_err(|fault| fault.place_in(expression))
}
