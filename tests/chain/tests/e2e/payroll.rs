//! Wages, earned by real watchers and by hand.

mod commands;
mod watchers;

use lookout_chain_tests::Account;
use serde_json::Value;

/// Far below any fee.
const WAGE: u128 = 7;
const EPOCH_BLOCKS: u32 = 24;

/// What `status` shows this account of the payroll.
fn payroll_of(account: &Account) -> Value {
    account.run(&["status"])["payroll"].take()
}
