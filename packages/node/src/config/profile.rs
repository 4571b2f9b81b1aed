//! The config file of every chain command but `deploy`.

use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::{
    ChainConfig, ConfigError, Document, HttpUrl, KeyConfig, KeySource, WatchedChain, check_address,
};
use crate::watch::{Receiver, Reporting, WatchConfig, WatchOptions};

#[derive(Clone, Debug)]
pub struct Profile {
    /// The protocol contract.
    pub contract: Option<String>,
    /// The node that the key acts for, if it is a hot key.
    pub node: Option<String>,
    pub chain: ChainConfig,
    pub key: Option<KeySource>,
    pub watch: Option<WatchConfig>,
}

/// All that the file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    pub profile: Profile,
    pub options: WatchOptions,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProfileTable {
    contract: Option<Spanned<String>>,
    node: Option<Spanned<String>>,
    payroll: Option<Spanned<String>>,
    chain: ChainConfig,
    key: Option<KeyConfig>,
    watch: Option<WatchConfig>,
    #[serde(default)]
    reporting: Reporting,
    #[serde(default)]
    notify: Vec<Receiver>,
    watched_chain: Option<WatchedChain>,
}

impl Profile {
    /// As [`Settings::load`].
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        Ok(Settings::load(path)?.profile)
    }
}

impl Settings {
    /// The environment variables that hold keys and tokens.
    pub fn secret_variables(&self) -> Vec<String> {
        let Profile {
            chain, key, watch, ..
        } = &self.profile;
        let keys = (key.iter()).chain(watch.iter().flat_map(|watch| &watch.vrf_key));
        let urls = (chain.rpc.iter()).chain(watch.iter().flat_map(|watch| &watch.webhook));
        let urls = urls.chain(watch.iter().flat_map(|watch| watch.evidence.url()));
        let urls = urls.chain(self.options.watched_chain.iter().flat_map(|it| &it.rpc));
        let names = (keys.filter_map(KeySource::variable)).chain(urls.flat_map(HttpUrl::variables));
        let names = names.chain(self.options.notify.iter().flat_map(Receiver::variables));
        names.map(str::to_owned).collect()
    }

    /// Relative paths in the file start at its folder.
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        let document = Document::load(path)?;
        let mut table: ProfileTable = document.parse()?;
        for address in [&table.contract, &table.node, &table.payroll]
            .into_iter()
            .flatten()
        {
            check_address(address.get_ref(), &table.chain.prefix)
                .map_err(|reason| document.invalid(address.span(), reason))?;
        }
        let base = path.parent().unwrap_or(Path::new(""));
        table.chain.resolve_paths(base);
        let mut key = table.key.and_then(|key| key.apply(&mut table.chain));
        if let Some(key) = &mut key {
            key.resolve_paths(base);
        }
        if let Some(watch) = &mut table.watch {
            watch.resolve_paths(base);
        }
        let profile = Profile {
            contract: table.contract.map(Spanned::into_inner),
            node: table.node.map(Spanned::into_inner),
            chain: table.chain,
            key,
            watch: table.watch,
        };
        (table.notify.iter_mut()).for_each(|receiver| receiver.resolve_paths(base));
        (table.watched_chain.iter_mut()).for_each(|chain| chain.resolve_paths(base));
        let options = WatchOptions {
            reporting: table.reporting,
            notify: table.notify,
            watched_chain: table.watched_chain,
            payroll: table.payroll.map(Spanned::into_inner),
        };
        Ok(Self { profile, options })
    }
}
