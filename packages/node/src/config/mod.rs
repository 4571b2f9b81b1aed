//! Config files: a value that is wrong is refused as it is read, with its line.

mod chain;
mod document;
mod key_source;
mod profile;
mod values;

pub use chain::{ChainConfig, GasPrice};
pub use document::{ConfigError, Document, MAX_CONFIG_BYTES, read};
pub use key_source::KeySource;
pub use profile::{Profile, Settings};
pub use values::{Amount, DerivationPath, HttpUrl, InvalidValue, check_address, check_prefix};
