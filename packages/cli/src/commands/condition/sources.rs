//! Where `lookout condition` finds its conditions, its chain and its prices.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use lookout_node::config::{ChainConfig, Document, HttpUrl, WatchedChain};
use lookout_node::facts::PriceHistory;
use lookout_node::watch::{EvidenceSource, WatchConfig};
use lookout_toolkit::conditions::{self, Reader};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use crate::connection::default_config;

/// Other tables are ignored, so a slip in one of these names would go unnoticed.
const TABLES: [&str; 3] = ["conditions", "redstone", "watched_chain"];

#[derive(clap::Args)]
pub struct ChainFlags {
    /// An endpoint of the chain to read, instead of a file's; may be repeated
    #[arg(long, value_name = "URL")]
    rpc: Vec<HttpUrl>,
    /// A deploy file or a node's config, for its endpoints and gateways [default: FILE's own, or else
    /// those of $LOOKOUT_CONFIG or lookout.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Sources {
    /// A file with [[conditions]], such as a deploy file
    file: PathBuf,
    #[command(flatten)]
    chain: ChainFlags,
    /// A RedStone gateway, instead of the config's; may be repeated
    #[arg(long, value_name = "URL")]
    gateway: Vec<HttpUrl>,
    /// The environment variable with the gateways' API key; alone, it means RedStone's own gateway
    #[arg(long, value_name = "NAME")]
    api_key_env: Option<String>,
    /// The gateways' data service [default: redstone-primary-prod]
    #[arg(long, value_name = "NAME")]
    data_service: Option<String>,
}

/// What matters here of a deploy file, a node's config or a file of conditions.
#[derive(Deserialize)]
struct Tables {
    chain: Option<ChainConfig>,
    watched_chain: Option<WatchedChain>,
    watch: Option<WatchConfig>,
}

impl Tables {
    fn load(path: &Path) -> Result<Self> {
        let document = Document::load(path)?;
        refuse_slips(&document, path)?;
        let mut tables: Self = document.parse()?;
        let base = path.parent().unwrap_or(Path::new(""));
        (tables.chain.iter_mut()).for_each(|it| it.resolve_paths(base));
        (tables.watched_chain.iter_mut()).for_each(|it| it.resolve_paths(base));
        (tables.watch.iter_mut()).for_each(|it| it.resolve_paths(base));
        Ok(tables)
    }

    fn chain(self) -> Option<ChainConfig> {
        (self.watched_chain.map(|it| it.for_reading())).or(self.chain)
    }

    fn prices(self) -> Option<PriceHistory> {
        PriceHistory::of(&self.watch?.evidence)
    }
}

fn refuse_slips(document: &Document, path: &Path) -> Result<()> {
    let stem = |name: &str| name.to_lowercase().replace(['_', '-', 's'], "");
    for name in document.parse::<BTreeMap<String, IgnoredAny>>()?.keys() {
        if let Some(meant) = (TABLES.iter()).find(|it| *it != name && stem(it) == stem(name)) {
            let path = path.display();
            bail!("{path}: there is no table `{name}`; did you mean `{meant}`?");
        }
    }
    Ok(())
}

impl ChainFlags {
    /// `file` is the file of conditions, if there is one.
    pub fn chain(&self, file: Option<&Path>) -> Result<ChainConfig> {
        if !self.rpc.is_empty() {
            return Ok(WatchedChain::at(&self.rpc)?.for_reading());
        }
        self.find(file, Tables::chain)?.context(
            "no chain is named; pass --rpc, or --config with a file that has [chain] or [watched_chain]",
        )
    }

    /// In the first file that has it.
    fn find<T>(&self, file: Option<&Path>, pick: fn(Tables) -> Option<T>) -> Result<Option<T>> {
        let default = default_config().filter(|_| self.config.is_none());
        let paths = [self.config.as_deref(), file, default.as_deref()];
        let found = (paths.into_iter().flatten()).map(|path| Tables::load(path).map(pick));
        found.filter_map(Result::transpose).next().transpose()
    }
}

impl Sources {
    /// With the gateways, if a condition reads a price and any are named.
    pub fn open(&self) -> Result<(Reader, Option<PriceHistory>)> {
        let (file, document) = (&self.file, Document::load(&self.file)?);
        let compiled = conditions::compile(&document, file)?;
        refuse_slips(&document, file)?;
        let reader = Reader::new(&self.chain.chain(Some(file))?, &compiled)?;
        let history = reader.oracle.as_ref().map(|_| self.gateways());
        Ok((reader, history.transpose()?.flatten()))
    }

    fn gateways(&self) -> Result<Option<PriceHistory>> {
        if self.gateway.is_empty() && self.api_key_env.is_none() && self.data_service.is_none() {
            return self.chain.find(Some(&self.file), Tables::prices);
        }
        let urls = Vec::from_iter(self.gateway.iter().map(HttpUrl::expose));
        let table = json!({
            "source": "redstone",
            "url": Some(urls).filter(|urls| !urls.is_empty()),
            "api_key": self.api_key_env.as_ref().map(|name| json!({ "env": name })),
            "data_service": self.data_service,
        });
        let source: EvidenceSource = serde_json::from_value(table)
            .context("--gateway, --api-key-env and --data-service name no usable gateway")?;
        Ok(PriceHistory::of(&source))
    }
}
