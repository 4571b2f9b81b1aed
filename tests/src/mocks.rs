//! A validator and subscribers that do what a test tells them.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use cosmwasm_std::{
    Addr, Binary, Checksum, Deps, DepsMut, Empty, Env, MessageInfo, Reply, Response, StdError,
    StdResult, from_json, to_json_binary, to_json_vec,
};
use cw_multi_test::{App, Contract, Executor};
use lookout_api::subscriber::{Notice, SubscriberMsg};
use lookout_api::validator::{
    EvidenceResponse, Incident, Nature, NatureQuery, Onset, ValidatorQuery, Verdict,
};

use crate::{MockBand, owner};

const NOTICES: &[u8] = b"notices";

/// Refuses all evidence that it was not told about.
#[derive(Clone, Default)]
pub struct MockValidator {
    verdicts: Rc<RefCell<HashMap<Binary, Verdict>>>,
    broken: Rc<Cell<bool>>,
    proves_past: Rc<Cell<bool>>,
    shown: Rc<RefCell<Option<Binary>>>,
    last_proven: Rc<RefCell<Option<Incident>>>,
}

impl MockValidator {
    /// Answers `evidence` with `verdict` from now on, and returns the evidence.
    pub fn judge(&self, evidence: impl AsRef<[u8]>, verdict: Verdict) -> Binary {
        let evidence = Binary::from(evidence.as_ref());
        self.verdicts.borrow_mut().insert(evidence.clone(), verdict);
        evidence
    }

    /// Makes `evidence` prove an incident.
    pub fn accept(&self, evidence: impl AsRef<[u8]>, id: &str, onset: Onset) -> Binary {
        let id = id.to_owned();
        self.judge(evidence, Verdict::Incident(Incident { id, onset }))
    }

    /// Evidence of an incident that began long before round 0.
    pub fn incident(&self, id: &str) -> Binary {
        self.accept(id, id, Onset::Height(1))
    }

    /// Sets the answer to the `evidence` query.
    pub fn show(&self, evidence: Option<Binary>) {
        self.shown.replace(evidence);
    }

    /// Refuses all earlier evidence from now on.
    pub fn mend(&self) {
        self.verdicts.borrow_mut().clear();
    }

    /// A broken validator fails every query.
    pub fn set_broken(&self, broken: bool) {
        self.broken.set(broken);
    }

    /// Makes it answer the `nature` query, which it otherwise does not know.
    pub fn set_proves_past(&self, proves_past: bool) {
        self.proves_past.set(proves_past);
    }

    /// The `proven` field of the latest query.
    pub fn last_proven(&self) -> Option<Incident> {
        self.last_proven.borrow().clone()
    }

    fn answer(&self, query: &[u8]) -> StdResult<Binary> {
        if self.proves_past.get() && from_json::<NatureQuery>(query).is_ok() {
            return to_json_binary(&Nature::of_past_proofs());
        }
        if self.broken.get() {
            return Err(StdError::msg("out of order"));
        }
        let ValidatorQuery::ValidateAlert { evidence, proven } = from_json(query)? else {
            let evidence = self.shown.borrow().clone();
            return to_json_binary(&EvidenceResponse { evidence });
        };
        self.last_proven.replace(proven);
        let known = self.verdicts.borrow().get(&evidence).cloned();
        to_json_binary(&known.unwrap_or(Verdict::Refused {
            reason: "all is well".into(),
        }))
    }
}

/// Keeps its notices in contract storage, so that a call that is rolled back leaves none.
#[derive(Clone)]
pub struct MockSubscriber {
    pub address: Addr,
    failing: Rc<Cell<bool>>,
}

impl MockSubscriber {
    pub(crate) fn deploy(app: &mut App) -> Self {
        let failing = Rc::<Cell<bool>>::default();
        let address = Mock::Subscriber {
            failing: failing.clone(),
        }
        .deploy(app);
        Self { address, failing }
    }

    pub fn set_failing(&self, failing: bool) {
        self.failing.set(failing);
    }

    pub(crate) fn notices(&self, app: &App) -> Vec<Notice> {
        stored_notices(app.contract_storage(&self.address).get(NOTICES))
    }
}

fn stored_notices(stored: Option<Vec<u8>>) -> Vec<Notice> {
    stored.map_or_else(Vec::new, |bytes| from_json(bytes).unwrap())
}

pub(crate) enum Mock {
    Validator(MockValidator),
    Band(MockBand),
    Subscriber { failing: Rc<Cell<bool>> },
}

impl Mock {
    pub(crate) fn deploy(self, app: &mut App) -> Addr {
        let code = app.store_code(Box::new(self));
        app.instantiate_contract(code, owner(), &Empty {}, &[], "mock", None)
            .unwrap()
    }
}

fn unsupported<T>() -> StdResult<T> {
    Err(StdError::msg("the mock has no such entry point"))
}

impl Contract<Empty> for Mock {
    fn instantiate(&self, _: DepsMut, _: Env, _: MessageInfo, _: Vec<u8>) -> StdResult<Response> {
        Ok(Response::new())
    }

    fn execute(&self, deps: DepsMut, _: Env, _: MessageInfo, msg: Vec<u8>) -> StdResult<Response> {
        let Self::Subscriber { failing } = self else {
            return unsupported();
        };
        let SubscriberMsg::LookoutAlert(notice) = from_json(msg)?;
        let mut notices = stored_notices(deps.storage.get(NOTICES));
        notices.push(notice);
        deps.storage.set(NOTICES, &to_json_vec(&notices)?);
        if failing.get() {
            return Err(StdError::msg("the subscriber failed"));
        }
        Ok(Response::new())
    }

    fn query(&self, _: Deps, _: Env, msg: Vec<u8>) -> StdResult<Binary> {
        match self {
            Self::Validator(validator) => validator.answer(&msg),
            Self::Band(feed) => to_json_binary(&feed.answer()),
            Self::Subscriber { .. } => unsupported(),
        }
    }

    fn reply(&self, _: DepsMut, _: Env, _: Reply) -> StdResult<Response> {
        unsupported()
    }

    fn sudo(&self, _: DepsMut, _: Env, _: Vec<u8>) -> StdResult<Response> {
        unsupported()
    }

    fn migrate(&self, _: DepsMut, _: Env, _: Vec<u8>) -> StdResult<Response> {
        unsupported()
    }

    fn checksum(&self) -> Option<Checksum> {
        None
    }
}
