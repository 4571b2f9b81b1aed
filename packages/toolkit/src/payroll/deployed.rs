//! A deployed payroll contract.

use anyhow::{Result, anyhow, ensure};
use lookout_api::limits::{MAX_NODES, MAX_PAGE};
use lookout_api::response::OwnershipResponse;
use lookout_node::chain::{ChainError, Rpc};
use lookout_payroll::msg::QueryMsg;
use lookout_payroll::response::{
    Account, AccountResponse, AccountsResponse, ConfigResponse, StatusResponse,
};
use serde::de::DeserializeOwned;

use crate::text::printable;

/// Whoever has ever checked in keeps an account, so there may be more accounts than seats.
const MAX_PAGES: u32 = 2 * MAX_NODES / MAX_PAGE;

pub struct Payroll {
    rpc: Rpc,
    pub address: String,
    pub terms: ConfigResponse,
}

impl Payroll {
    /// Reads the terms first, so that no coins go to a contract of another kind, or to the nodes of
    /// any protocol but `protocol`.
    pub fn open(rpc: &Rpc, address: &str, protocol: Option<&str>) -> Result<Self> {
        let terms: ConfigResponse = (rpc.query_contract(address, &QueryMsg::Config {}, None))
            .map_err(|error| explain(rpc, address, error))?;
        let paid = terms.protocol.as_str();
        ensure!(
            protocol.is_none_or(|protocol| protocol.eq_ignore_ascii_case(paid)),
            "the payroll {address} pays the nodes of another protocol, {}",
            printable(paid)
        );
        Ok(Self {
            rpc: rpc.clone(),
            address: address.into(),
            terms,
        })
    }

    pub fn status(&self, at: Option<u64>) -> Result<StatusResponse> {
        self.query(&QueryMsg::Status {}, at)
    }

    pub fn ownership(&self, at: Option<u64>) -> Result<OwnershipResponse> {
        self.query(&QueryMsg::Ownership {}, at)
    }

    /// `None` if the node has never checked in.
    pub fn account(&self, node: &str, at: Option<u64>) -> Result<Option<Account>> {
        let node = node.into();
        let response: AccountResponse = self.query(&QueryMsg::Account { node }, at)?;
        Ok(response.account)
    }

    pub fn accounts(&self, at: Option<u64>) -> Result<Vec<Account>> {
        let mut all: Vec<Account> = vec![];
        for _ in 0..MAX_PAGES {
            let page = QueryMsg::Accounts {
                start_after: all.last().map(|account| account.node.to_string()),
                limit: Some(MAX_PAGE),
            };
            let accounts = self.query::<AccountsResponse>(&page, at)?.accounts;
            let is_last = accounts.len() != MAX_PAGE as usize;
            all.extend(accounts);
            if is_last {
                return Ok(all);
            }
        }
        Err(anyhow!("it has over {} accounts", MAX_PAGES * MAX_PAGE))
    }

    fn query<T: DeserializeOwned>(&self, query: &QueryMsg, at: Option<u64>) -> Result<T> {
        Ok(self.rpc.query_contract(&self.address, query, at)?)
    }
}

fn explain(rpc: &Rpc, address: &str, error: ChainError) -> anyhow::Error {
    if !matches!(
        error,
        ChainError::Refused { .. } | ChainError::Decode { .. }
    ) {
        return anyhow!(error).context(format!("cannot read the payroll {address}"));
    }
    let what = match rpc.contract_version(address) {
        Ok(Some(version)) => format!("it is the contract {}", printable(&version.contract)),
        _ => error.to_string(),
    };
    anyhow!("{address} is not a Lookout payroll: {what}")
}
