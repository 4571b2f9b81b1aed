#![cfg(test)]

use cosmwasm_std::testing::{
    MockApi, MockQuerier, MockStorage, message_info, mock_dependencies, mock_env,
};
use cosmwasm_std::{Addr, Coin, OwnedDeps, Response, coins, from_json};
use lookout_demo_market::ContractError;
use lookout_demo_market::contract::{execute, instantiate, migrate, query};
use lookout_demo_market::msg::{InstantiateMsg, MigrateMsg, QueryMsg, StatusResponse};

const PAUSE: &str = r#"{"pause":{}}"#;
const RESUME: &str = r#"{"resume":{}}"#;
const BORROW: &str = r#"{"borrow":{"amount":"1"}}"#;

type Outcome = Result<Response, ContractError>;

struct Market {
    deps: OwnedDeps<MockStorage, MockApi, MockQuerier>,
    height: u64,
}

fn address(name: &str) -> Addr {
    MockApi::default().addr_make(name)
}

fn set_pauser(address: impl std::fmt::Display) -> String {
    format!(r#"{{"set_pauser":{{"address":"{address}"}}}}"#)
}

impl Market {
    fn open(funds: &[Coin]) -> Result<Self, ContractError> {
        let mut deps = mock_dependencies();
        let info = message_info(&address("admin"), funds);
        instantiate(deps.as_mut(), mock_env(), info, InstantiateMsg::default())?;
        Ok(Self { deps, height: 7 })
    }

    fn with_pauser() -> Self {
        let mut market = Self::open(&[]).unwrap();
        (market.send("admin", &set_pauser(address("pauser")))).unwrap();
        market
    }

    fn send(&mut self, sender: &str, json: &str) -> Outcome {
        self.pay(sender, json, &[])
    }

    fn pay(&mut self, sender: &str, json: &str, funds: &[Coin]) -> Outcome {
        let mut env = mock_env();
        env.block.height = self.height;
        let info = message_info(&address(sender), funds);
        execute(self.deps.as_mut(), env, info, from_json(json).unwrap())
    }

    fn json(&self) -> String {
        let answer = query(self.deps.as_ref(), mock_env(), QueryMsg::Status {});
        String::from_utf8(answer.unwrap().into()).unwrap()
    }

    fn status(&self) -> StatusResponse {
        from_json(self.json()).unwrap()
    }
}

#[test]
fn a_new_market_is_open_and_its_instantiator_is_the_admin() {
    let admin = address("admin");
    assert_eq!(
        Market::open(&[]).unwrap().json(),
        format!(
            r#"{{"paused":false,"paused_at_height":null,"pauser":null,"admin":"{admin}","borrowed":"0"}}"#
        )
    );
}

#[test]
fn borrowing_is_refused_from_a_pause_until_it_is_lifted() {
    for holder in ["pauser", "admin"] {
        let mut market = Market::with_pauser();
        market.send("anyone", BORROW).unwrap();
        market.send(holder, PAUSE).unwrap();
        assert!(market.status().paused);
        let refusal = market.send("anyone", BORROW).unwrap_err().to_string();
        assert_eq!(refusal, "borrowing has been paused since height 7");
        market.send(holder, RESUME).unwrap();
        market.send("anyone", BORROW).unwrap();
        let status = market.status();
        assert_eq!((status.paused, status.paused_at_height), (false, None));
        assert_eq!(status.borrowed.u128(), 2);
    }
}

#[test]
fn a_second_pause_keeps_the_height_unless_the_market_reopened() {
    let mut market = Market::with_pauser();
    market.send("pauser", PAUSE).unwrap();
    market.height = 9;
    market.send("pauser", PAUSE).unwrap();
    assert_eq!(market.status().paused_at_height, Some(7));
    market.send("pauser", RESUME).unwrap();
    market.send("pauser", PAUSE).unwrap();
    assert_eq!(market.status().paused_at_height, Some(9));
}

#[test]
fn the_role_is_one_address_that_only_the_admin_sets() {
    let mut market = Market::with_pauser();
    let successor = set_pauser(address("successor"));
    let refused = market.send("pauser", &successor);
    assert!(matches!(refused, Err(ContractError::NotAdmin { .. })));
    market.send("admin", &successor).unwrap();
    for json in [PAUSE, RESUME] {
        let refused = market.send("pauser", json);
        assert!(matches!(refused, Err(ContractError::NotPauser { .. })));
        market.send("successor", json).unwrap();
    }
}

#[test]
fn a_bad_address_a_bad_amount_and_coins_change_nothing() {
    let mut market = Market::with_pauser();
    market.send("anyone", BORROW).unwrap();
    let before = market.json();
    let borrow = |amount: u128| format!(r#"{{"borrow":{{"amount":"{amount}"}}}}"#);
    let nobody = market.send("admin", &set_pauser("nobody"));
    assert!(matches!(nobody, Err(ContractError::BadPauser(_))));
    let nothing = market.send("anyone", &borrow(0));
    assert!(matches!(nothing, Err(ContractError::ZeroAmount)));
    let too_much = market.send("anyone", &borrow(u128::MAX));
    assert!(matches!(too_much, Err(ContractError::Exhausted { .. })));
    let paid = market.pay("admin", PAUSE, &coins(1, "ucoin"));
    assert!(matches!(paid, Err(ContractError::Payment(_))));
    assert_eq!(market.json(), before);
}

#[test]
fn instantiation_refuses_coins() {
    let paid = Market::open(&coins(1, "ucoin"));
    assert!(matches!(paid, Err(ContractError::Payment(_))));
}

#[test]
fn migration_refuses_another_contract_and_a_later_version() {
    let name = "crates.io:lookout-demo-market";
    for (name, version, is_taken) in [
        (name, "0.0.1", true),
        (name, "99.0.0", false),
        ("crates.io:other", "0.0.1", false),
    ] {
        let mut deps = mock_dependencies();
        cw2::set_contract_version(&mut deps.storage, name, version).unwrap();
        let outcome = migrate(deps.as_mut(), mock_env(), MigrateMsg::default());
        assert_eq!(outcome.is_ok(), is_taken, "{name} {version}");
    }
}
