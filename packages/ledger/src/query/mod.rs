//! Answers queries, on a scratch ledger in which the due rounds are settled.

mod history;
mod nodes;
mod rounds;

use cosmwasm_std::{Binary, to_json_binary};
use lookout_api::QueryMsg;
use lookout_api::limits::{DEFAULT_PAGE, MAX_PAGE};
use lookout_api::response::{
    AllowlistResponse, CheckpointResponse, ConfigResponse, EnclaveResponse, FundsResponse,
    SubscribersResponse, UndeliveredResponse,
};
use lookout_game::Round;

use crate::{Ledger, Protocol, Result, ownership};

pub fn answer(protocol: &impl Protocol, ledger: &mut Ledger, msg: QueryMsg) -> Result<Binary> {
    Ok(match msg {
        QueryMsg::Config {} => to_json_binary(&config(protocol, ledger)),
        QueryMsg::Funds {} => to_json_binary(&funds(protocol, ledger)?),
        QueryMsg::Round {} => to_json_binary(&rounds::current(protocol, ledger)?),
        QueryMsg::Resistance {} => to_json_binary(&rounds::resistance(protocol, ledger)?),
        QueryMsg::CheckAlert {
            node,
            evidence,
            vrf_proof,
            ..
        } => to_json_binary(&rounds::check_alert(
            protocol, ledger, &node, evidence, vrf_proof,
        )?),
        QueryMsg::Slots {
            round,
            vrf_proof,
            node,
            start_after,
            limit,
        } => {
            let round = round.map_or(ledger.now(), Round);
            to_json_binary(&rounds::slots(
                protocol,
                ledger,
                round,
                vrf_proof,
                node,
                start_after,
                page_size(limit),
            )?)
        }
        QueryMsg::Commitment { node } => {
            to_json_binary(&protocol.commitment(ledger, &ledger.address("node", &node)?)?)
        }
        QueryMsg::Enclave { node } => to_json_binary(&EnclaveResponse {
            enclave: protocol.enclave(ledger, &ledger.address("node", &node)?)?,
        }),
        QueryMsg::Checkpoint {} => to_json_binary(&CheckpointResponse {
            checkpoint: protocol.checkpoint(ledger)?,
        }),
        QueryMsg::Alerts {
            start_before,
            limit,
        } => to_json_binary(&history::alerts(ledger, start_before, page_size(limit))?),
        QueryMsg::Payoffs {
            round,
            start_after,
            limit,
        } => to_json_binary(&history::payoffs(
            ledger,
            Round(round),
            start_after,
            page_size(limit),
        )?),
        QueryMsg::Node { address } => to_json_binary(&nodes::one(ledger, &address)?),
        QueryMsg::Nodes { start_after, limit } => {
            to_json_binary(&nodes::page(ledger, start_after, page_size(limit))?)
        }
        QueryMsg::Subscribers {} => to_json_binary(&SubscribersResponse {
            subscribers: ledger.subscribers()?,
        }),
        QueryMsg::Undelivered { round } => to_json_binary(&UndeliveredResponse {
            subscribers: ledger.undelivered(Round(round))?,
        }),
        QueryMsg::Allowlist { start_after, limit } => to_json_binary(&AllowlistResponse {
            addresses: ledger.allowlist(start_after, page_size(limit))?,
        }),
        QueryMsg::Ownership {} => to_json_binary(&ownership::query(ledger.storage)?),
    }?)
}

fn page_size(limit: Option<u32>) -> usize {
    limit.unwrap_or(DEFAULT_PAGE).min(MAX_PAGE) as usize
}

fn config(protocol: &impl Protocol, ledger: &Ledger) -> ConfigResponse {
    ConfigResponse {
        start_height: ledger.config.start_height,
        period_blocks: ledger.config.period_blocks.get(),
        allowlisted: ledger.config.allowlisted,
        params: ledger.config.params.clone(),
        rules: protocol.rules(),
    }
}

fn funds(protocol: &impl Protocol, ledger: &Ledger) -> Result<FundsResponse> {
    Ok(FundsResponse {
        staked: ledger.books.staked.into(),
        rewards: ledger.books.rewards.into(),
        pool: ledger.books.pool.into(),
        promised: ledger.promised(&protocol.timetable(ledger)?)?.into(),
        burn_due: ledger.burn_due.into(),
    })
}
