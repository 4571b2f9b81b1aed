#![cfg(test)]

use cosmwasm_std::testing::{
    MockApi, MockQuerier, MockStorage, message_info, mock_dependencies, mock_env,
};
use cosmwasm_std::{Addr, Event, OwnedDeps, Response, coins, from_json, to_json_vec};
use lookout_api::subscriber::{Cause, Notice, SubscriberMsg};
use lookout_circuit_breaker::ContractError;
use lookout_circuit_breaker::contract::{execute, instantiate, migrate, query};
use lookout_circuit_breaker::msg::{
    ExecuteMsg, InstantiateMsg, MigrateMsg, QueryMsg, StatusResponse,
};

const RESET: ExecuteMsg = ExecuteMsg::Reset {};
const CLEAR: StatusResponse = StatusResponse {
    tripped: false,
    notice: None,
    height: None,
};

fn addr(name: &str) -> Addr {
    MockApi::default().addr_make(name)
}

fn notice(round: u64) -> Notice {
    Notice {
        round,
        cause: Cause::MissingReveals,
        incident: None,
    }
}

/// Goes through JSON, as a protocol's message does.
fn alert(round: u64) -> ExecuteMsg {
    from_json(to_json_vec(&SubscriberMsg::LookoutAlert(notice(round))).unwrap()).unwrap()
}

fn tripped_by(round: u64) -> StatusResponse {
    StatusResponse {
        tripped: true,
        notice: Some(notice(round)),
        height: Some(mock_env().block.height),
    }
}

fn config(owner: Option<&str>) -> InstantiateMsg {
    InstantiateMsg {
        owner: owner.map(|name| addr(name).into()),
        protocol: addr("protocol").into(),
    }
}

struct Breaker(OwnedDeps<MockStorage, MockApi, MockQuerier>);

impl Breaker {
    fn new(owner: Option<&str>) -> Self {
        let mut deps = mock_dependencies();
        let info = message_info(&addr("deployer"), &[]);
        instantiate(deps.as_mut(), mock_env(), info, config(owner)).unwrap();
        Self(deps)
    }

    fn send(&mut self, sender: &str, msg: ExecuteMsg) -> Result<Response, ContractError> {
        execute(
            self.0.as_mut(),
            mock_env(),
            message_info(&addr(sender), &[]),
            msg,
        )
    }

    fn status(&self) -> StatusResponse {
        from_json(query(self.0.as_ref(), mock_env(), QueryMsg::Status {}).unwrap()).unwrap()
    }
}

#[test]
fn a_notice_trips_the_breaker_until_the_owner_resets_it() {
    let event = |name: &str| [Event::new(name).add_attribute("round", "3")];
    let mut breaker = Breaker::new(None);
    assert_eq!(breaker.status(), CLEAR);
    let response = breaker.send("protocol", alert(3)).unwrap();
    assert_eq!(response.events, event("lookout_breaker_tripped"));
    assert_eq!(breaker.status(), tripped_by(3));
    let response = breaker.send("deployer", RESET).unwrap();
    assert_eq!(response.events, event("lookout_breaker_reset"));
    assert_eq!(breaker.status(), CLEAR);
    breaker.send("protocol", alert(2)).unwrap();
    assert_eq!(breaker.status(), tripped_by(2));
}

#[test]
fn a_tripped_breaker_takes_further_notices_and_keeps_the_first() {
    let mut breaker = Breaker::new(None);
    breaker.send("protocol", alert(3)).unwrap();
    assert!(
        breaker
            .send("protocol", alert(4))
            .unwrap()
            .events
            .is_empty()
    );
    assert_eq!(breaker.status(), tripped_by(3));
}

#[test]
fn only_the_protocol_trips_the_breaker() {
    let mut breaker = Breaker::new(None);
    for sender in ["deployer", "stranger"] {
        let refused = breaker.send(sender, alert(3));
        assert!(matches!(refused, Err(ContractError::NotProtocol { .. })));
    }
    assert_eq!(breaker.status(), CLEAR);
}

#[test]
fn only_the_owner_resets_and_only_a_tripped_breaker() {
    let mut breaker = Breaker::new(Some("owner"));
    assert!(matches!(
        breaker.send("owner", RESET),
        Err(ContractError::NotTripped)
    ));
    breaker.send("protocol", alert(3)).unwrap();
    for sender in ["deployer", "protocol"] {
        assert!(matches!(
            breaker.send(sender, RESET),
            Err(ContractError::Ownership(_))
        ));
    }
    assert_eq!(breaker.status(), tripped_by(3));
}

#[test]
fn the_right_to_reset_moves_only_when_the_new_owner_accepts() {
    let mut breaker = Breaker::new(None);
    breaker.send("protocol", alert(3)).unwrap();
    let owner = Some(addr("heir").into());
    breaker
        .send("deployer", ExecuteMsg::ProposeOwner { owner })
        .unwrap();
    assert!(breaker.send("heir", RESET).is_err());
    assert!(
        breaker
            .send("stranger", ExecuteMsg::AcceptOwner {})
            .is_err()
    );
    breaker.send("heir", ExecuteMsg::AcceptOwner {}).unwrap();
    assert!(breaker.send("deployer", RESET).is_err());
    breaker.send("heir", RESET).unwrap();
}

#[test]
fn coins_are_refused() {
    let Breaker(mut deps) = Breaker::new(None);
    let info = message_info(&addr("protocol"), &coins(1, "ucoin"));
    let executed = execute(deps.as_mut(), mock_env(), info.clone(), alert(3));
    assert!(matches!(executed, Err(ContractError::Payment(_))));
    let instantiated = instantiate(deps.as_mut(), mock_env(), info, config(None));
    assert!(matches!(instantiated, Err(ContractError::Payment(_))));
}

#[test]
fn a_bad_protocol_address_is_named() {
    let msg = InstantiateMsg {
        owner: None,
        protocol: "nowhere".into(),
    };
    let info = message_info(&addr("deployer"), &[]);
    let error = instantiate(mock_dependencies().as_mut(), mock_env(), info, msg).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with(r#"protocol "nowhere" is not"#)
    );
}

#[test]
fn migration_takes_only_this_contract_at_no_later_version() {
    let migrate_from = |name: &str, version: &str| {
        let mut deps = mock_dependencies();
        cw2::set_contract_version(&mut deps.storage, name, version).unwrap();
        migrate(deps.as_mut(), mock_env(), MigrateMsg {}).ok()?;
        Some(cw2::get_contract_version(&deps.storage).unwrap().version)
    };
    let name = "crates.io:lookout-circuit-breaker";
    assert_eq!(
        migrate_from(name, "0.0.1").unwrap(),
        env!("CARGO_PKG_VERSION")
    );
    assert_eq!(migrate_from(name, "99.0.0"), None);
    assert_eq!(migrate_from("crates.io:other", "0.0.1"), None);
}
