//! The payroll that the config names.
//!
//! The address may hold any contract, which answers what it likes as slowly as it likes. So every question
//! has a deadline, and no failure blames an endpoint.
//!
//! Its answers are not compared between endpoints. One that leads and keeps giving false terms costs wages
//! for as long as it does, which `lookout status` through another endpoint shows.

use std::time::Instant;

use cosmwasm_std::Addr;
use lookout_payroll::msg::QueryMsg;
use lookout_payroll::response::{Account, AccountResponse, ConfigResponse, StatusResponse};
use serde::de::DeserializeOwned;

use super::Link;
use super::view::View;
use crate::chain::ChainError;

/// No address or denomination is longer.
const MAX_NAME_BYTES: usize = 255;

/// Why a payroll cannot be used. Each is a sentence whose subject is the address.
#[derive(Debug, thiserror::Error)]
pub(super) enum Flaw {
    #[error("is not a Lookout payroll, so correct `payroll` in the config file: {0}")]
    NotAPayroll(String),
    #[error("pays the nodes of another protocol, {0}; correct `payroll` in the config file")]
    OtherProtocol(Addr),
    #[error("gave an answer that cannot be true, so it or the endpoint is false")]
    Untrue,
    #[error("does not answer: {0}")]
    Silent(ChainError),
}

/// Questions to one payroll, which must all be answered by `deadline`.
pub(super) struct Inquiry<'a> {
    pub address: &'a str,
    pub deadline: Instant,
}

impl Inquiry<'_> {
    pub fn terms(&self, view: &View<impl Link>) -> Result<ConfigResponse, Flaw> {
        let terms: ConfigResponse = match self.ask(view, &QueryMsg::Config {}) {
            Err(Flaw::Silent(error @ (ChainError::Refused { .. } | ChainError::Decode { .. }))) => {
                Err(Flaw::NotAPayroll(error.to_string()))
            }
            answer => answer,
        }?;
        let protocol = terms.protocol.as_str();
        if terms.epoch_blocks == 0 || !is_name(protocol) || !is_name(&terms.denom) {
            return Err(Flaw::NotAPayroll("its terms are impossible".into()));
        }
        if terms.start_height > view.height {
            return Err(Flaw::Untrue);
        }
        match protocol.eq_ignore_ascii_case(&view.post.contract) {
            true => Ok(terms),
            false => Err(Flaw::OtherProtocol(terms.protocol)),
        }
    }

    /// `None` if the node has never checked in.
    pub fn account(
        &self,
        view: &View<impl Link>,
        terms: &ConfigResponse,
    ) -> Result<Option<Account>, Flaw> {
        let node = view.post.node.clone();
        let response: AccountResponse = self.ask(view, &QueryMsg::Account { node })?;
        let is_possible = |it: &Account| {
            it.last_height <= view.height && it.last_epoch == terms.epoch_at(it.last_height)
        };
        match response.account.as_ref().is_none_or(is_possible) {
            true => Ok(response.account),
            false => Err(Flaw::Untrue),
        }
    }

    pub fn status(&self, view: &View<impl Link>) -> Result<StatusResponse, Flaw> {
        self.ask(view, &QueryMsg::Status {})
    }

    fn ask<T: DeserializeOwned>(&self, view: &View<impl Link>, msg: &QueryMsg) -> Result<T, Flaw> {
        let timeout = self.deadline.saturating_duration_since(Instant::now());
        let answer = (view.link).query_briefly(self.address, msg, view.height, timeout);
        answer.map_err(Flaw::Silent)
    }
}

/// Whether `text` is safe to log.
fn is_name(text: &str) -> bool {
    text.len() <= MAX_NAME_BYTES && text.bytes().all(|byte| byte.is_ascii_graphic())
}
