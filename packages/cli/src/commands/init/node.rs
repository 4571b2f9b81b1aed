//! The config of a node. Every other command but `deploy` reads it too.

use std::net::SocketAddr;
use std::path::Path;

use anyhow::{Context, Result};
use lookout_api::config::Rules;
use lookout_node::config::{HttpUrl, Settings};
use lookout_toolkit::address;
use lookout_toolkit::contract::Contract;

use super::archive::{ARTIFACTS, artifacts};
use super::chain::Chain;
use super::denominations::Denominations;
use super::draft::Draft;
use super::evidence::{API_KEY_VARIABLE, Evidence, Source};
use super::key::KeyChoice;
use super::report::Report;
use super::shell::word;
use super::{payroll, units};

/// The one that commands read without --config.
pub const USUAL_FILE: &str = "lookout.toml";
/// The watcher calls a stake low that covers fewer than two.
const PENALTIES_TO_STAKE: u128 = 3;

#[derive(clap::Args)]
#[group(conflicts_with = "deploy")]
pub struct NodeFlags {
    /// The protocol contract; it is checked, and its validator decides the evidence source
    #[arg(long, value_name = "ADDRESS")]
    contract: Option<String>,
    /// The payroll that pays its nodes [default: the one that the protocol's creator made]
    #[arg(long, value_name = "ADDRESS", requires = "contract")]
    payroll: Option<String>,
    /// The node that the key acts for, if it is a hot key
    #[arg(long, value_name = "ADDRESS")]
    node: Option<String>,
    /// An endpoint of the chain that a state validator watches, if that is another; may be repeated
    #[arg(long, value_name = "URL", requires = "contract")]
    watched_rpc: Vec<HttpUrl>,
    /// Where the watcher serves /health and /metrics [default: 127.0.0.1:9464]
    #[arg(long, value_name = "IP:PORT")]
    listen: Option<SocketAddr>,
}

struct Config {
    protocol: Option<Contract>,
    payroll: Option<String>,
    node: Option<String>,
    listen: Option<SocketAddr>,
    evidence: Evidence,
    units: Denominations,
}

pub fn write(mut draft: Draft, flags: NodeFlags, chain: &Chain, key: &KeyChoice) -> Result<Report> {
    let config = Config::new(flags, chain)?;
    config.write_addresses(&mut draft);
    chain.write(&mut draft, &config.units);
    key.write(&mut draft);
    config.write_watch(&mut draft);
    config.evidence.write(&mut draft);
    draft.save(|path| Ok(Settings::load(path)?))?;

    let mut report = Report::new(&draft, chain, key, &config.units);
    config.add_steps(&mut report, &draft.path);
    report.evidence_source = Some(config.evidence.source.name());
    report.contract = config.protocol.map(|protocol| protocol.address);
    report.payroll = config.payroll;
    Ok(report)
}

impl Config {
    fn new(flags: NodeFlags, chain: &Chain) -> Result<Self> {
        for (name, given) in [
            ("--contract", &flags.contract),
            ("--payroll", &flags.payroll),
            ("--node", &flags.node),
        ] {
            (given.iter()).try_for_each(|given| address::check(name, given, &chain.prefix))?;
        }
        let protocol = (flags.contract.map(|address| open(chain, &address))).transpose()?;
        let (evidence, payroll) = match &protocol {
            Some(protocol) => (
                Evidence::of(protocol, &chain.id, flags.watched_rpc)?,
                match flags.payroll {
                    Some(given) => payroll::check(protocol, &given).map(|()| Some(given))?,
                    None => payroll::find(protocol)?,
                },
            ),
            None => Default::default(),
        };
        let denom = protocol
            .as_ref()
            .map_or(chain.gas_price.denom(), Contract::denom);
        Ok(Self {
            units: units::learn(chain, denom)?,
            node: flags.node,
            listen: flags.listen,
            protocol,
            payroll,
            evidence,
        })
    }

    fn write_addresses(&self, draft: &mut Draft) {
        draft.line("# A Lookout config. Relative paths start at this file's folder.");
        draft.line("# examples/lookout.toml has every key.\n");
        match &self.protocol {
            Some(protocol) => draft.set("contract", &protocol.address),
            None => {
                draft.blank(
                    "the protocol's address, and the evidence source that its validator needs",
                );
                draft.line("# contract = \"...\"");
            }
        }
        draft.line("# The contract that pays wages. The watcher checks in with it, and collects.");
        match &self.payroll {
            Some(payroll) => draft.set("payroll", payroll),
            None => draft.line("# payroll = \"...\""),
        }
        if let Some(node) = &self.node {
            draft.line("# The key below is a hot key, which acts for this node.");
            draft.set("node", node);
        }
    }

    fn write_watch(&self, draft: &mut Draft) {
        draft.line("\n[watch]\n# Serves /health and /metrics.");
        match self.listen {
            Some(socket) => draft.set("listen", &socket.to_string()),
            None => draft.line("# listen = \"127.0.0.1:9464\""),
        }
        let rules = self.protocol.as_ref().map(|it| &it.config.rules);
        if rules.and_then(Rules::vrf_public_key).is_some() {
            draft.blank("the file with the key of the vrf order, which the operator gives out");
            draft.set("vrf_key.file", "vrf.key");
        }
        if rules.and_then(Rules::attested).is_some() {
            draft.blank("where this node's enclave listens");
            draft.set("enclave", "vsock:16:5000");
        }
    }

    fn add_steps(&self, report: &mut Report, path: &Path) {
        let flag = match path == Path::new(USUAL_FILE) {
            true => String::new(),
            false => format!(" --config {}", word(&path.to_string_lossy())),
        };
        if self.evidence.source == Source::Redstone {
            report.step(
                format!("export {API_KEY_VARIABLE}=..."),
                "Give your key for RedStone's gateway.",
            );
        }
        let checksums = artifacts(Path::new(""))
            .unwrap_or(Path::new("PATH/TO").join(ARTIFACTS))
            .join("checksums.txt");
        let checksums = word(&checksums.to_string_lossy());
        report.step(
            format!("lookout verify --checksums {checksums}{flag}"),
            "See what you would be trusting.",
        );
        report.step(
            format!("lookout watch --check{flag}"),
            "Check the config before you stake.",
        );
        if self.node.is_none() {
            let stake = self.protocol.as_ref().map_or("AMOUNT".into(), |protocol| {
                let penalty = protocol.config.params.penalty.u128();
                let shown = self
                    .units
                    .stakes
                    .show(penalty.saturating_mul(PENALTIES_TO_STAKE));
                word(&shown.replace(' ', ""))
            });
            report.step(
                format!("lookout stake {stake}{flag}"),
                "Stake three penalties, once any allowlist has your address. A reporter needs no stake.",
            );
        }
        report.step(format!("lookout watch{flag}"), "Keep this running.");
    }
}

fn open(chain: &Chain, address: &str) -> Result<Contract> {
    let rpc = chain.rpc.clone();
    Contract::open(rpc.context("--contract needs an endpoint to ask")?, address)
}
