//! The `[watch]` table of the config file.

use std::net::{Ipv4Addr, SocketAddr};
use std::num::{NonZeroU32, NonZeroU64};
use std::path::{Path, PathBuf};

use lookout_enclave::host::Address;
use serde::Deserialize;

use self::urls::Urls;
use crate::capacity::EXTRA_GAS;
use crate::config::{Amount, Gateways, HttpUrl, KeySource, Secret};

mod urls;

const REDSTONE_GATEWAY: &str = "https://oracle-gateway.a.redstone.finance";
const REDSTONE_SERVICE: &str = "redstone-primary-prod";
/// Each has a thread.
const MAX_GATEWAYS: usize = 8;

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
    /// How often to ask for a new block, while no subscription announces them.
    #[serde(default = "positive::<100>")]
    pub poll_ms: NonZeroU32,
    /// How long the watcher may go without a new block, and be healthy.
    #[serde(default = "positive::<30>")]
    pub stall_seconds: NonZeroU32,
    #[serde(default = "yes")]
    pub settle: bool,
    /// Whether to claim rewards, and to collect wages.
    #[serde(default = "yes")]
    pub claim: bool,
    /// A stake that covers fewer penalties is low.
    #[serde(default = "positive::<2>")]
    pub min_penalties: NonZeroU32,
    /// A smaller balance of the fee denomination is low. By default, the fee of ten alerts, or with a
    /// payroll what its next ten check-ins need.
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
    /// The body of a GET. The source `redstone` is this variant too: its URL is the first gateway's,
    /// and carries the other settings.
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
    url: Option<Urls>,
    command: Option<Vec<String>>,
    encoding: Option<Encoding>,
    interval_ms: Option<NonZeroU32>,
    timeout_ms: Option<NonZeroU32>,
    api_key: Option<Secret>,
    feed: Option<String>,
    data_service: Option<String>,
    stall_seconds: Option<NonZeroU32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum SourceKind {
    Chain,
    Url,
    Command,
    Redstone,
}

impl EvidenceTable {
    fn polling(&self) -> Polling {
        Polling {
            encoding: self.encoding.unwrap_or_default(),
            interval_ms: self.interval_ms.unwrap_or(positive::<1000>()),
            timeout_ms: self.timeout_ms.unwrap_or(positive::<5000>()),
        }
    }

    fn has_redstone_keys(&self) -> bool {
        let names = [&self.feed, &self.data_service];
        self.api_key.is_some() || self.stall_seconds.is_some() || names != [&None; 2]
    }

    fn into_gateways(self) -> Result<HttpUrl, &'static str> {
        if self.command.is_some() || self.encoding.is_some() {
            return Err("the source \"redstone\" takes no `command` and no `encoding`");
        }
        let mut names = self.feed.iter().chain(&self.data_service);
        if names.any(|name| name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_graphic())) {
            return Err("`feed` and `data_service` are names without spaces, such as \"ETH\"");
        }
        let mut urls = match (self.url, &self.api_key) {
            (Some(Urls::One(url)), _) => vec![url],
            (Some(Urls::List(urls)), _) => urls,
            (None, Some(_)) => Vec::from_iter(REDSTONE_GATEWAY.parse()),
            (None, None) => return Err("the source \"redstone\" needs `api_key`, `url` or both"),
        };
        if let Some(key) = &self.api_key {
            (urls.iter_mut()).for_each(|url| url.add_header(Gateways::KEY_HEADER, key));
        }
        let is_few = urls.len() <= MAX_GATEWAYS;
        let gateways = Gateways {
            urls,
            data_service: self.data_service.unwrap_or(REDSTONE_SERVICE.into()),
            feed: self.feed,
            stall_seconds: self.stall_seconds.unwrap_or(positive::<60>()),
        };
        (gateways.into_url().filter(|_| is_few)).ok_or("`url` must list 1 to 8 gateways")
    }
}

impl TryFrom<EvidenceTable> for EvidenceSource {
    type Error = &'static str;

    fn try_from(table: EvidenceTable) -> Result<Self, Self::Error> {
        let polling = table.polling();
        if table.has_redstone_keys() && !matches!(table.source, SourceKind::Redstone) {
            return Err(
                "only the source \"redstone\" takes `api_key`, `feed`, `data_service` and `stall_seconds`",
            );
        }
        let is_tuned =
            table.encoding.is_some() || table.interval_ms.is_some() || table.timeout_ms.is_some();
        match (&table.source, &table.url, table.command.as_deref()) {
            (SourceKind::Redstone, ..) => Ok(Self::Url(table.into_gateways()?, polling)),
            (SourceKind::Chain, None, None) if !is_tuned => Ok(Self::Chain),
            (SourceKind::Chain, ..) => Err("the source \"chain\" takes no other key"),
            (SourceKind::Url, Some(Urls::One(url)), None) => Ok(Self::Url(url.clone(), polling)),
            (SourceKind::Url, Some(Urls::List(_)), _) => {
                Err("the source \"url\" takes one URL, not a list")
            }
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

impl EvidenceSource {
    pub(crate) fn url(&self) -> Option<&HttpUrl> {
        match self {
            Self::Url(url, _) => Some(url),
            Self::Chain | Self::Command { .. } => None,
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
    const { NonZeroU64::new(EXTRA_GAS).unwrap() }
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
