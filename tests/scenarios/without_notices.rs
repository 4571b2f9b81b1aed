//! The form of a message that keeps the notices it raises for `retry_notice`.

use cosmwasm_std::coins;
use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_tests::{DENOM, PENALTY, Protocol, node, stranger};

fn settle() -> ProtocolMsg {
    ProtocolMsg::without_notices(ExecuteMsg::Settle {})
}

#[test]
fn a_fail_safe_is_raised_and_its_notice_waits_for_a_retry() {
    for msg in [settle(), ProtocolMsg::without_notices(settle())] {
        let mut suite = Protocol::SlashAbsent.with_nodes(1).build();
        let subscriber = suite.subscribe();
        suite.go_to(1, 0).send(&stranger(), &msg).unwrap();
        assert_eq!(suite.notices(&subscriber), []);
        assert_eq!(
            suite.undelivered(0),
            std::slice::from_ref(&subscriber.address)
        );

        suite.retry_notice(0, &subscriber).unwrap();
        assert_eq!(suite.notices(&subscriber).len(), 1);
    }
}

#[test]
fn a_retry_still_calls_the_subscriber_that_it_names_and_no_other() {
    let mut suite = Protocol::SlashAbsent.with_nodes(1).build();
    let [named, other] = [(); 2].map(|()| suite.subscribe());
    let retry = ProtocolMsg::without_notices(ExecuteMsg::RetryNotice {
        round: 0,
        subscriber: named.address.to_string(),
    });
    suite.go_to(1, 0).send(&stranger(), &retry).unwrap();
    assert_eq!(suite.notices(&named).len(), 1);
    assert_eq!(suite.undelivered(0), [other.address]);
}

#[test]
fn the_inner_message_decides_who_may_send_it_and_with_which_coins() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let funds = coins(PENALTY, DENOM);
    let stake = ProtocolMsg::without_notices(ExecuteMsg::Stake {});
    suite.send_with(&node(1), &stake, &funds).unwrap();
    assert!(suite.send_with(&node(1), &settle(), &funds).is_err());
    let offer = ProtocolMsg::without_notices(ExecuteMsg::ProposeOwner { owner: None });
    assert!(suite.send(&stranger(), &offer).is_err());
}
