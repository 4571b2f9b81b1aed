//! The `[chain]` table: from the flags, else from the registry's files, else from an endpoint.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use lookout_node::chain::Rpc;
use lookout_node::config::{GasPrice, HttpUrl, WatchedChain, check_prefix};
use lookout_toolkit::text::printable;

use super::denominations::Denominations;
use super::draft::{Draft, list};
use super::endpoint;
use super::registry::Registry;
use crate::output::warn;

/// Of a registry's endpoints, how many are asked and how many are kept.
const CANDIDATES: usize = 24;
const KEPT: usize = 3;
/// How many times the registry's gas price an endpoint may ask.
const MAX_RISE: u128 = 10;
/// Enough gas for any two prices to give different fees.
const MUCH_GAS: u64 = 10u64.pow(18);

#[derive(clap::Args)]
pub struct ChainFlags {
    /// An endpoint to learn from and to use; may be repeated
    #[arg(long, value_name = "URL", required_unless_present = "registry")]
    rpc: Vec<HttpUrl>,
    /// A chain-registry chain.json, or its folder; an assetlist.json beside it gives display units
    #[arg(long, value_name = "PATH")]
    registry: Option<PathBuf>,
    /// Ask no endpoint
    #[arg(long, conflicts_with_all = ["contract", "payroll"])]
    offline: bool,
    /// The chain's id
    #[arg(long, value_name = "ID")]
    chain_id: Option<String>,
    /// The prefix of its addresses, such as inj
    #[arg(long)]
    prefix: Option<String>,
    /// The price of gas with its denomination, such as 0.025uatom
    #[arg(long, value_name = "PRICE")]
    gas_price: Option<GasPrice>,
    /// The display unit of the stakes' denomination, such as INJ
    #[arg(long, requires = "exponent")]
    symbol: Option<String>,
    /// How many decimal places that unit has, such as 18
    #[arg(long, value_name = "N", requires = "symbol")]
    exponent: Option<u32>,
}

pub struct Chain {
    pub id: String,
    pub urls: Vec<HttpUrl>,
    pub prefix: String,
    pub gas_price: GasPrice,
    /// `None` if no endpoint is to be asked.
    pub rpc: Option<Rpc>,
    pub registry: Option<Registry>,
    /// A symbol and an exponent for the stakes.
    pub given_unit: Option<(String, u32)>,
}

impl Chain {
    pub fn learn(flags: ChainFlags) -> Result<Self> {
        let registry = flags.registry.as_deref().map(Registry::load).transpose()?;
        let listed = registry.as_ref();
        let mut id = flags.chain_id.or(listed.map(|it| it.chain_id.clone()));
        let has_own_endpoints = !flags.rpc.is_empty();
        let (urls, reached) = match listed.filter(|_| !has_own_endpoints) {
            Some(registry) => choose_among(registry.endpoints(), id.as_deref(), flags.offline)?,
            None if flags.offline => (flags.rpc, None),
            None => (flags.rpc.clone(), Some(reach(&flags.rpc, id.as_deref())?)),
        };
        id = id.or(reached.as_ref().map(|chain| chain.id.clone()));
        let rpc = reached.as_ref().map(|chain| Rpc::new(&chain.for_reading()));
        let prefix = (flags.prefix)
            .or_else(|| listed?.bech32_prefix.clone())
            .or_else(|| endpoint::prefix(rpc.as_ref()?));
        let gas_price = match (flags.gas_price, listed.and_then(Registry::gas_price)) {
            (Some(given), _) => Some(given),
            // Nothing would bound a stranger's price.
            (None, None) if !has_own_endpoints => None,
            (None, listed) => usual_price(listed, rpc.as_ref())?,
        };
        let id = known(id, "id", "--chain-id")?;
        let prefix = known(prefix, "address prefix", "--prefix")?;
        check_prefix(&prefix).context("the address prefix is unusable; pass --prefix")?;
        let gas_price = known(gas_price, "gas price", "--gas-price, such as 0.025uatom")?;
        Ok(Self {
            rpc: reached.map(|chain| client(&chain, &gas_price)),
            given_unit: flags.symbol.zip(flags.exponent),
            id,
            urls,
            prefix,
            gas_price,
            registry,
        })
    }

    pub fn write(&self, draft: &mut Draft, units: &Denominations) {
        draft.line("\n[chain]");
        draft.set("id", &self.id);
        draft.line(
            "# Two or three are safer than one. Each sees what is sent before the chain does.",
        );
        write_endpoints(draft, &self.urls);
        draft.set("prefix", &self.prefix);
        draft.line(
            "# What is offered first. If the chain asks for more, up to ten times this is paid.",
        );
        draft.set("gas_price", &self.gas_price.to_string());
        units.write(draft);
    }
}

/// It knows the coin that pays fees, so that no token's metadata can pass for that coin's.
fn client(chain: &WatchedChain, gas_price: &GasPrice) -> Rpc {
    let mut config = chain.for_reading();
    config.gas_price = gas_price.clone();
    Rpc::new(&config)
}

pub fn known<T>(value: Option<T>, what: &str, flags: &str) -> Result<T> {
    value.with_context(|| format!("cannot learn the chain's {what}; pass {flags}"))
}

/// The endpoints that answer, which must all be on one chain.
pub fn reach(urls: &[HttpUrl], id: Option<&str>) -> Result<WatchedChain> {
    let (mut answering, mut failures) = (Vec::<WatchedChain>::new(), vec![]);
    for (url, answer) in urls.iter().zip(endpoint::call_roll(urls)) {
        match answer {
            Ok(chain) => {
                let wanted = id.unwrap_or(&answering.first().unwrap_or(&chain).id);
                let (found, shown) = (&chain.id, printable(wanted));
                ensure!(
                    found == wanted,
                    "{url} is on the chain {found}, not {shown}"
                );
                answering.push(chain);
            }
            Err(error) => failures.push(error.to_string()),
        }
    }
    let Some(chain) = merge(answering) else {
        bail!(
            "{}. Check the URL; without --contract, --offline asks none",
            failures.join("; ")
        );
    };
    failures.iter().for_each(warn);
    Ok(chain)
}

/// The first few of a registry's endpoints that are on the chain `id`: many have been given up.
fn choose_among(
    mut urls: Vec<HttpUrl>,
    id: Option<&str>,
    is_offline: bool,
) -> Result<(Vec<HttpUrl>, Option<WatchedChain>)> {
    ensure!(
        !urls.is_empty(),
        "the registry lists no RPC endpoint; pass --rpc"
    );
    urls.truncate(if is_offline { KEPT } else { CANDIDATES });
    warn(
        "the endpoints are the registry's, whose providers could leak or hold back an alert; prefer your own",
    );
    if is_offline {
        return Ok((urls, None));
    }
    let answering = endpoint::call_roll(&urls).into_iter().flatten();
    let sound = answering.filter(|chain| Some(chain.id.as_str()) == id);
    let chain = merge(sound.take(KEPT)).context(
        "none of the registry's endpoints answers for its chain; pass --rpc, or --offline",
    )?;
    Ok((chain.rpc.clone(), Some(chain)))
}

fn merge(endpoints: impl IntoIterator<Item = WatchedChain>) -> Option<WatchedChain> {
    endpoints.into_iter().reduce(|mut all, one| {
        all.rpc.extend(one.rpc);
        all
    })
}

/// The registry's, unless an endpoint asks somewhat more: a registry may be out of date, and the
/// endpoints that it lists are strangers'.
fn usual_price(listed: Option<GasPrice>, rpc: Option<&Rpc>) -> Result<Option<GasPrice>> {
    let asked = rpc.into_iter().flat_map(endpoint::gas_prices);
    let prices = Vec::from_iter(listed.clone().into_iter().chain(asked));
    let comparable = (prices.iter()).filter(|price| price.denom() == prices[0].denom());
    let highest = comparable.max_by_key(|price| price.fee(MUCH_GAS));
    if let Some((highest, listed)) = highest.zip(listed) {
        ensure!(
            highest.fee(MUCH_GAS) <= listed.fee(MUCH_GAS).saturating_mul(MAX_RISE),
            "the endpoint asks {highest} for gas, over {MAX_RISE} times the registry's {listed}; \
             pass the right one with --gas-price"
        );
    }
    Ok(highest.cloned())
}

pub fn write_endpoints(draft: &mut Draft, urls: &[HttpUrl]) {
    // All that follows a URL's host may be a token.
    let may_hold_token = |url: &HttpUrl| url.expose().trim_end_matches('/') != url.to_string();
    draft.is_private |= urls.iter().any(may_hold_token);
    draft.line(format_args!(
        "rpc = {}",
        list(urls.iter().map(HttpUrl::expose))
    ));
}
