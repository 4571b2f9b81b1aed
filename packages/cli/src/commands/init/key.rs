//! The `[key]` table: where the key is, and how it becomes an account. It need not exist yet.

use std::path::PathBuf;

use anyhow::{Context, Result};
use lookout_node::config::{DerivationPath, KeySource, KeyType};
use lookout_node::key::Key;
use serde_json::json;

use super::chain::{Chain, known};
use super::draft::Draft;
use super::endpoint;
use super::shell::word;
use crate::output::warn;

const ETHEREUM_SUFFIX: &str = ".ethsecp256k1.PubKey";
/// The chain whose type URL a config need not give.
const INJECTIVE_PREFIX: &str = "inj";

#[derive(clap::Args)]
pub struct KeyFlags {
    /// The file that holds the key, or will [default: node.key, or operator.key]
    #[arg(long, value_name = "PATH", conflicts_with = "key_env")]
    key_file: Option<PathBuf>,
    /// The environment variable that holds it, instead of a file
    #[arg(long, value_name = "NAME")]
    key_env: Option<String>,
    /// secp256k1 or eth_secp256k1 [default: the one under which the key has an account, or else that
    /// of the chain's wallets]
    #[arg(long, value_name = "TYPE")]
    key_type: Option<KeyType>,
    /// [default: the registry's, or else the usual one for the key type]
    #[arg(long, value_name = "PATH")]
    derivation_path: Option<DerivationPath>,
}

pub struct KeyChoice {
    source: KeySource,
    /// The key and the value that name the source in the file.
    entry: (&'static str, String),
    /// It carries the key's type.
    path: DerivationPath,
    public_key_type: Option<String>,
    /// If the key exists.
    pub address: Option<String>,
}

impl KeyChoice {
    pub fn new(flags: KeyFlags, usual_file: &str, chain: &Chain, draft: &Draft) -> Result<Self> {
        let file = (flags.key_file.clone()).unwrap_or_else(|| draft.folder().join(usual_file));
        let (source, entry) = match &flags.key_env {
            Some(name) => (json!({ "env": name }), ("env", name.clone())),
            None => {
                let entry = ("file", draft.name_for(&file)?);
                (json!({ "file": file.to_string_lossy() }), entry)
            }
        };
        // The config's own check refuses a secret in place of its location, and does not repeat it.
        let source = serde_json::from_value(source).context("--key-file or --key-env")?;
        let public_types = chain.rpc.as_ref().and_then(endpoint::public_key_types);
        let paths = candidates(&flags, chain, public_types.as_deref())?;
        let (path, address) = choose(&source, paths, chain);
        let is_ethereum = path.key_type() == Some(KeyType::EthSecp256k1);
        let public_key_type = (public_types.into_iter().flatten())
            .find(|url| url.ends_with(ETHEREUM_SUFFIX))
            .filter(|_| is_ethereum && chain.prefix != INJECTIVE_PREFIX);
        Ok(Self {
            source,
            entry,
            path,
            public_key_type,
            address,
        })
    }

    pub fn key_type(&self) -> KeyType {
        self.path.key_type().unwrap_or_default()
    }

    /// Follows the `[chain]` table, which has the derivation path.
    pub fn write(&self, draft: &mut Draft) {
        if self.path != DerivationPath::default().for_type(self.key_type()) {
            draft.set("derivation_path", &self.path.to_string());
        }
        draft.line(
            "\n[key]\n# It holds a wallet's phrase or 64 hex digits. A file must have mode 0600.",
        );
        draft.set(self.entry.0, &self.entry.1);
        draft.set("type", &self.key_type().to_string());
        if let Some(url) = &self.public_key_type {
            draft.set("public_key_type", url);
        }
    }

    /// The command that makes the key, and its purpose, unless there is one already.
    pub fn first_step(&self, prefix: &str) -> Option<(String, &'static str)> {
        match &self.source {
            _ if is_present(&self.source) => None,
            KeySource::Env(name) => Some((
                format!("export {name}=..."),
                "Give the phrase of a funded key.",
            )),
            KeySource::File(file) => {
                let (file, key_type) = (word(&file.to_string_lossy()), self.key_type());
                let path = word(&self.path.to_string());
                let mut command = format!(
                    "lookout keys new --file {file} --prefix {prefix} --key-type {key_type}"
                );
                if self.path != DerivationPath::default().for_type(key_type) {
                    command += &format!(" --derivation-path {path}");
                }
                Some((
                    command,
                    "Make a key, and send coins to the address that this prints.",
                ))
            }
        }
    }
}

/// The ways in which the key may become an account. There is always one, and the likeliest is first.
fn candidates(
    flags: &KeyFlags,
    chain: &Chain,
    public_types: Option<&[String]>,
) -> Result<Vec<DerivationPath>> {
    let listed = chain.registry.as_ref().and_then(|it| it.key_type());
    let told =
        public_types.map(
            |urls| match urls.iter().any(|url| url.ends_with(ETHEREUM_SUFFIX)) {
                true => KeyType::EthSecp256k1,
                false => KeyType::Secp256k1,
            },
        );
    let key_type = flags.key_type.or(listed).or(told);
    let key_type = known(
        key_type,
        "key type",
        "--key-type secp256k1 or eth_secp256k1",
    )?;
    let registry = chain.registry.as_ref().filter(|_| listed == Some(key_type));
    let path = (flags.derivation_path.clone()).or_else(|| registry?.derivation_path());
    let mut paths = vec![path.unwrap_or_default().for_type(key_type)];
    if flags.key_type.is_none() {
        // What `lookout keys new` makes unless it is told otherwise.
        paths
            .push((flags.derivation_path.clone().unwrap_or_default()).for_type(KeyType::Secp256k1));
    }
    Ok(paths)
}

/// The first path under which the key has an account, or else the first, with the address that it gives.
fn choose(
    source: &KeySource,
    mut paths: Vec<DerivationPath>,
    chain: &Chain,
) -> (DerivationPath, Option<String>) {
    let address = |path: &DerivationPath| Key::load(source, path)?.address(&chain.prefix);
    let has_account = |path: &DerivationPath| {
        let asked = chain.rpc.as_ref().zip(address(path).ok());
        asked.is_some_and(|(rpc, address)| rpc.account(&address).is_ok())
    };
    let path = paths.swap_remove(paths.iter().position(has_account).unwrap_or(0));
    let address = address(&path).inspect_err(|error| {
        if is_present(source) {
            warn(error);
        }
    });
    (path, address.ok())
}

fn is_present(source: &KeySource) -> bool {
    match source {
        KeySource::File(path) => path.exists(),
        KeySource::Env(name) => std::env::var_os(name).is_some(),
    }
}
