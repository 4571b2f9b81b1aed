//! `lookout status`: a deployment and one node, as they stood at one height.

mod attestation;
mod conditions;
mod incident;
mod subscribers;
mod wages;

use std::fmt;

use anyhow::Result;
use cosmwasm_std::Uint128;
use lookout_api::QueryMsg;
use lookout_api::assessment::Assessment;
use lookout_api::limits::MAX_PAGE;
use lookout_api::response::{
    Alert, AlertsResponse, ConfigResponse, FundsResponse, Node, NodeStatus, OwnershipResponse,
    Phase, Resistance, RoundResponse, Subscriber, UndeliveredResponse,
};
use lookout_api::subscriber::Cause;
use lookout_node::chain::Rpc;
use lookout_node::config::Profile;
use lookout_node::key::Key;
use lookout_node::units::Units;
use serde::Serialize;

use self::attestation::Attestation;
use self::conditions::Conditions;
use self::incident::IncidentState;
use self::subscribers::SubscriberState;
use self::wages::Wages;
use super::node::Flags;
use crate::contract::Contract;
use crate::output::{progress, warn};
use crate::payroll::PayrollFlag;
use crate::table::{Align, Table};
use crate::terms::{self, count, row};
use crate::verify::Roster;
use crate::{address, connection};

const RECENT_ALERTS: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    /// The node to show [default: the config file's `node`, or else the key's address]
    #[arg(long, value_name = "ADDRESS")]
    node: Option<String>,
    #[command(flatten)]
    payroll: PayrollFlag,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(
    Args {
        node,
        payroll,
        flags,
    }: Args,
) -> Result<()> {
    let settings = flags.connection.settings()?;
    let (payroll, profile) = (payroll.address(&settings)?, settings.profile);
    if let Some(node) = &node {
        address::check("--node", node, &profile.chain.prefix)?;
    }
    let contract = Contract::open(Rpc::new(&profile.chain), connection::contract(&profile)?)?;
    let node = node.or_else(|| own_node(&profile));
    flags.output.print(&Status::read(contract, node, payroll)?)
}

/// Reading needs no key, so one that does not load costs only the node's part of the report.
fn own_node(profile: &Profile) -> Option<String> {
    if profile.node.is_some() {
        return profile.node.clone();
    }
    let key = Key::load(profile.key.as_ref()?, &profile.chain.derivation_path);
    key.and_then(|key| key.address(&profile.chain.prefix))
        .inspect_err(|error| progress(format_args!("warning: showing no node: {error}")))
        .ok()
}

#[derive(Serialize)]
struct Status {
    contract: String,
    height: u64,
    config: ConfigResponse,
    ownership: OwnershipResponse,
    subscribers: Vec<Subscriber>,
    subscriber_states: Vec<SubscriberState>,
    round: RoundResponse,
    resistance: Assessment,
    roster: Roster,
    funds: FundsResponse,
    alerts: Vec<Alert>,
    incident: IncidentState,
    undelivered: Vec<Undelivered>,
    node_address: Option<String>,
    node: Option<Node>,
    /// In attested mode.
    attestation: Option<Attestation>,
    state_validator: Option<Conditions>,
    payroll: Option<Wages>,
    #[serde(skip)]
    units: Units,
}

#[derive(Serialize)]
struct Undelivered {
    round: u64,
    subscriber: String,
}

/// Newest first.
fn page_of_alerts(contract: &Contract, at: Option<u64>) -> Result<Vec<Alert>> {
    let page = QueryMsg::Alerts {
        start_before: None,
        limit: Some(MAX_PAGE),
    };
    let AlertsResponse { alerts } = contract.query(page, at)?;
    Ok(alerts)
}

/// Fail-safes are free to raise, so they must not push the latest proven alert out.
fn recent(alerts: Vec<Alert>) -> Vec<Alert> {
    let proven = alerts.iter().position(|alert| alert.cause == Cause::Proven);
    let shown = (alerts.into_iter().enumerate())
        .filter(|(at, _)| *at < RECENT_ALERTS || Some(*at) == proven);
    shown.map(|(_, alert)| alert).collect()
}

fn undelivered(contract: &Contract, alerts: &[Alert], at: Option<u64>) -> Result<Vec<Undelivered>> {
    let mut undelivered = vec![];
    for round in alerts.iter().map(|alert| alert.round) {
        let failed: UndeliveredResponse = contract.query(QueryMsg::Undelivered { round }, at)?;
        undelivered.extend(failed.subscribers.into_iter().map(|address| Undelivered {
            round,
            subscriber: address.into(),
        }));
    }
    Ok(undelivered)
}

impl Status {
    fn read(
        contract: Contract,
        node_address: Option<String>,
        payroll: Option<String>,
    ) -> Result<Self> {
        let height = contract.rpc.height()?;
        let at = Some(height);
        let alerts = page_of_alerts(&contract, at)?;
        let state_validator = Conditions::read(&contract, &alerts, at).unwrap_or_else(|error| {
            warn(format_args!(
                "cannot tell whether the validator has conditions: {error:#}"
            ));
            None
        });
        let alerts = recent(alerts);
        let resistance: Assessment = contract.query(QueryMsg::Resistance {}, at)?;
        let subscribers = contract.subscribers(at)?;
        let undelivered = undelivered(&contract, &alerts, at)?;
        let node = node_address.as_deref().map(|node| contract.node(node, at));
        let state_of = |each: &Subscriber| {
            let missed = undelivered
                .iter()
                .filter(|it| it.subscriber == each.address.as_str());
            SubscriberState::read(&contract, each, missed.map(|it| it.round).collect(), at)
        };
        let subscriber_states: Vec<_> = subscribers.iter().map(state_of).collect();
        let roster = Roster::read(&contract, at)?;
        let wages = |it| Wages::read(&contract, it, &roster.seated, node_address.as_deref(), at);
        Ok(Self {
            height,
            payroll: payroll.map(wages),
            units: contract.units().clone(),
            ownership: contract.query(QueryMsg::Ownership {}, at)?,
            subscribers,
            round: contract.query(QueryMsg::Round {}, at)?,
            resistance: resistance.corrected(&contract.config)?,
            roster,
            funds: contract.query(QueryMsg::Funds {}, at)?,
            incident: IncidentState::read(
                &contract,
                &alerts,
                &subscriber_states,
                height,
                state_validator.is_some(),
            ),
            state_validator,
            subscriber_states,
            alerts,
            undelivered,
            node: node.transpose()?.flatten(),
            attestation: Attestation::read(&contract, node_address.clone(), at)?,
            node_address,
            contract: contract.address,
            config: contract.config,
        })
    }

    fn coins(&self, amount: Uint128) -> String {
        self.units.show(amount)
    }

    fn write_config(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let config = &self.config;
        writeln!(f, "Contract {} at height {}", self.contract, self.height)?;
        let (params, rules) = (&config.params, &config.rules);
        terms::write_in(f, params, rules, config.period_blocks, &self.units)?;
        let entry = match config.allowlisted {
            true => "by allowlist",
            false => "open",
        };
        row(f, "entry", entry)?;
        row(f, "validator", &config.params.validator)?;
        (self.attestation.iter()).try_for_each(|attestation| attestation.write(f))?;
        for each in &self.subscribers {
            let mut text = format!("{}, {} gas", each.address, each.gas_limit);
            if each.gas_limit_in(self.round.round) != Some(each.gas_limit) {
                text += &format!(", from round {}", each.from_round);
            }
            row(f, "subscriber", text)?;
        }
        row(f, "owner", &self.ownership.owner)?;
        (self.ownership.proposed.iter()).try_for_each(|to| row(f, "offered to", to))
    }

    fn write_round(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let round = &self.round;
        let (start, last) = (round.span.start, round.span.end.saturating_sub(1));
        writeln!(f, "\nRound {}, heights {start} to {last}", round.round)?;
        let current = round.windows.iter().find(|each| each.phase == round.phase);
        let until = current.map_or(last, |each| each.window.end.saturating_sub(1));
        let phase = match round.phase {
            Phase::Pending => "not open yet".into(),
            Phase::Alert => format!("alerts count up to height {until}"),
            Phase::Commit => format!("commits count up to height {until}"),
            Phase::Reveal => format!("reveals count up to height {until}"),
            Phase::Closed => "closed until the next round".into(),
        };
        row(f, "phase", phase)?;
        row(f, "on duty", count(round.members, "node"))?;
        row(f, "alerted", if round.alerted { "yes" } else { "no" })
    }

    fn write_money(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (resistance, funds) = (&self.resistance.figures, &self.funds);
        let bound = if resistance.at_most { "at most " } else { "" };
        let price = |of: &Resistance| {
            let (cost, nodes) = (self.coins(of.cost_of_silence), count(of.nodes, "node"));
            format!("{bound}{cost}, with {nodes}")
        };
        writeln!(f, "\nCost of silence, for one incident")?;
        row(f, "now", price(&resistance.now))?;
        row(f, "after exits", price(&resistance.after_exits))?;
        row(f, "roster", &self.roster)?;
        terms::write_caveats(f, &self.resistance.caveats)?;
        writeln!(f, "\nFunds")?;
        row(f, "staked", self.coins(funds.staked))?;
        row(f, "rewards owed", self.coins(funds.rewards))?;
        let (pool, promised) = (self.coins(funds.pool), self.coins(funds.promised));
        row(
            f,
            "pool",
            format_args!("{pool}, of which {promised} is promised"),
        )
    }

    fn write_alerts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.alerts.is_empty() {
            return writeln!(f, "\nNo alerts so far.");
        }
        let columns = [
            ("round", Align::Right),
            ("height", Align::Right),
            ("incident", Align::Left),
            ("outcome", Align::Left),
        ];
        let rows = self.alerts.iter().map(|alert| self.alert_row(alert));
        write!(f, "\nRecent alerts\n{}", Table::new(columns, rows))?;
        for Undelivered { round, subscriber } in &self.undelivered {
            writeln!(
                f,
                "  Undelivered: lookout retry-notice {round} {subscriber}"
            )?;
        }
        Ok(())
    }

    fn alert_row(&self, alert: &Alert) -> [String; 4] {
        let incident = alert.incident.as_ref();
        let outcome = alert.settlement.as_ref().map(|settled| {
            let (payers, alerters) = (settled.payers, settled.alerters);
            let reward = self.coins(settled.reward_each);
            format!("{payers} paid, {alerters} earned {reward} each")
        });
        [
            alert.round.to_string(),
            alert.height.to_string(),
            incident.map_or("(missing reveals)".into(), |incident| incident.id.clone()),
            outcome.unwrap_or("still open".into()),
        ]
    }

    fn write_node(&self, f: &mut fmt::Formatter<'_>, node: &Node) -> fmt::Result {
        writeln!(f, "\nNode {}", node.address)?;
        let status = match node.status {
            NodeStatus::Joining => "on duty from the next round",
            NodeStatus::OnDuty => "on duty",
            NodeStatus::Leaving => "leaving, and still on duty",
            NodeStatus::OffDuty => "off duty; it can withdraw, or stake again",
        };
        row(f, "status", status)?;
        (node.leaves_at_height.iter()).try_for_each(|height| row(f, "leaves at", height))?;
        (node.seat.iter()).try_for_each(|seat| row(f, "seat", seat))?;
        row(f, "stake", self.coins(node.stake))?;
        row(f, "penalties left", node.penalties_left)?;
        row(f, "rewards", self.coins(node.rewards))?;
        (node.signer.iter()).try_for_each(|signer| row(f, "hot key", signer))
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_config(f)?;
        (self.state_validator.iter()).try_for_each(|conditions| conditions.fmt(f))?;
        self.write_round(f)?;
        self.write_money(f)?;
        (self.payroll.iter()).try_for_each(|wages| wages.fmt(f))?;
        self.write_alerts(f)?;
        self.incident.fmt(f)?;
        (self.subscriber_states.iter()).try_for_each(|state| write!(f, "\n{state}"))?;
        match (&self.node, &self.node_address) {
            (Some(node), _) => self.write_node(f, node),
            (None, Some(address)) => writeln!(f, "\n{address} is not a node."),
            (None, None) => Ok(()),
        }
    }
}
