//! Running the actions for an incident, so that no target and no sender can block them.
//!
//! Each action has its own gas limit, and its failure is caught and recorded. The chain catches
//! running out of gas only when the call had its whole limit; with less, the whole transaction fails
//! and nothing is recorded. A sender that calls from the chain's greatest depth can make every
//! action fail, and the next report or retry then runs them.

use std::collections::BTreeSet;

use cosmwasm_std::{
    Binary, DepsMut, Env, Reply, Response, Storage, SubMsg, from_json, to_json_binary,
};
use lookout_api::subscriber::Notice;
use lookout_api::validator::{Incident, is_valid_id};
use serde::{Deserialize, Serialize};

use crate::actions::{Actions, Index};
use crate::error::{ContractError, Result};
use crate::event::{Event, error_of};
use crate::failures::RunKey;
use crate::incidents::{Obstacle, Record};
use crate::msg::FAIL_SAFE_ID;
use crate::response::Source;
use crate::terms::Terms;

pub const ACTION_FAILED: u64 = 1;

/// The guardian in one block.
pub struct Guard<'a> {
    pub terms: Terms,
    pub actions: Actions,
    pub env: &'a Env,
}

/// How the guardian hears of an incident.
#[derive(Clone, Copy)]
pub enum Word {
    Report,
    Notice { round: u64 },
}

impl From<Word> for Source {
    fn from(word: Word) -> Self {
        match word {
            Word::Report => Self::Report,
            Word::Notice { .. } => Self::Notice,
        }
    }
}

/// What a reply needs to record a failure.
#[derive(Serialize, Deserialize)]
struct Attempt {
    run: RunKey,
    index: Index,
    name: String,
}

impl<'a> Guard<'a> {
    pub fn load(storage: &dyn Storage, env: &'a Env) -> Result<Self> {
        Ok(Self {
            terms: Terms::load(storage)?,
            actions: Actions::load(storage)?,
            env,
        })
    }

    pub fn report(&self, deps: DepsMut, evidence: Binary) -> Result<Response> {
        let incident = self.terms.judge(deps.querier, evidence)?;
        let outcome = self.act(deps.storage, &incident, Word::Report)?;
        outcome.map_err(|obstacle| ContractError::NotDue {
            id: incident.id,
            reason: obstacle.to_string(),
        })
    }

    /// A notice succeeds even if nothing is due, or the protocol would keep it for a retry that
    /// anyone could send after the owner has reopened.
    pub fn take_notice(&self, storage: &mut dyn Storage, notice: Notice) -> Result<Response> {
        let round = notice.round;
        let incident = self.terms.incident_of(notice);
        let outcome = self.act(storage, &incident, Word::Notice { round })?;
        Ok(outcome.unwrap_or_else(|obstacle| {
            let reason = obstacle.to_string();
            Response::new().add_event(Event::Ignored { round, reason })
        }))
    }

    /// Nothing is caught here, so the failure is gone only if the action succeeds.
    pub fn retry(&self, storage: &mut dyn Storage, id: &str, name: &str) -> Result<Response> {
        let index = self.actions.index_of(name)?;
        match self.open_run(id, &Record::load(storage, id)?) {
            Some(run) if run.take(storage, index)? => {}
            _ => {
                let (id, action) = (id.into(), name.into());
                return Err(ContractError::NothingToRetry { id, action });
            }
        }
        let call = self.actions.get(index)?.call(&self.env.contract.address)?;
        Ok(Response::new().add_message(call).add_event(Event::Retried {
            incident: id,
            action: name,
        }))
    }

    pub fn dismiss(&self, storage: &mut dyn Storage, id: &str) -> Result<Response> {
        if !is_valid_id(id) && id != FAIL_SAFE_ID {
            return Err(ContractError::BadId { id: id.into() });
        }
        let record = Record::load(storage, id)?;
        self.close_run(storage, id, &record);
        record.dismiss(storage, id, &self.env.block)?;
        Ok(Response::new().add_event(Event::Dismissed { incident: id }))
    }

    /// Why `incident` would start no run.
    pub fn obstacle(&self, incident: &Incident, record: &Record, word: Word) -> Option<Obstacle> {
        let (terms, block) = (&self.terms, &self.env.block);
        if self.actions.answering(&incident.id).next().is_none() {
            return Some(Obstacle::NoAction);
        }
        let (is_early, is_late) = match word {
            Word::Report => (terms.is_within_grace(incident.onset, block), false),
            // A notice comes only once, so no grace is held against it. But anyone can deliver one that
            // was held, at any later time.
            Word::Notice { round } => (false, terms.has_ended(round, block.height)),
        };
        let is_current = !(terms.proves_past || is_late || incident.id == FAIL_SAFE_ID);
        let blocks = terms.grace_blocks;
        (record.obstacle(terms, incident, is_current, block.height))
            .or(is_early.then_some(Obstacle::Grace { blocks }))
    }

    /// The height of the oldest run whose failed actions can still be run again.
    pub fn oldest_open_height(&self) -> u64 {
        (self.env.block.height).saturating_sub(self.terms.retry_blocks.into())
    }

    /// Starts a run if one is due, and otherwise runs what failed in the last.
    fn act(
        &self,
        storage: &mut dyn Storage,
        incident: &Incident,
        word: Word,
    ) -> Result<Result<Response, Obstacle>> {
        let (id, source) = (&incident.id, word.into());
        let record = Record::load(storage, id)?;
        let Some(obstacle) = self.obstacle(incident, &record, word) else {
            let height = self.env.block.height;
            self.close_run(storage, id, &record);
            record.note_run(storage, incident, source, height)?;
            let all = self.actions.answering(id).map(|(index, _)| index).collect();
            return self.dispatch(&self.run(id, height), all, source).map(Ok);
        };
        let Some(run) = self.open_run(id, &record) else {
            return Ok(Err(obstacle));
        };
        let failed = run.failed(storage)?;
        if failed.is_empty() || matches!(obstacle, Obstacle::Dismissed) {
            return Ok(Err(obstacle));
        }
        run.clear(storage);
        self.dispatch(&run, failed, source).map(Ok)
    }

    fn dispatch(&self, run: &RunKey, due: BTreeSet<Index>, source: Source) -> Result<Response> {
        due.into_iter().try_fold(Response::new(), |sent, index| {
            let action = self.actions.get(index)?;
            let attempt = Attempt {
                run: run.clone(),
                index,
                name: action.name.clone(),
            };
            let call = action.call(&self.env.contract.address)?;
            let call = SubMsg::reply_on_error(call, ACTION_FAILED)
                .with_gas_limit(action.gas())
                .with_payload(to_json_binary(&attempt)?);
            Ok(sent.add_submessage(call).add_event(Event::Acted {
                incident: &run.id,
                action: &action.name,
                source,
            }))
        })
    }

    /// The incident's last run, while its failed actions can be run again.
    fn open_run(&self, id: &str, record: &Record) -> Option<RunKey> {
        let height = record.standing_run()?.height;
        (height >= self.oldest_open_height()).then(|| self.run(id, height))
    }

    fn close_run(&self, storage: &mut dyn Storage, id: &str, record: &Record) {
        if let Some(last) = record.last_run {
            self.run(id, last.height).clear(storage);
        }
    }

    fn run(&self, id: &str, height: u64) -> RunKey {
        RunKey {
            revision: self.actions.revision,
            height,
            id: id.into(),
        }
    }
}

pub fn record_failure(storage: &mut dyn Storage, reply: &Reply) -> Result<Response> {
    let Attempt { run, index, name } = from_json(&reply.payload)?;
    let error = error_of(&reply.result).ok_or(ContractError::Corrupt("a success was caught"))?;
    run.add(storage, index)?;
    Ok(Response::new().add_event(Event::Failed {
        incident: &run.id,
        action: &name,
        error,
    }))
}
