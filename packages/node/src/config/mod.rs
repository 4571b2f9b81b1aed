//! Config files: a value that is wrong is refused as it is read, with its line.

mod access;
mod chain;
mod document;
mod gas_price;
mod key_source;
mod profile;
mod secret;
mod url;
mod values;

pub(crate) use access::{Access, Headers};
pub use chain::{ChainConfig, WatchedChain};
pub use document::{ConfigError, Document, MAX_CONFIG_BYTES, read};
pub use gas_price::GasPrice;
pub use key_source::KeySource;
pub use profile::{Profile, Settings};
pub(crate) use secret::Secret;
pub(crate) use url::Gateways;
pub use url::HttpUrl;
pub use values::{Amount, DerivationPath, InvalidValue, check_address, check_prefix};
