//! A payroll with a wage of 7 and funds of 100, in the middle of epoch 2.
//!
//! Both nodes checked in during epochs 0 and 1, and node 1 has in epoch 2. Node 1 has collected one of
//! its two wages. Node 2 gave notice in epoch 0, so epoch 2 is its last. The owner recalled 10 in
//! epoch 1 and 20 in epoch 2, and has offered ownership to a stranger.

use cosmwasm_std::coins;
use cw_multi_test::Executor;
use lookout_api::MigrateMsg;
use lookout_tests::*;
use serde_json::json;

use crate::{restore, snapshots};

fn deploy() -> (Suite, Payroll) {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    suite.go_to(0, 0);
    let payroll = suite.new_payroll(7, 10, 100);
    (suite, payroll)
}

/// The moment of the snapshot.
fn played() -> (Suite, Payroll) {
    let (mut suite, payroll) = deploy();
    payroll.check_in(&mut suite, 1).unwrap();
    payroll.check_in(&mut suite, 2).unwrap();
    suite.unstake(2).unwrap();
    suite.go_to(1, 0);
    payroll.check_in(&mut suite, 1).unwrap();
    payroll.check_in(&mut suite, 2).unwrap();
    payroll.collect(&mut suite, 1).unwrap();
    payroll.recall(&mut suite, 10).unwrap();
    suite.go_to(2, 5);
    payroll.check_in(&mut suite, 1).unwrap();
    payroll.recall(&mut suite, 20).unwrap();
    let offer = json!({"propose_owner": {"owner": stranger()}});
    payroll.send(&mut suite, &owner(), offer).unwrap();
    (suite, payroll)
}

/// Each snapshot, migrated in a chain whose own payroll has seen nothing.
fn migrated() -> impl Iterator<Item = (Suite, Payroll)> {
    let (suite, payroll) = played();
    let snapshots = snapshots("payroll", &*suite.app.contract_storage(&payroll.0));
    snapshots.into_iter().map(|snapshot| {
        let (mut suite, payroll) = deploy();
        suite.unstake(2).unwrap();
        let (app, address) = (&mut suite.go_to(2, 5).app, &payroll.0);
        (app.send_tokens(address.clone(), node(1), &coins(7, DENOM))).unwrap();
        restore(&mut *app.contract_storage_mut(address), &snapshot);
        let code = app.store_code(Payroll::code());
        (app.migrate_contract(owner(), address.clone(), &MigrateMsg {}, code)).unwrap();
        (suite, payroll)
    })
}

#[test]
fn the_payrolls_wages_are_still_owed_and_still_being_earned() {
    for (mut suite, payroll) in migrated() {
        payroll.check_in(&mut suite, 1).refused(&["has checked in"]);
        payroll.check_in(&mut suite, 2).unwrap();
        suite.go_to(3, 0);
        payroll.check_in(&mut suite, 1).unwrap();
        assert_eq!(
            [1, 2].map(|n| payroll.wages(&suite, n)),
            [(21, 14), (14, 14)]
        );
        let before = suite.balance(&node(2));
        payroll.collect(&mut suite, 2).unwrap();
        assert_eq!(suite.balance(&node(2)), before + 14);
    }
}

#[test]
fn the_payrolls_recalls_and_its_offer_of_ownership_still_stand() {
    for (mut suite, payroll) in migrated() {
        payroll.withdraw(&mut suite).unwrap();
        assert_eq!(suite.balance(&owner()), WALLET - 100 + 10);
        suite.go_to(3, 0);
        for msg in [json!({"accept_owner": {}}), json!({"withdraw_funds": {}})] {
            payroll.send(&mut suite, &stranger(), msg).unwrap();
        }
        assert_eq!(suite.balance(&stranger()), WALLET + 20);
    }
}

#[test]
fn a_payroll_refuses_another_contracts_state() {
    let (mut suite, _) = deploy();
    let (code, protocol) = (
        suite.app.store_code(Payroll::code()),
        suite.contract.clone(),
    );
    let moved = (suite.app).migrate_contract(owner(), protocol, &MigrateMsg {}, code);
    (moved.map_err(|error| error.to_string())).refused(&["lookout-lockstep", "lookout-payroll"]);
}
