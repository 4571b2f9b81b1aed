//! The answers to queries.

use cosmwasm_std::Storage;
use lookout_api::validator::Incident;

use crate::error::{ContractError, Result};
use crate::failures::RunKey;
use crate::guard::{Guard, Word};
use crate::incidents::Record;
use crate::limits::MAX_OUTLOOKS;
use crate::response::{
    ConfigResponse, Failure, IncidentResponse, Outlook, OutlookResponse, StatusResponse,
};

pub fn config(Guard { terms, actions, .. }: Guard) -> ConfigResponse {
    ConfigResponse {
        protocol: terms.protocol,
        validator: terms.validator,
        max_evidence_bytes: terms.max_evidence_bytes,
        grace_blocks: terms.grace_blocks,
        cooldown_blocks: terms.cooldown_blocks,
        retry_blocks: terms.retry_blocks,
        proves_past: terms.proves_past,
        gas_limit: actions.gas_of(&actions.list),
        actions: actions.list,
    }
}

pub fn status(storage: &dyn Storage, guard: &Guard) -> Result<StatusResponse> {
    let latest = Record::latest_id(storage)?.map(|id| incident(storage, id));
    Ok(StatusResponse {
        latest: latest.transpose()?,
        failed: failures(storage, guard)?,
    })
}

pub fn incident(storage: &dyn Storage, id: String) -> Result<IncidentResponse> {
    let record = Record::load(storage, &id)?;
    Ok(IncidentResponse {
        id,
        is_dismissed: record.dismissal.is_some() && record.standing_run().is_none(),
        last_run: record.last_run,
        dismissal: record.dismissal,
    })
}

pub fn outlook(
    storage: &dyn Storage,
    guard: &Guard,
    incidents: &[Incident],
) -> Result<OutlookResponse> {
    let count = incidents.len();
    if count > MAX_OUTLOOKS {
        return Err(ContractError::TooManyIncidents { count });
    }
    let of_one = |incident: &Incident| {
        let record = Record::load(storage, &incident.id)?;
        let obstacle = guard.obstacle(incident, &record, Word::Report);
        let answering = guard.actions.answering(&incident.id);
        Ok(Outlook {
            obstacle: obstacle.map(|obstacle| obstacle.to_string()),
            has_acted: record.standing_run().is_some(),
            gas_limit: guard.actions.gas_of(answering.map(|(_, action)| action)),
        })
    };
    Ok(OutlookResponse {
        incidents: incidents.iter().map(of_one).collect::<Result<_>>()?,
        failed: failures(storage, guard)?,
    })
}

fn failures(storage: &dyn Storage, guard: &Guard) -> Result<Vec<Failure>> {
    let actions = &guard.actions;
    let mut failures = Vec::new();
    for run in RunKey::latest(storage, actions.revision, guard.oldest_open_height())? {
        for index in run.failed(storage)? {
            let action = actions.get(index)?;
            failures.push(Failure {
                id: run.id.clone(),
                action: action.name.clone(),
                last_height: run.height.saturating_add(guard.terms.retry_blocks.into()),
                gas_limit: actions.own_gas.saturating_add(action.gas()),
            });
        }
    }
    Ok(failures)
}
