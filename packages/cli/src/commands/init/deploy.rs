//! A deploy file: a guardian that pauses a contract when a feed stops, and the nodes that tell it.

use std::path::PathBuf;

use anyhow::{Context, Result};
use lookout_toolkit::address;
use lookout_toolkit::text::printable;
use serde::de::IgnoredAny;

use super::archive::{ARTIFACTS, artifacts, has_wasm};
use super::chain::{Chain, known};
use super::denominations::Denominations;
use super::draft::{Draft, list, quoted};
use super::key::KeyChoice;
use super::report::Report;
use super::shell::word;
use super::terms::{Amounts, MAX_NODES, Pace};
use super::units;
use crate::output::warn;

const SLOWEST_BLOCK_MS: u32 = 60_000;

#[derive(clap::Args)]
#[group(requires = "deploy")]
pub struct DeployFlags {
    /// The folder of the Wasm files [default: artifacts, beside the file or in this program's archive]
    #[arg(long, value_name = "FOLDER")]
    wasm: Option<PathBuf>,
    /// The base denomination of stakes and wages [default: that of fees]
    #[arg(long)]
    denom: Option<String>,
    /// The usual time between blocks [default: the median of the latest]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u32).range(1..=i64::from(SLOWEST_BLOCK_MS)))]
    block_time_ms: Option<u32>,
    /// The Band or Ojo feed to watch
    #[arg(long, value_name = "ADDRESS", requires = "pair")]
    feed: Option<String>,
    /// Its pair, such as BTC/USD
    #[arg(long, value_name = "BASE/QUOTE", requires = "feed", value_parser = pair)]
    pair: Option<(String, String)>,
    /// The contract to pause when the feed stops
    #[arg(long, value_name = "ADDRESS", requires = "pause_msg")]
    pause: Option<String>,
    /// The message that pauses it, such as '{"pause":{}}'
    #[arg(long, value_name = "JSON", requires = "pause", value_parser = json)]
    pause_msg: Option<String>,
    /// A node that may stake; may be repeated
    #[arg(long, value_name = "ADDRESS")]
    allow: Vec<String>,
}

struct Deployment {
    flags: DeployFlags,
    /// As the file names it.
    wasm: PathBuf,
    units: Denominations,
    amounts: Amounts,
    pace: Pace,
}

pub fn write(
    mut draft: Draft,
    flags: DeployFlags,
    chain: &Chain,
    key: &KeyChoice,
) -> Result<Report> {
    flags.check_addresses(&chain.prefix)?;
    let block_ms = flags.block_time_ms.or_else(|| measure(chain));
    let block_ms = known(block_ms, "block time", "--block-time-ms")?;
    let units = display_units(&flags, chain)?;
    let deployment = Deployment {
        wasm: draft.name_for(&wasm_folder(&flags, &draft))?.into(),
        amounts: Amounts::new(&units.stakes, &chain.gas_price),
        pace: Pace::new(block_ms),
        flags,
        units,
    };
    draft.line("# A Lookout deployment. Relative paths start at this file's folder. Where uploading takes a");
    draft.line(
        "# vote, put `code_id = N` in place of each `code`. examples/deploy.toml has every key.",
    );
    chain.write(&mut draft, &deployment.units);
    key.write(&mut draft);
    deployment.write_guardian(&mut draft);
    deployment.write_validator(&mut draft);
    deployment.write_protocol(&mut draft);
    deployment.write_payroll(&mut draft);
    draft.save(lookout_deploy::check_shape)?;

    let mut report = Report::new(&draft, chain, key, &deployment.units);
    report.block_time_ms = Some(block_ms);
    let command = format!("lookout deploy {}", word(&draft.path.to_string_lossy()));
    report.step(
        format!("{command} --check"),
        "See what silence would cost, and what is amiss.",
    );
    report.step(command, "Deploy. It asks before it pays any fee.");
    Ok(report)
}

impl DeployFlags {
    fn check_addresses(&self, prefix: &str) -> Result<()> {
        (self.feed.iter()).try_for_each(|it| address::check("--feed", it, prefix))?;
        (self.pause.iter()).try_for_each(|it| address::check("--pause", it, prefix))?;
        (self.allow.iter()).try_for_each(|it| address::check("--allow", it, prefix))
    }
}

impl Deployment {
    fn write_guardian(&self, draft: &mut Draft) {
        draft.line("\n# Holds the pause role of your contract, and uses it when anyone proves an incident.");
        self.open_table(draft, "guardian", "guardian");
        draft.line("\n[[guardian.actions]]\nname = \"pause\"");
        if self.flags.pause.is_none() {
            draft.blank("the contract to pause, and the message that pauses it");
        }
        draft.set("contract", self.flags.pause.as_deref().unwrap_or("..."));
        draft.set(
            "msg",
            self.flags.pause_msg.as_deref().unwrap_or(r#"{"pause":{}}"#),
        );
    }

    fn write_validator(&self, draft: &mut Draft) {
        draft.line("\n# An incident is a feed that has not been updated for this long.");
        self.open_table(draft, "validator", "stale-feed");
        draft.line("\n[validator.msg]\nmax_age_seconds = 3600");
        if self.flags.feed.is_none() {
            draft.blank("the address of the Band or Ojo feed to watch, and its pair");
        }
        let (base, quote) = (self.flags.pair.clone()).unwrap_or(("BTC".into(), "USD".into()));
        let [address, base, quote] =
            [self.flags.feed.as_deref().unwrap_or("..."), &base, &quote].map(quoted);
        draft.line(format_args!(
            "feed.band = {{ address = {address}, base = {base}, quote = {quote} }}"
        ));
    }

    fn write_protocol(&self, draft: &mut Draft) {
        let Self { amounts, pace, .. } = self;
        draft.line("\n# Holds the stakes, and makes silent nodes pay.");
        self.open_table(draft, "protocol", "sequential");
        self.amount(draft, "pool", amounts.pool, "pays the bounties");
        draft.line("# Who may stake. `lookout owner allow` adds more.");
        draft.line(format_args!(
            "allowlist = {}",
            list(self.flags.allow.iter().map(String::as_str))
        ));

        draft.line("\n# Neither the params nor the rules can change afterwards. The amounts take no account of the");
        draft.line("# coin's price: `lookout plan --gain` finds the penalty that protects a sum.\n[params]");
        draft.set("denom", self.units.stakes.denom());
        self.amount(
            draft,
            "penalty",
            amounts.penalty,
            "what a silent node pays in an alerted round",
        );
        self.amount(
            draft,
            "bounty",
            amounts.bounty,
            "what the pool adds to such a round",
        );
        number(draft, "max_nodes", MAX_NODES, "seats");
        number(
            draft,
            "unbonding_rounds",
            pace.unbonding_rounds,
            "how long a node stays on duty after giving notice",
        );
        number(
            draft,
            "notice_blocks",
            pace.notice_blocks,
            "how long before a round an incident must begin",
        );
        number(
            draft,
            "max_block_time_ms",
            pace.max_block_time_ms,
            "the longest that this chain takes for a block",
        );

        draft.line("\n[rules.sequential]");
        number(
            draft,
            "slot_blocks",
            pace.slot_blocks,
            "each node's turn to alert",
        );
        draft.set("order", "rotating");
    }

    fn write_payroll(&self, draft: &mut Draft) {
        draft.line("\n# Pays each node that is on duty and checks in.");
        self.open_table(draft, "payroll", "payroll");
        self.amount(
            draft,
            "wage",
            self.amounts.wage,
            "for one node and one epoch",
        );
        number(
            draft,
            "epoch_blocks",
            self.pace.epoch_blocks,
            "about eight hours",
        );
        self.amount(
            draft,
            "funds",
            self.amounts.funds,
            "250 epochs with every seat taken",
        );
    }

    fn open_table(&self, draft: &mut Draft, table: &str, contract: &str) {
        draft.line(format_args!("[{table}]"));
        let file = self.wasm.join(contract).with_extension("wasm");
        draft.set("code", &file.to_string_lossy());
    }

    fn amount(&self, draft: &mut Draft, key: &str, amount: u128, meaning: &str) {
        explained(
            draft,
            format!("{key} = {}", quoted(&self.units.stakes.show(amount))),
            meaning,
        );
    }
}

fn number(draft: &mut Draft, key: &str, number: u32, meaning: &str) {
    explained(draft, format!("{key} = {number}"), meaning);
}

fn explained(draft: &mut Draft, line: String, meaning: &str) {
    draft.line(format_args!("{line:<28} # {meaning}"));
}

fn display_units(flags: &DeployFlags, chain: &Chain) -> Result<Denominations> {
    let denom = flags.denom.as_deref().unwrap_or(chain.gas_price.denom());
    let units = Some(units::learn(chain, denom)?).filter(|it| it.stakes.symbol().is_some());
    let what = format!("display unit of {}", printable(denom));
    known(units, &what, "--symbol and --exponent, such as ATOM and 6")
}

fn measure(chain: &Chain) -> Option<u32> {
    let usual = chain.rpc.as_ref()?.usual_block_time().ok()??;
    (usual.as_millis().try_into().ok()).filter(|ms| (1..=SLOWEST_BLOCK_MS).contains(ms))
}

fn wasm_folder(flags: &DeployFlags, draft: &Draft) -> PathBuf {
    let folder = (flags.wasm.clone())
        .or_else(|| artifacts(draft.folder()))
        .unwrap_or_else(|| draft.folder().join(ARTIFACTS));
    if !has_wasm(&folder) {
        warn(format_args!(
            "{} lacks the Wasm; copy the folder {ARTIFACTS} of a release archive there",
            folder.display()
        ));
    }
    folder
}

fn pair(text: &str) -> Result<(String, String)> {
    let halves = text
        .split_once('/')
        .map(|(base, quote)| (base.trim(), quote.trim()));
    let (base, quote) = (halves.filter(|(base, quote)| !base.is_empty() && !quote.is_empty()))
        .context("expected two symbols with a slash between them, such as BTC/USD")?;
    Ok((base.into(), quote.into()))
}

fn json(text: &str) -> Result<String, String> {
    match serde_json::from_str::<IgnoredAny>(text) {
        Ok(_) => Ok(text.trim().into()),
        Err(error) => Err(format!("it is not JSON: {error}")),
    }
}
