//! `lookout status`: a deployment and one node, as they stood at one height.

mod attestation;
mod conditions;
mod incident;
mod subscribers;
mod text;
mod wages;

use anyhow::Result;
use lookout_api::QueryMsg;
use lookout_api::assessment::Assessment;
use lookout_api::limits::MAX_PAGE;
use lookout_api::response::{
    Alert, AlertsResponse, ConfigResponse, FundsResponse, Node, OwnershipResponse, RoundResponse,
    Subscriber, UndeliveredResponse,
};
use lookout_api::subscriber::Cause;
use lookout_node::chain::Rpc;
use lookout_node::config::Profile;
use lookout_node::key::Key;
use lookout_node::units::Units;
use lookout_toolkit::address;
use lookout_toolkit::contract::Contract;
use lookout_verify::Roster;
use serde::Serialize;

use self::attestation::Attestation;
use self::conditions::Conditions;
use self::incident::IncidentState;
use self::subscribers::SubscriberState;
use self::wages::Wages;
use super::node::Flags;
use crate::connection;
use crate::output::{progress, warn};
use crate::payroll::PayrollFlag;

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
}
