//! What a deployment watches and does, as sentences. They may hold a contract's own words.

use cosmwasm_std::{CosmosMsg, WasmMsg};
use lookout_api::assessment::Assessment;
use lookout_condition::{Condition, Reading};
use lookout_guardian::msg::Action;
use lookout_toolkit::conditions::reading_in_words;
use lookout_toolkit::terms::{count, describe};

use crate::facts::{Facts, GuardianFacts, Subscriber, SubscriberKind};
use crate::watch::{PriceDeviation, StateWatch, Watch};

pub fn watches(watch: &Watch) -> Vec<String> {
    match watch {
        Watch::Unread => vec!["What the validator watches could not be read.".into()],
        Watch::StaleFeed(terms) => vec![format!(
            "The feed {}. It is an incident if that is not updated for more than {} s.",
            terms.feed.feed, terms.max_age_seconds
        )],
        Watch::PriceDeviation(terms) => deviation(terms),
        Watch::State(state) => conditions(state),
        Watch::Custom { .. } => {
            vec!["Whatever its validator calls an incident. That is none of Lookout's own.".into()]
        }
    }
}

fn deviation(terms: &PriceDeviation) -> Vec<String> {
    let bps = terms.max_deviation_bps;
    let what = format!(
        "The feed {}. It is an incident if that is more than {}.{:02}% from RedStone's {}, by the \
         median of {} of {} signers in the last {} s.",
        terms.feed.feed,
        bps / 100,
        bps % 100,
        terms.report_feed,
        terms.threshold,
        terms.signers.len(),
        terms.max_report_age_seconds
    );
    vec![
        what,
        format!("The signers are {}.", terms.signers.join(", ")),
    ]
}

fn conditions(state: &StateWatch) -> Vec<String> {
    let what = format!(
        "The state of {} after each block. A proof counts for {} s, and a lasting breach pays once \
         in {} s.",
        state.chain_id, state.timing.max_age_seconds, state.timing.period_seconds
    );
    let one = |it: &Condition| {
        let reading = |reading: &Reading| format!("  where {}", reading_in_words(reading));
        let test = format!("`{}` is an incident if {}", it.name, it.alert_if);
        Vec::from_iter([test].into_iter().chain(it.readings.iter().map(reading)))
    };
    let all = state.conditions.iter().flat_map(one);
    [what].into_iter().chain(all).collect()
}

pub fn does(facts: &Facts) -> Vec<String> {
    let mut lines = Vec::from_iter(facts.each_subscriber().flat_map(reaction));
    if facts.subscribers.as_ref().is_some_and(Vec::is_empty) {
        lines.push("The alert is recorded, and no contract is told.".into());
    }
    let owner = |owner| format!("The protocol's owner {owner} can change who is told.");
    lines.extend(facts.owner.as_ref().map(owner));
    lines
}

fn reaction(subscriber: &Subscriber) -> Vec<String> {
    let address = subscriber.part.address.as_deref().unwrap_or_default();
    let gas = subscriber.gas_limit;
    vec![match &subscriber.kind {
        SubscriberKind::Guardian(Some(guardian)) => return actions(address, guardian),
        SubscriberKind::Breaker => {
            format!("The circuit breaker {address} trips, until its owner resets it.")
        }
        SubscriberKind::Guardian(None) | SubscriberKind::Other => {
            format!("The contract {address} is told, and has {gas} gas to act.")
        }
    }]
}

fn actions(address: &str, guardian: &GuardianFacts) -> Vec<String> {
    let config = &guardian.config;
    let grace = match config.grace_blocks {
        0 => String::new(),
        blocks => format!(" of an incident that is {} old", count(blocks, "block")),
    };
    let runs = count(config.actions.len() as u64, "action");
    let when =
        format!("The guardian {address} runs {runs}, on a notice or anyone's report{grace}.");
    let owner = (guardian.owner.as_ref())
        .map(|it| format!("  Its owner {it} can change the actions, and dismiss an incident."));
    let each = config.actions.iter().map(action);
    [when].into_iter().chain(each).chain(owner).collect()
}

fn action(action: &Action) -> String {
    let only = (action.id_prefix.as_ref()).map(|it| format!(", for ids that start with {it:?},"));
    let also = action.on_fail_safe.then_some(" So does the fail-safe.");
    format!(
        "  {}{} sends {}.{}",
        action.name,
        only.unwrap_or_default(),
        Vec::from_iter(action.msgs.iter().map(message)).join(", and "),
        also.unwrap_or_default()
    )
}

fn message(msg: &CosmosMsg) -> String {
    match msg {
        CosmosMsg::Wasm(WasmMsg::Execute {
            contract_addr,
            msg,
            funds,
        }) if funds.is_empty() => format!("{} to {contract_addr}", String::from_utf8_lossy(msg)),
        other => serde_json::json!(other).to_string(),
    }
}

pub fn nodes(facts: &Facts) -> Vec<String> {
    let params = &facts.params;
    let [penalty, bounty] = [params.penalty, params.bounty].map(|it| facts.stake_coins(it.u128()));
    let entry = match facts.is_open {
        true => "open to anyone",
        false => "filled by allowlist",
    };
    let mut lines = vec![
        format!("The rules are {}.", describe(&facts.rules)),
        format!(
            "It has {}, {entry}. A round has {}, and leaving takes {}.",
            count(params.max_nodes, "seat"),
            count(facts.period_blocks, "block"),
            count(params.unbonding_rounds, "round")
        ),
        format!(
            "Nodes get a warning: an incident counts only in a round that opens {} after it, or \
             later. A block is assumed to take at most {} ms.",
            count(params.notice_blocks, "block"),
            params.max_block_time_ms
        ),
        format!("A silent node pays {penalty}, and the pool adds {bounty} to an alert."),
        wages(facts),
    ];
    lines.extend((facts.roster.as_ref()).map(|it| format!("The roster: {it}.")));
    lines.extend(facts.resistance.iter().flat_map(|it| cost(facts, it)));
    lines
}

fn wages(facts: &Facts) -> String {
    let Some(terms) = facts.payroll.as_ref().and_then(|it| it.terms.as_ref()) else {
        return "No payroll is known to pay it.".into();
    };
    let [wage, funds] = [terms.wage, terms.funds].map(|it| facts.coins(it, &terms.denom));
    let epoch = count(terms.epoch_blocks, "block");
    format!(
        "A node that checks in earns {wage} in each epoch of {epoch}, and {funds} is left for that."
    )
}

fn cost(facts: &Facts, assessment: &Assessment) -> Vec<String> {
    let figures = &assessment.figures;
    let price = format!(
        "Silence about one incident costs {}{}, with the {} that will stay.",
        if figures.at_most { "at most " } else { "" },
        facts.stake_coins(figures.after_exits.cost_of_silence.u128()),
        count(figures.after_exits.nodes, "node")
    );
    let caveats = assessment.caveats.iter().map(|it| format!("  {it}"));
    [price].into_iter().chain(caveats).collect()
}
