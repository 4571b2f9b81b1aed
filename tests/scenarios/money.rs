//! Coins in and out, and the pool.

use cosmwasm_std::{BankMsg, CosmosMsg, coin, coins};
use lookout_api::ExecuteMsg;
use lookout_tests::{DENOM, OTHER_DENOM, Outcome, Protocol, WALLET, account, node, owner};
use serde_json::json;

#[test]
fn stake_and_fund_take_one_denomination_only() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let (right, wrong) = (coin(100, DENOM), coin(100, OTHER_DENOM));
    for msg in [ExecuteMsg::Stake {}, ExecuteMsg::Fund {}] {
        suite.send(&node(1), &msg).refused(&[DENOM]);
        for funds in [vec![wrong.clone()], vec![right.clone(), wrong.clone()]] {
            suite
                .send_with(&node(1), &msg, &funds)
                .refused(&[DENOM, OTHER_DENOM]);
        }
    }
}

#[test]
fn every_other_message_refuses_coins() {
    let bytes = "00".repeat(32);
    let messages = [
        json!({ "unstake": {} }),
        json!({ "withdraw": {} }),
        json!({ "claim": {} }),
        json!({ "set_signer": {} }),
        json!({ "alert": { "evidence": "" } }),
        json!({ "commit": { "round": 0, "commitment": bytes } }),
        json!({ "reveal": { "action": { "no_alert": {} }, "nonce": bytes } }),
        json!({ "settle": {} }),
        json!({ "retry_notice": { "round": 0, "subscriber": owner() } }),
        json!({ "withdraw_pool": { "amount": "1" } }),
        json!({ "update_allowlist": {} }),
        json!({ "add_subscriber": { "address": owner(), "gas_limit": 1 } }),
        json!({ "remove_subscriber": { "address": owner() } }),
        json!({ "propose_owner": {} }),
        json!({ "accept_owner": {} }),
    ];
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(1).build();
        for msg in &messages {
            suite
                .go_to(0, 0)
                .send_with(&node(1), msg, &coins(5, DENOM))
                .refused(&["5ustake"]);
        }
    }
}

#[test]
fn a_first_stake_covers_a_penalty() {
    let mut suite = Protocol::Lockstep.with_nodes(0).build();
    suite.stake(1, 99).refused(&["99", "100"]);
    suite.stake(1, 100).unwrap();
}

#[test]
fn an_amount_that_would_overflow_later_is_refused_and_what_was_taken_comes_back() {
    let penalty = u128::MAX / 1_000;
    let builder = Protocol::Lockstep.with_nodes(0);
    let mut suite = builder.clone().build();
    suite.mint(&node(1), u128::MAX - WALLET, DENOM);
    suite.stake(1, u128::MAX).refused(&[&u128::MAX.to_string()]);

    let mut suite = builder.set("params.penalty", penalty.to_string()).build();
    for number in [1, 2] {
        suite.mint(&node(number), penalty, DENOM);
        suite.stake(number, penalty).unwrap();
    }
    suite.mint(&owner(), u128::MAX - WALLET, DENOM);
    suite.fund(u128::MAX - penalty).refused(&["overflow"]);
    suite.play(0, &[2]);
    assert_eq!(suite.cash_out(), [0, 2 * penalty as i128]);
}

#[test]
fn rewards_wait_until_they_are_claimed_and_are_paid_once() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).build();
        suite.play_out(0, &[2]);
        suite.settle().unwrap();
        assert_eq!(suite.balance(&node(2)), WALLET - 1_000);
        suite.claim(2).unwrap();
        assert_eq!(suite.balance(&node(2)), WALLET - 900);
        suite.claim(2).refused(&["no rewards"]);
        assert_eq!(suite.node(2).stake.u128(), 1_000);
    }
}

#[test]
fn rewards_of_several_rounds_add_up() {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    suite.play(0, &[1]);
    suite.play(1, &[1, 2]);
    suite.claim(1).unwrap();
    suite.play(5, &[1, 3]);
    assert_eq!(suite.cash_out(), [300, -150, -150]);
}

#[test]
fn no_empty_transfer_is_sent_when_everyone_alerts_without_a_bounty() {
    for protocol in Protocol::ALL {
        let mut suite = protocol.with_nodes(3).build();
        suite.play_out(0, &[1, 2, 3]);
        suite.settle().unwrap();
        assert_eq!(suite.settlement(0).unwrap().reward_each.u128(), 0);
        assert_eq!(suite.take_usage().messages, []);
    }
}

#[test]
fn a_node_slashed_to_nothing_withdraws_without_a_transfer() {
    let mut suite = Protocol::Lockstep.with_stakes(&[100, 100]).build();
    suite.play_out(0, &[2]);
    suite.withdraw(1).unwrap();
    assert_eq!(suite.take_usage().messages, []);
}

#[test]
fn the_bounty_is_what_is_left_of_the_pool() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(1).bounty(30, 50).build();
        let totals = [0, 1, 2].map(|round| {
            suite.play_out(round, &[1]);
            suite.gains()[0]
        });
        assert_eq!(totals, [30, 50, 50], "{protocol:?}");
    }
}

#[test]
fn the_remainder_goes_to_the_pool() {
    let mut suite = Protocol::Lockstep.with_nodes(4).build();
    suite.play_out(0, &[1, 2, 3]);
    assert_eq!(
        (suite.gains(), suite.funds().pool.u128()),
        (vec![33, 33, 33, -100], 1)
    );
}

#[test]
fn the_bounty_of_an_open_round_cannot_be_withdrawn() {
    for (protocol, closes) in [
        (Protocol::Lockstep, 3),
        (Protocol::Sequential, 4),
        (Protocol::CommitReveal, 9),
    ] {
        let mut suite = protocol.with_nodes(2).bounty(30, 100).build();
        suite.go_to(0, 0).withdraw_pool(71).refused(&["71", "70"]);
        suite.withdraw_pool(70).unwrap();
        assert_eq!(suite.go_to(0, closes - 1).funds().promised.u128(), 30);
        suite.withdraw_pool(1).refused(&["1", "0"]);
        suite.go_to(0, closes).withdraw_pool(30).unwrap();
        assert_eq!(suite.balance(&owner()), WALLET);
    }
}

#[test]
fn the_owner_reaches_neither_an_unsettled_bounty_nor_the_stakes() {
    let mut suite = Protocol::Lockstep.with_nodes(2).bounty(30, 100).build();
    suite.play(0, &[1]);
    suite.go_to(0, 3).withdraw_pool(71).refused(&["71", "70"]);
    let recipient = account("treasury");
    let msg = ExecuteMsg::WithdrawPool {
        amount: 70u128.into(),
        recipient: Some(recipient.to_string()),
    };
    suite.send(&owner(), &msg).unwrap();
    let paid: CosmosMsg = BankMsg::Send {
        to_address: recipient.into(),
        amount: coins(70, DENOM),
    }
    .into();
    assert_eq!(suite.take_usage().messages.pop().unwrap().msg, paid);
    assert_eq!(suite.cash_out(), [130, -100]);
}

#[test]
fn coins_sent_directly_change_no_payoff() {
    let mut suite = Protocol::Lockstep.with_nodes(2).bounty(30, 0).build();
    suite.donate(777);
    suite.play(0, &[1]);
    assert_eq!(suite.cash_out(), [100, -100]);
    assert_eq!(suite.balance(&suite.contract), 777);
}
