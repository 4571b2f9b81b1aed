//! `lookout condition keys`: what a contract stores, and how a condition reads it.

use std::fmt;

use anyhow::{Context, Result, anyhow};
use clap::value_parser;
use cosmwasm_std::storage_keys::to_length_prefixed;
use cosmwasm_std::{from_hex, to_hex};
use lookout_condition::limits::MAX_KEY_BYTES;
use lookout_node::chain::Rpc;
use lookout_node::cosmrs::AccountId;
use lookout_toolkit::text::printable;
use serde::Serialize;

use super::key::{item_of, map_of, read_line};
use super::sources::ChainFlags;
use crate::output::Output;

/// How many entries of each map are shown without `--prefix`. Maps sort before items, so a large one
/// would hide them.
const SAMPLE: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    /// The contract's address
    contract: String,
    /// Only the map of this name and the items that start with it, or with 0x the keys that start with
    /// those bytes [default: every item, and five entries of each map]
    #[arg(long, value_parser = Prefixes::parse)]
    prefix: Option<Prefixes>,
    /// The most entries to show
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..), default_value_t = 100)]
    limit: u32,
    /// Read the state after this block [default: the latest]
    #[arg(long, value_parser = value_parser!(u64).range(1..))]
    height: Option<u64>,
    #[command(flatten)]
    chain: ChainFlags,
    #[command(flatten)]
    output: Output,
}

/// What the wanted keys may start with.
#[derive(Clone)]
struct Prefixes(Vec<Vec<u8>>);

impl Prefixes {
    fn parse(text: &str) -> Result<Self, String> {
        if !(1..=MAX_KEY_BYTES).contains(&text.len()) {
            return Err(format!("expected 1 to {MAX_KEY_BYTES} characters"));
        }
        Ok(Self(match text.strip_prefix("0x") {
            Some(digits) => {
                vec![from_hex(digits).or(Err("expected pairs of hex digits after 0x"))?]
            }
            None => vec![to_length_prefixed(text.as_bytes()), text.into()],
        }))
    }
}

#[derive(Serialize)]
struct Listing {
    chain_id: String,
    contract: String,
    height: u64,
    entries: Vec<Entry>,
    /// The maps that have more entries than their sample.
    abridged: Vec<String>,
    /// Whether the limit left entries out.
    is_cut_short: bool,
}

#[derive(Serialize)]
struct Entry {
    /// In hex.
    key: String,
    item: Option<String>,
    map: Option<String>,
    /// `None` if it is not UTF-8.
    value: Option<String>,
    value_hex: String,
    read: Option<String>,
}

pub fn run(args: &Args) -> Result<()> {
    // Not repeated, as it may be a key in the wrong place.
    let address: AccountId =
        (args.contract.parse()).map_err(|_| anyhow!("CONTRACT is not a bech32 address"))?;
    let chain = args.chain.chain(None)?;
    let rpc = Rpc::new(&chain);
    let height = args.height.map_or_else(|| rpc.height(), Ok)?;
    let mut listing = Listing {
        chain_id: chain.id,
        contract: address.to_string(),
        height,
        entries: vec![],
        abridged: vec![],
        is_cut_short: false,
    };
    let limit = args.limit as usize;
    match &args.prefix {
        Some(Prefixes(all)) => (all.iter()).try_for_each(|it| listing.scan(&rpc, it, limit)),
        None => listing.scan(&rpc, &[], limit),
    }
    .with_context(|| format!("cannot list the keys of {address} after block {height}"))?;
    args.output.print(&listing)
}

impl Listing {
    fn scan(&mut self, rpc: &Rpc, prefix: &[u8], limit: usize) -> Result<()> {
        let mut from = prefix.to_vec();
        loop {
            let page = rpc.contract_entries(&self.contract, &from, self.height)?;
            if page.is_empty() {
                return Ok(());
            }
            for (key, value) in page {
                if key < from {
                    continue;
                }
                if !key.starts_with(prefix) {
                    return Ok(());
                }
                if let Some(map) =
                    map_of(&key).filter(|it| prefix.is_empty() && self.has_sample(it))
                {
                    self.abridged.push(map.into());
                    from = after_map(map);
                } else if self.entries.len() < limit {
                    self.entries.push(Entry::new(&self.contract, &key, value));
                    from = [key, vec![0]].concat();
                } else {
                    self.is_cut_short = true;
                    return Ok(());
                }
            }
        }
    }

    fn has_sample(&self, map: &str) -> bool {
        let oldest = self.entries.iter().nth_back(SAMPLE - 1);
        oldest.is_some_and(|entry| entry.map.as_deref() == Some(map))
    }
}

/// The first key beyond a map. Its name is ASCII, so no byte overflows.
fn after_map(map: &str) -> Vec<u8> {
    let mut key = to_length_prefixed(map.as_bytes());
    key.last_mut().into_iter().for_each(|byte| *byte += 1);
    key
}

impl Entry {
    fn new(contract: &str, key: &[u8], value: Vec<u8>) -> Self {
        Self {
            key: to_hex(key),
            item: item_of(key).map(Into::into),
            map: map_of(key).map(Into::into),
            value_hex: to_hex(&value),
            value: String::from_utf8(value).ok(),
            read: read_line(contract, key),
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.read {
            Some(line) => writeln!(f, "{line}"),
            None => writeln!(f, "key {}, which is too long to read", printable(&self.key)),
        }?;
        match (self.value.as_ref()).filter(|text| !text.contains(char::is_control)) {
            Some(text) => writeln!(f, "  {}", printable(text)),
            None => writeln!(f, "  0x{}", printable(&self.value_hex)),
        }
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (contract, height, chain) = (&self.contract, self.height, &self.chain_id);
        writeln!(
            f,
            "What {contract} stores after block {height} of {chain}\n"
        )?;
        self.entries.iter().try_for_each(|entry| entry.fmt(f))?;
        if self.entries.is_empty() {
            writeln!(f, "No key was found.")?;
        }
        for map in &self.abridged {
            writeln!(
                f,
                "\nThe map {map:?} has more entries; --prefix with its name lists them."
            )?;
        }
        if self.is_cut_short {
            writeln!(f, "\nThere are more keys; raise --limit, or pass --prefix.")?;
        }
        Ok(())
    }
}
