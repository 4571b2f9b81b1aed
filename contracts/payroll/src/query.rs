//! The answers to queries.

use cosmwasm_std::{Addr, Deps, Env, Order};
use cw_storage_plus::Bound;
use lookout_api::limits::{DEFAULT_PAGE, MAX_PAGE};

use crate::accounts::{self, ACCOUNTS};
use crate::error::Result;
use crate::payroll::{Payroll, balance_before};
use crate::response::{Account, AccountResponse, AccountsResponse, ConfigResponse, StatusResponse};
use crate::terms::{Terms, address};

pub fn status(deps: Deps, env: &Env) -> Result<StatusResponse> {
    let Payroll { config, books, .. } = Payroll::load(deps, env, &[])?;
    Ok(StatusResponse {
        epoch: books.epoch,
        span: config.span_of(books.epoch),
        epoch_wage: books.epoch_wage,
        check_ins: books.check_ins,
        previous_check_ins: books.previous_check_ins,
        owed: books.owed,
        reserved: books.reserved,
        withdrawable: books.withdrawable,
        available: books.available(balance_before(deps, env, &config.denom, &[])?),
        pending_recall: books.pending_recall,
    })
}

pub fn account(deps: Deps, node: &str) -> Result<AccountResponse> {
    let config = Terms::load(deps.storage)?.config();
    let node = address(deps.api, "node", node)?;
    let account = ACCOUNTS.may_load(deps.storage, &node)?;
    let account = account.map(|account| describe(&config, node, &account));
    Ok(AccountResponse { account })
}

pub fn accounts(
    deps: Deps,
    start_after: Option<String>,
    limit: Option<u32>,
) -> Result<AccountsResponse> {
    let config = Terms::load(deps.storage)?.config();
    let after = start_after.map(|node| Bound::ExclusiveRaw(node.into()));
    let size = limit.unwrap_or(DEFAULT_PAGE).min(MAX_PAGE) as usize;
    let page = (ACCOUNTS.range(deps.storage, after, None, Order::Ascending)).take(size);
    let page = page.map(|entry| entry.map(|(node, account)| describe(&config, node, &account)));
    let accounts = page.collect::<Result<_, _>>()?;
    Ok(AccountsResponse { accounts })
}

fn describe(config: &ConfigResponse, node: Addr, account: &accounts::Account) -> Account {
    Account {
        node,
        last_epoch: config.epoch_at(account.last.height),
        last_height: account.last.height,
        earned: account.earned,
        owed: account.owed,
    }
}
