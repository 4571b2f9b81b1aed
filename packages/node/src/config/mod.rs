//! Config files: a value that is wrong is refused as it is read, with its line.

mod access;
mod chain;
mod document;
mod gas_price;
mod key;
mod key_source;
mod key_type;
mod profile;
mod secret;
mod url;
mod values;
mod watched_chain;

pub(crate) use access::{Access, Headers};
pub use chain::ChainConfig;
pub use document::{ConfigError, Document, MAX_CONFIG_BYTES, read};
pub use gas_price::GasPrice;
pub use key::KeyConfig;
pub use key_source::KeySource;
pub use key_type::{DerivationPath, KeyType};
pub use profile::{Profile, Settings};
pub(crate) use secret::Secret;
pub(crate) use url::Gateways;
pub use url::HttpUrl;
pub use values::{Amount, InvalidValue, check_address, check_prefix};
pub use watched_chain::WatchedChain;
