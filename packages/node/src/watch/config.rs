//! The `[watch]` table of the config file.

use std::net::{Ipv4Addr, SocketAddr};
use std::num::{NonZeroU32, NonZeroU64};
use std::path::{Path, PathBuf};

use lookout_enclave::host::Address;
use serde::Deserialize;

use crate::config::{Amount, HttpUrl, KeySource};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WatchConfig {
    pub evidence: EvidenceSource,
    /// The key that the nodes share, with sequential's `vrf` order.
    pub vrf_key: Option<KeySource>,
    /// The node's enclave, in attested mode.
    pub enclave: Option<Address>,
    #[serde(default = "state_dir")]
    pub state_dir: PathBuf,
    /// Serves `/metrics` and `/health`.
    #[serde(default = "loopback")]
    pub listen: SocketAddr,
    pub webhook: Option<HttpUrl>,
    /// How often to ask for a new block.
    #[serde(default = "positive::<100>")]
    pub poll_ms: NonZeroU32,
    /// How long an endpoint may go without a new block.
    #[serde(default = "positive::<30>")]
    pub stall_seconds: NonZeroU32,
    #[serde(default = "yes")]
    pub settle: bool,
    #[serde(default = "yes")]
    pub claim: bool,
    /// A stake that covers fewer penalties is low.
    #[serde(default = "positive::<2>")]
    pub min_penalties: NonZeroU32,
    /// A smaller balance of the fee denomination is low. By default, the fee of ten alerts.
    pub min_fee_balance: Option<Amount>,
    /// What a message may cost above `settle`, when its window is not yet open to simulate it in.
    #[serde(default = "extra_gas")]
    pub extra_gas: NonZeroU64,
}

/// Where evidence comes from.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "EvidenceTable")]
pub enum EvidenceSource {
    /// The validator's `evidence` query.
    Chain,
    Url(HttpUrl, Polling),
    /// A program and its arguments, run in `dir`.
    Command {
        program: String,
        args: Vec<String>,
        dir: PathBuf,
        polling: Polling,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Polling {
    pub encoding: Encoding,
    pub interval_ms: NonZeroU32,
    pub timeout_ms: NonZeroU32,
}

/// How a source spells the evidence's bytes.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Encoding {
    #[default]
    Raw,
    /// The bytes without the white space around them, such as the line end that `echo` adds.
    Text,
    Hex,
    Base64,
}

/// A flat table rather than a tagged enum, because only then does the parser know each value's line.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct EvidenceTable {
    source: SourceKind,
    url: Option<HttpUrl>,
    command: Option<Vec<String>>,
    encoding: Option<Encoding>,
    interval_ms: Option<NonZeroU32>,
    timeout_ms: Option<NonZeroU32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum SourceKind {
    Chain,
    Url,
    Command,
}

impl TryFrom<EvidenceTable> for EvidenceSource {
    type Error = &'static str;

    fn try_from(table: EvidenceTable) -> Result<Self, Self::Error> {
        let is_tuned =
            table.encoding.is_some() || table.interval_ms.is_some() || table.timeout_ms.is_some();
        let polling = Polling {
            encoding: table.encoding.unwrap_or_default(),
            interval_ms: table.interval_ms.unwrap_or(positive::<1000>()),
            timeout_ms: table.timeout_ms.unwrap_or(positive::<5000>()),
        };
        match (table.source, table.url, table.command.as_deref()) {
            (SourceKind::Chain, None, None) if !is_tuned => Ok(Self::Chain),
            (SourceKind::Chain, ..) => Err("the source \"chain\" takes no other key"),
            (SourceKind::Url, Some(url), None) => Ok(Self::Url(url, polling)),
            (SourceKind::Url, ..) => Err("the source \"url\" needs `url`, and takes no `command`"),
            (SourceKind::Command, None, Some([program, args @ ..])) => Ok(Self::Command {
                program: program.clone(),
                args: args.to_vec(),
                dir: ".".into(),
                polling,
            }),
            (SourceKind::Command, ..) => Err(
                "the source \"command\" needs `command = [\"program\", \"argument\"]`, and takes no `url`",
            ),
        }
    }
}

impl WatchConfig {
    /// Makes relative paths start at `base`, the config file's folder.
    pub fn resolve_paths(&mut self, base: &Path) {
        self.state_dir = base.join(&self.state_dir);
        if let Some(key) = &mut self.vrf_key {
            key.resolve_paths(base);
        }
        if let Some(Address::Unix(socket)) = &mut self.enclave {
            *socket = base.join(&socket);
        }
        if let Some(url) = &mut self.webhook {
            url.resolve_paths(base);
        }
        match &mut self.evidence {
            EvidenceSource::Chain => {}
            EvidenceSource::Url(url, _) => url.resolve_paths(base),
            EvidenceSource::Command { dir, .. } => *dir = base.join(&dir),
        }
    }
}

fn positive<const N: u32>() -> NonZeroU32 {
    const { NonZeroU32::new(N).unwrap() }
}

fn extra_gas() -> NonZeroU64 {
    positive::<250_000>().into()
}

fn state_dir() -> PathBuf {
    "state".into()
}

fn loopback() -> SocketAddr {
    (Ipv4Addr::LOCALHOST, 9464).into()
}

fn yes() -> bool {
    true
}
