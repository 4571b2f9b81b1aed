#![cfg(test)]

use cosmwasm_std::testing::{
    MockApi, MockQuerier, MockStorage, message_info, mock_dependencies, mock_env,
};
use cosmwasm_std::{Addr, Coin, MessageInfo, OwnedDeps, Response, coins, from_json};
use lookout_demo_feed::ContractError;
use lookout_demo_feed::contract::{execute, instantiate, migrate, query};
use lookout_demo_feed::msg::{ExecuteMsg, InstantiateMsg, MigrateMsg};

const BAND: &str = r#"{"get_reference_data":{"symbol_pair":["BTC","USD"]}}"#;
const PYTH: &str = r#"{"price_feed":{"id":"ab"}}"#;

struct Feed(OwnedDeps<MockStorage, MockApi, MockQuerier>);

fn from(sender: &str, funds: &[Coin]) -> MessageInfo {
    message_info(&Addr::unchecked(sender), funds)
}

impl Feed {
    fn new(funds: &[Coin]) -> Result<Self, ContractError> {
        let mut deps = mock_dependencies();
        let msg = InstantiateMsg {
            price: "2".parse().unwrap(),
        };
        instantiate(deps.as_mut(), mock_env(), from("publisher", funds), msg)?;
        Ok(Self(deps))
    }

    fn set(
        &mut self,
        info: MessageInfo,
        price: &str,
        updated_at: Option<u64>,
    ) -> Result<Response, ContractError> {
        let price = price.parse().unwrap();
        execute(
            self.0.as_mut(),
            mock_env(),
            info,
            ExecuteMsg::SetPrice { price, updated_at },
        )
    }

    fn ask(&self, json: &str) -> String {
        let answer = query(self.0.as_ref(), mock_env(), from_json(json).unwrap());
        String::from_utf8(answer.unwrap().into()).unwrap()
    }
}

#[test]
fn one_update_is_given_in_both_shapes() {
    let mut feed = Feed::new(&[]).unwrap();
    feed.set(from("publisher", &[]), "1.25", Some(77)).unwrap();
    assert_eq!(
        feed.ask(BAND),
        r#"{"rate":"1250000000000000000","last_updated_base":"77","last_updated_quote":"18446744073709551615"}"#
    );
    assert_eq!(
        feed.ask(PYTH),
        r#"{"price_feed":{"id":"ab","price":{"price":"125000000","conf":"0","expo":-8,"publish_time":77}}}"#
    );
}

#[test]
fn an_update_is_dated_with_the_block_by_default() {
    let now = format!(r#""publish_time":{}"#, mock_env().block.time.seconds());
    let mut feed = Feed::new(&[]).unwrap();
    assert!(feed.ask(PYTH).contains(&now));
    feed.set(from("publisher", &[]), "1", Some(77)).unwrap();
    feed.set(from("publisher", &[]), "1", None).unwrap();
    assert!(feed.ask(PYTH).contains(&now));
}

#[test]
fn the_largest_time_stays_in_the_future_in_pyths_shape() {
    let mut feed = Feed::new(&[]).unwrap();
    feed.set(from("publisher", &[]), "1", Some(u64::MAX))
        .unwrap();
    assert!(feed.ask(PYTH).contains(":9223372036854775807}"));
}

#[test]
fn a_stranger_coins_and_an_inexact_price_change_nothing() {
    let mut feed = Feed::new(&[]).unwrap();
    let before = feed.ask(BAND);
    let stranger = feed.set(from("stranger", &[]), "1", None);
    assert!(matches!(stranger, Err(ContractError::NotPublisher { .. })));
    let paid = feed.set(from("publisher", &coins(1, "ucoin")), "1", None);
    assert!(matches!(paid, Err(ContractError::Payment(_))));
    for price in ["0.000000001", "92233720368.54775808"] {
        let refused = feed.set(from("publisher", &[]), price, None);
        assert!(matches!(refused, Err(ContractError::BadPrice(_))));
    }
    assert_eq!(feed.ask(BAND), before);
}

#[test]
fn instantiation_refuses_coins() {
    assert!(matches!(
        Feed::new(&coins(1, "ucoin")),
        Err(ContractError::Payment(_))
    ));
}

#[test]
fn migration_takes_only_this_contract_at_no_later_version() {
    let migrate_from = |name: &str, version: &str| {
        let mut deps = mock_dependencies();
        cw2::set_contract_version(&mut deps.storage, name, version).unwrap();
        migrate(deps.as_mut(), mock_env(), MigrateMsg {}).ok()?;
        Some(cw2::get_contract_version(&deps.storage).unwrap().version)
    };
    let name = "crates.io:lookout-demo-feed";
    assert_eq!(
        migrate_from(name, "0.0.1").unwrap(),
        env!("CARGO_PKG_VERSION")
    );
    assert_eq!(migrate_from(name, "99.0.0"), None);
    assert_eq!(migrate_from("crates.io:other", "0.0.1"), None);
}
