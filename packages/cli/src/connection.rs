//! How a command finds its chain, its contract and its key.

use std::env;
use std::path::PathBuf;
use std::sync::Once;

use anyhow::{Context, Result, bail};
use lookout_node::chain::{ChainError, Rpc, Sender};
use lookout_node::config::{ChainConfig, KeySource, KeyType, Profile, Settings};
use lookout_node::key::Key;
use lookout_node::watch::Live;
use lookout_toolkit::address;

use crate::output::warn;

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
        profile.key = self.key.apply(&mut profile.chain, profile.key.take());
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
    #[command(flatten)]
    pub key_type: KeyTypeFlag,
}

#[derive(clap::Args)]
pub struct KeyTypeFlag {
    /// secp256k1, or eth_secp256k1 as in Injective's wallets [default: the config file's, or else secp256k1]
    #[arg(long, value_name = "TYPE")]
    pub key_type: Option<KeyType>,
}

impl KeyFlags {
    /// Lays the flags over a file's settings, and gives the key's place.
    pub fn apply(&self, chain: &mut ChainConfig, key: Option<KeySource>) -> Option<KeySource> {
        if let Some(key_type) = self.key_type.key_type {
            chain.derivation_path = chain.derivation_path.for_type(key_type);
        }
        self.source().or(key)
    }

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
    static HINT: Once = Once::new();
    let source = require_key(source)?;
    let key = Key::load(source, &chain.derivation_path)?;
    let sender = Sender::new(Rpc::new(chain), key, chain)?;
    HINT.call_once(|| mistaken_type(&sender, chain, source).iter().for_each(warn));
    Ok(sender)
}

/// One secret has an address for each type of key. If this one has never been used, the user may
/// have meant the other, and should hear so before being told to fund it.
fn mistaken_type(sender: &Sender, chain: &ChainConfig, source: &KeySource) -> Option<String> {
    let (rpc, own, path) = (sender.rpc(), sender.address(), &chain.derivation_path);
    if !matches!(rpc.account(own), Err(ChainError::Unfunded { .. })) {
        return None;
    }
    let other_type = match path.key_type().unwrap_or_default() {
        KeyType::Secp256k1 => KeyType::EthSecp256k1,
        _ => KeyType::Secp256k1,
    };
    let other = Key::load(source, &path.for_type(other_type)).ok()?;
    let other = other.address(&chain.prefix).ok()?;
    let is_usual = path.key_type().is_none() && KeyType::of_wallets(&chain.prefix) == other_type;
    let clue = match rpc.account(&other) {
        Ok(_) => format!("but as {other_type} the same secret is {other}, which is"),
        Err(_) if is_usual => format!("and this chain's wallets make {other} of the same secret"),
        Err(_) => return None,
    };
    let advice = how_to_choose(other_type);
    Some(format!("{own} is not on the chain, {clue}. {advice}"))
}

pub fn how_to_choose(key_type: KeyType) -> String {
    format!(
        "To use that one, pass --key-type {key_type}, or set type = \"{key_type}\" under [key]."
    )
}

pub fn require_key(source: Option<&KeySource>) -> Result<&KeySource> {
    let Some(source) = source else {
        bail!("no key is named; set `file` or `env` under [key], or pass --key-file or --key-env");
    };
    Ok(source)
}
