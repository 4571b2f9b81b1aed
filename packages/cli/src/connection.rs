//! How a command finds its chain, its contract and its key.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use lookout_node::chain::{Rpc, Sender};
use lookout_node::config::{ChainConfig, KeySource, Profile, Settings};
use lookout_node::key::Key;
use lookout_node::watch::Live;

use crate::address;

const CONFIG_VARIABLE: &str = "LOOKOUT_CONFIG";
const CONFIG_FILE: &str = "lookout.toml";

#[derive(clap::Args)]
pub struct Connection {
    #[command(flatten)]
    config: ConfigFlag,
    /// The protocol contract, instead of the config file's
    #[arg(long, value_name = "ADDRESS")]
    contract: Option<String>,
    #[command(flatten)]
    key: KeyFlags,
}

impl Connection {
    pub fn profile(&self) -> Result<Profile> {
        Ok(self.settings()?.profile)
    }

    /// The config file, with the flags laid over it.
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = self.config.settings()?;
        let profile = &mut settings.profile;
        if let Some(contract) = &self.contract {
            address::check("--contract", contract, &profile.chain.prefix)?;
            profile.contract = Some(contract.clone());
        }
        profile.key = self.key.source().or(profile.key.take());
        Ok(settings)
    }
}

#[derive(clap::Args)]
pub struct ConfigFlag {
    /// The config file [default: $LOOKOUT_CONFIG, or else lookout.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl ConfigFlag {
    pub fn load_if_any(&self) -> Result<Option<Profile>> {
        Ok(self.settings_if_any()?.map(|settings| settings.profile))
    }

    pub fn settings(&self) -> Result<Settings> {
        self.settings_if_any()?.with_context(|| {
            format!(
                "there is no {CONFIG_FILE} in this folder; name a config file with --config or \
                 ${CONFIG_VARIABLE}"
            )
        })
    }

    /// Only the default file may be missing: one that the user named must load.
    fn settings_if_any(&self) -> Result<Option<Settings>> {
        let path = self.config.clone().or_else(default_config);
        Ok(path.map(|path| Settings::load(&path)).transpose()?)
    }
}

/// The config file when no flag names one.
pub fn default_config() -> Option<PathBuf> {
    let variable = env::var_os(CONFIG_VARIABLE).filter(|path| !path.is_empty());
    let default = || Some(PathBuf::from(CONFIG_FILE)).filter(|path| path.exists());
    variable.map(Into::into).or_else(default)
}

#[derive(clap::Args)]
pub struct KeyFlags {
    /// Read the key from this file, instead of the configured place
    #[arg(long, value_name = "PATH", conflicts_with = "key_env")]
    key_file: Option<PathBuf>,
    /// Read the key from this environment variable, instead of the configured place
    #[arg(long, value_name = "NAME")]
    key_env: Option<String>,
}

impl KeyFlags {
    pub fn source(&self) -> Option<KeySource> {
        let file = self.key_file.clone().map(KeySource::File);
        file.or_else(|| self.key_env.clone().map(KeySource::Env))
    }
}

pub fn contract(profile: &Profile) -> Result<&str> {
    let contract = profile.contract.as_deref();
    contract.context("no contract is named; set `contract` in the config file, or pass --contract")
}

pub fn sender(profile: &Profile) -> Result<Sender> {
    sender_on(&profile.chain, profile.key.as_ref())
}

/// For what the watcher's own code does.
pub fn link(profile: &Profile) -> Result<Live> {
    Ok(Live {
        sender: sender(profile)?,
        config: profile.chain.clone(),
    })
}

pub fn sender_on(chain: &ChainConfig, source: Option<&KeySource>) -> Result<Sender> {
    let key = Key::load(require_key(source)?, &chain.derivation_path)?;
    Ok(Sender::new(Rpc::new(chain), key, chain)?)
}

pub fn require_key(source: Option<&KeySource>) -> Result<&KeySource> {
    let Some(source) = source else {
        bail!("no key is named; set `file` or `env` under [key], or pass --key-file or --key-env");
    };
    Ok(source)
}
