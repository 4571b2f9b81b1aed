//! Watchers that check in with a payroll.

mod collecting;
mod earning;
mod fees;
mod hostile;
mod lies;

use cosmwasm_std::{Addr, Empty};
use cw_multi_test::{Contract, ContractWrapper, Executor};
use lookout_payroll::contract;
use lookout_payroll::response::{Account, AccountResponse};
use lookout_tests::{Builder, DENOM, Protocol, START, node, owner};
use serde_json::{Value, json};

use crate::guardians::{begin, end};
use crate::net::{FROM_CHAIN, Net};

/// Far below the fee, as a unit of gas costs 1.
const WAGE: u128 = 7;
const BLOCK_GAS: u64 = 10_000_000;

/// A protocol at the first block of round 0, with a notice that allows any epoch.
fn protocol(builder: Builder) -> Net {
    let mut net = Net::new(builder.set("params.unbonding_rounds", 1000));
    net.chain().block_gas = Some(BLOCK_GAS);
    net.suite().go_to_height(START);
    net
}

/// Creates a contract, and names it as the payroll of the watchers that start from now on.
fn hire(net: &mut Net, code: Box<dyn Contract<Empty>>, msg: &Value) -> Addr {
    let code = net.suite().app.store_code(code);
    let made = (net.suite().app).instantiate_contract(code, owner(), msg, &[], "payroll", None);
    let address = made.unwrap();
    net.options.payroll = Some(address.to_string());
    address
}

/// The real contract, with ample funds. Its epoch 0 starts with the latest block.
fn fund_payroll(net: &mut Net, wage: u128, epoch_blocks: u64) -> Addr {
    let code = ContractWrapper::new(contract::execute, contract::instantiate, contract::query);
    let protocol = net.suite().contract.clone();
    let msg = json!({"protocol": protocol, "wage": wage.to_string(), "epoch_blocks": epoch_blocks});
    let address = hire(net, Box::new(code), &msg);
    net.suite().mint(&address, 10_000 * wage, DENOM);
    address
}

fn lone_node(epoch_blocks: u64) -> Net {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    fund_payroll(&mut net, WAGE, epoch_blocks);
    net.watch(1, FROM_CHAIN);
    net
}

/// Has a new incident begin in each of these blocks, so that a report is due in every free one.
fn run_with_incidents(net: &mut Net, blocks: u64) {
    for _ in 0..blocks {
        let id = net.height().to_string();
        end(net);
        begin(net, &id);
        net.run_for(1);
    }
}

fn watch_all(net: &mut Net, nodes: usize) {
    (1..=nodes).for_each(|number| net.watch(number, FROM_CHAIN));
}

fn account(net: &mut Net, number: usize) -> Option<Account> {
    let (payroll, query) = (
        net.options.payroll.clone().unwrap(),
        json!({"account": {"node": node(number)}}),
    );
    let answer = net.suite().app.wrap().query_wasm_smart(payroll, &query);
    answer.map(|it: AccountResponse| it.account).unwrap()
}

fn earned(net: &mut Net, number: usize) -> u128 {
    account(net, number).map_or(0, |it| it.earned.u128())
}

/// The height, from round 0's first, of each such message that a watcher paid for, and whether it worked.
fn paid_for(net: &mut Net, message: &str) -> Vec<(u64, bool)> {
    let chain = net.chain();
    let sent = (chain.other_included.iter()).filter(|(_, tx, _)| tx.msg.1.get(message).is_some());
    sent.map(|(at, _, is_ok)| (at - START, *is_ok)).collect()
}

/// The epoch of each such message, all of which must have worked.
#[track_caller]
fn epochs_of(net: &mut Net, message: &str, epoch_blocks: u64) -> Vec<u64> {
    let paid = paid_for(net, message);
    assert!(paid.iter().all(|(_, is_ok)| *is_ok), "{paid:?}");
    paid.iter().map(|(at, _)| at / epoch_blocks).collect()
}

fn warning(net: &Net) -> Option<String> {
    net.warning_named(1, "payroll")
}

fn metric(net: &Net, name: &str) -> f64 {
    let text = net.watchers[&1].metrics().render(true);
    let value = (text.lines()).find_map(|line| line.strip_prefix(&format!("lookout_{name} ")));
    value.unwrap().parse().unwrap()
}
