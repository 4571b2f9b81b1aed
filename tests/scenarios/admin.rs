//! The owner, the allowlist and migration.

use lookout_api::response::{AllowlistResponse, OwnershipResponse};
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_tests::{Outcome, Protocol, Suite, node, owner, stranger};

fn update_allowlist(add: &[usize], remove: &[usize]) -> ExecuteMsg {
    let addresses = |numbers: &[usize]| numbers.iter().map(|&number| node(number).into()).collect();
    ExecuteMsg::UpdateAllowlist {
        add: addresses(add),
        remove: addresses(remove),
    }
}

fn propose_stranger() -> ExecuteMsg {
    ExecuteMsg::ProposeOwner {
        owner: Some(stranger().into()),
    }
}

#[test]
fn only_the_owner_administers() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol
            .with_nodes(1)
            .allowlist(&[1])
            .bounty(0, 100)
            .build();
        let address = suite.new_subscriber().address.to_string();
        for msg in [
            ExecuteMsg::WithdrawPool {
                amount: 1u128.into(),
                recipient: None,
            },
            update_allowlist(&[2], &[]),
            ExecuteMsg::AddSubscriber {
                address: address.clone(),
                gas_limit: 200_000,
            },
            ExecuteMsg::RemoveSubscriber { address },
            propose_stranger(),
        ] {
            suite
                .send(&node(1), &msg)
                .refused(&["owner", node(1).as_str()]);
            suite.send(&owner(), &msg).unwrap();
        }
    }
}

#[test]
fn ownership_moves_only_when_the_proposed_owner_accepts() {
    let mut suite = Protocol::Lockstep.with_nodes(1).bounty(0, 100).build();
    let accept = ExecuteMsg::AcceptOwner {};
    suite.send(&owner(), &propose_stranger()).unwrap();
    suite.withdraw_pool(1).unwrap();
    suite.send(&node(1), &accept).refused(&[node(1).as_str()]);
    suite.send(&stranger(), &accept).unwrap();
    suite.withdraw_pool(1).refused(&["owner"]);
    let expected = OwnershipResponse {
        owner: stranger(),
        proposed: None,
    };
    assert_eq!(
        suite.query::<OwnershipResponse>(QueryMsg::Ownership {}),
        expected
    );
}

#[test]
fn an_offer_of_ownership_can_be_taken_back() {
    let mut suite = Protocol::Lockstep.with_nodes(0).build();
    suite.send(&owner(), &propose_stranger()).unwrap();
    suite
        .send(&owner(), &ExecuteMsg::ProposeOwner { owner: None })
        .unwrap();
    suite
        .send(&stranger(), &ExecuteMsg::AcceptOwner {})
        .refused(&[stranger().as_str()]);
}

#[test]
fn only_allowlisted_addresses_take_a_seat() {
    let mut suite = Protocol::Lockstep.with_nodes(1).allowlist(&[1]).build();
    suite
        .stake(2, 100)
        .refused(&["allowlist", node(2).as_str()]);
    suite.send(&owner(), &update_allowlist(&[2], &[1])).unwrap();
    suite.stake(2, 100).unwrap();
    let listed: AllowlistResponse = suite.query(QueryMsg::Allowlist {
        start_after: None,
        limit: None,
    });
    assert_eq!(listed.addresses, [node(2)]);
}

#[test]
fn a_node_taken_off_the_allowlist_keeps_its_seat_and_its_money() {
    let mut suite = Protocol::Lockstep.with_nodes(2).allowlist(&[1, 2]).build();
    suite.send(&owner(), &update_allowlist(&[], &[1])).unwrap();
    suite.play(0, &[1]);
    assert_eq!(suite.cash_out(), [100, -100]);
    suite.stake(1, 100).refused(&["allowlist"]);
}

#[test]
fn open_entry_cannot_be_closed_and_an_empty_allowlist_is_not_open() {
    let mut open = Protocol::Lockstep.with_nodes(0).build();
    open.send(&owner(), &update_allowlist(&[1], &[]))
        .refused(&["open"]);
    let mut closed = Protocol::Lockstep.with_nodes(0).allowlist(&[]).build();
    closed.stake(1, 100).refused(&["allowlist"]);
}

#[test]
fn one_change_of_the_allowlist_is_bounded() {
    let mut suite = Protocol::Lockstep.with_nodes(0).allowlist(&[]).build();
    let hundred = Vec::from_iter(1..=100);
    suite
        .send(&owner(), &update_allowlist(&hundred, &[101]))
        .refused(&["101", "100"]);
    suite
        .send(&owner(), &update_allowlist(&hundred, &[]))
        .unwrap();
}

fn set_stored_version(suite: &mut Suite, version: &str) {
    let mut storage = suite.app.contract_storage_mut(&suite.contract);
    let name = cw2::get_contract_version(&*storage).unwrap().contract;
    cw2::set_contract_version(&mut *storage, name, version).unwrap();
}

#[test]
fn a_migration_in_mid_round_keeps_everything() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).build();
        suite.play(0, &[2]);
        let before = suite.storage();
        suite.migrate_to(protocol).unwrap();
        set_stored_version(&mut suite, "0.0.1");
        suite.migrate_to(protocol).unwrap();
        assert_eq!(suite.storage(), before);
        assert_eq!(suite.cash_out(), [-100, 100]);
    }
}

#[test]
fn a_migration_to_another_protocol_or_an_older_version_is_refused() {
    for from in Protocol::CONTRACTS {
        let mut suite = from.with_nodes(1).build();
        for to in Protocol::CONTRACTS.into_iter().filter(|to| *to != from) {
            suite.migrate_to(to).refused(&["lookout-"]);
        }
        set_stored_version(&mut suite, "99.0.0");
        suite.migrate_to(from).refused(&["99.0.0"]);
    }
}

#[test]
fn the_deployer_may_name_another_owner() {
    let builder = Protocol::Lockstep.with_nodes(0).bounty(0, 100);
    let mut suite = builder.set("owner", stranger().as_str()).build();
    suite.withdraw_pool(1).refused(&[stranger().as_str()]);
}
