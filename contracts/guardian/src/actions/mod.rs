//! The owner's actions, and the calls that carry them out.

mod action;
mod check;

use cosmwasm_std::{Addr, CosmosMsg, Deps, Storage, to_json_vec, wasm_execute};
use cw_storage_plus::Item;
use lookout_api::limits::MAX_SUBSCRIBER_GAS;
use serde::{Deserialize, Serialize};

pub use self::action::Action;
use self::check::Scope;
use crate::error::{ContractError, Result};
use crate::limits::{
    ACTION_BYTE_GAS, DEFAULT_MESSAGE_GAS, FAILURE_GAS, MAX_ACTIONS, MAX_ACTIONS_BYTES,
    MIN_ACTION_GAS, RUN_GAS, SELF_CALL_GAS,
};
use crate::msg::{ExecuteMsg, FAIL_SAFE_ID};

const ACTIONS: Item<Actions> = Item::new("actions");

/// An action's place in the list of one [`Actions::revision`].
pub type Index = usize;

#[derive(Serialize, Deserialize)]
pub struct Actions {
    /// Rises with each change, which so ends every earlier failure at once.
    pub revision: u64,
    /// Each has its `gas_limit`.
    pub list: Vec<Action>,
    /// What the guardian itself takes in a run.
    pub own_gas: u64,
}

impl Actions {
    /// The actions that are to replace any stored ones.
    pub fn check(deps: Deps, guardian: &Addr, protocol: &Addr, list: Vec<Action>) -> Result<Self> {
        let (count, size) = (list.len(), to_json_vec(&list)?.len());
        if count > MAX_ACTIONS {
            return Err(ContractError::TooManyActions { count });
        }
        if size > MAX_ACTIONS_BYTES {
            return Err(ContractError::ActionsTooLarge { size });
        }
        let scope = Scope {
            deps,
            guardian,
            protocol,
        };
        scope.check(&list)?;
        let stored = ACTIONS.may_load(deps.storage)?;
        let actions = Self {
            revision: stored.map_or(0, |stored| stored.revision.saturating_add(1)),
            own_gas: RUN_GAS.saturating_add(ACTION_BYTE_GAS.saturating_mul(size as u64)),
            list,
        };
        actions.with_gas_limits()
    }

    /// A whole run must fit in a notice, or one action could use up the gas of those after it.
    fn with_gas_limits(mut self) -> Result<Self> {
        let left = MAX_SUBSCRIBER_GAS.saturating_sub(self.gas_of(&self.list));
        let unlimited = self.list.iter().filter(|each| each.gas_limit.is_none());
        let share = left.checked_div(unlimited.count() as u64).unwrap_or(0);
        for action in &mut self.list {
            let default = action.default_gas().min(share).max(MIN_ACTION_GAS);
            action.gas_limit.get_or_insert(default);
        }
        match self.gas_of(&self.list) {
            gas if gas > MAX_SUBSCRIBER_GAS => Err(ContractError::TooMuchGas { gas }),
            _ => Ok(self),
        }
    }

    pub fn load(storage: &dyn Storage) -> Result<Self> {
        Ok(ACTIONS.load(storage)?)
    }

    pub fn save(&self, storage: &mut dyn Storage) -> Result<()> {
        Ok(ACTIONS.save(storage, self)?)
    }

    pub fn get(&self, index: Index) -> Result<&Action> {
        (self.list.get(index)).ok_or(ContractError::Corrupt("an action is missing"))
    }

    pub fn index_of(&self, name: &str) -> Result<Index> {
        let index = self.list.iter().position(|action| action.name == name);
        index.ok_or_else(|| ContractError::UnknownAction { name: name.into() })
    }

    /// Those that the incident `id` runs.
    pub fn answering(&self, id: &str) -> impl Iterator<Item = (Index, &Action)> {
        (self.list.iter().enumerate()).filter(move |(_, action)| action.answers(id))
    }

    /// What a run of `actions` takes if each uses its limit and fails.
    pub fn gas_of<'a>(&self, actions: impl IntoIterator<Item = &'a Action>) -> u64 {
        (actions.into_iter())
            .map(|action| action.gas().saturating_add(FAILURE_GAS))
            .fold(self.own_gas, u64::saturating_add)
    }
}

impl Action {
    fn answers(&self, id: &str) -> bool {
        match id {
            FAIL_SAFE_ID => self.on_fail_safe,
            _ => id.starts_with(self.id_prefix.as_deref().unwrap_or_default()),
        }
    }

    pub(crate) fn gas(&self) -> u64 {
        self.gas_limit.unwrap_or(0)
    }

    fn default_gas(&self) -> u64 {
        let self_calls = match (self.spare_depth, self.msgs.len()) {
            (0, 1) => 0,
            (0, _) => 1,
            (levels, _) => u64::from(levels).saturating_add(2),
        };
        let messages = DEFAULT_MESSAGE_GAS.saturating_mul(self.msgs.len() as u64);
        messages.saturating_add(SELF_CALL_GAS.saturating_mul(self_calls))
    }

    /// The action as one message, which succeeds or fails as a whole. A lone message is sent as it
    /// is, since a further call would add a fifth to the gas of a report.
    pub(crate) fn call(&self, guardian: &Addr) -> Result<CosmosMsg> {
        let mut msgs = self.msgs.clone();
        match (self.spare_depth, self.msgs.as_slice()) {
            (0, [only]) => return Ok(only.clone()),
            (0, _) => {}
            (levels, _) => msgs.insert(0, descent(guardian, levels)?),
        }
        Ok(wasm_execute(guardian, &ExecuteMsg::Send { msgs }, vec![])?.into())
    }
}

/// A call that succeeds only if it could make `levels` more, each within the last.
pub fn descent(guardian: &Addr, levels: u8) -> Result<CosmosMsg> {
    Ok(wasm_execute(guardian, &ExecuteMsg::Descend { levels }, vec![])?.into())
}
