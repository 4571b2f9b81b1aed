//! The validator over a feed contract, asked through the interface that the protocols use.
#![cfg(test)]

use cosmwasm_std::testing::{message_info, mock_dependencies, mock_env};
use cosmwasm_std::{Addr, Binary, Decimal, StdResult, Timestamp, coins};
use cw_multi_test::{App, ContractWrapper, Executor};
use lookout_api::validator::{EvidenceResponse, Incident, Onset, ValidatorQuery, Verdict};
use lookout_demo_feed::{contract as feed, msg as feed_msg};
use lookout_feeds::Feed;
use lookout_stale_feed::ContractError;
use lookout_stale_feed::contract::{execute, instantiate, migrate, query};
use lookout_stale_feed::msg::{ConfigResponse, InstantiateMsg, MigrateMsg, QueryMsg};

fn band(address: &Addr) -> Feed {
    Feed::Band {
        address: address.into(),
        base: "BTC".into(),
        quote: "USD".into(),
    }
}

fn pyth(address: &Addr) -> Feed {
    Feed::Pyth {
        address: address.into(),
        id: [7; 32].into(),
    }
}

struct Suite {
    app: App,
    owner: Addr,
    feed: Addr,
    validator: Addr,
}

impl Suite {
    /// The feed's last update is at 1000.
    fn new(shape: fn(&Addr) -> Feed, max_age_seconds: u64) -> StdResult<Self> {
        let mut app = App::default();
        app.update_block(|block| block.time = Timestamp::from_seconds(1000));
        let owner = app.api().addr_make("owner");
        let code = ContractWrapper::new(feed::execute, feed::instantiate, feed::query);
        let code = app.store_code(Box::new(code));
        let msg = feed_msg::InstantiateMsg {
            price: Decimal::one(),
        };
        let feed = app.instantiate_contract(code, owner.clone(), &msg, &[], "feed", None)?;
        let code = app.store_code(Box::new(ContractWrapper::new(execute, instantiate, query)));
        let msg = InstantiateMsg {
            feed: shape(&feed),
            max_age_seconds,
        };
        let validator = app.instantiate_contract(code, owner.clone(), &msg, &[], "stale", None)?;
        Ok(Self {
            app,
            owner,
            feed,
            validator,
        })
    }

    /// One suite per shape, with a `max_age_seconds` of 60.
    fn both() -> [Self; 2] {
        [band, pyth].map(|shape| Self::new(shape, 60).unwrap())
    }

    fn at(&mut self, seconds: u64) -> &mut Self {
        self.app
            .update_block(|block| block.time = Timestamp::from_seconds(seconds));
        self
    }

    fn update(&mut self, updated_at: u64) -> &mut Self {
        let msg = feed_msg::ExecuteMsg::SetPrice {
            price: Decimal::one(),
            updated_at: Some(updated_at),
        };
        self.app
            .execute_contract(self.owner.clone(), self.feed.clone(), &msg, &[])
            .unwrap();
        self
    }

    fn evidence(&self) -> Option<Binary> {
        let answer = self
            .app
            .wrap()
            .query_wasm_smart(&self.validator, &ValidatorQuery::Evidence {});
        answer
            .map(|EvidenceResponse { evidence }| evidence)
            .unwrap()
    }

    fn judge(&self, evidence: impl AsRef<[u8]>, proven: Option<Incident>) -> Verdict {
        let evidence = evidence.as_ref().into();
        let msg = ValidatorQuery::ValidateAlert { evidence, proven };
        self.app
            .wrap()
            .query_wasm_smart(&self.validator, &msg)
            .unwrap()
    }

    fn refuses(&self, evidence: impl AsRef<[u8]>) -> bool {
        matches!(self.judge(evidence, None), Verdict::Refused { .. })
    }
}

fn incident(id: &str, onset: u64) -> Incident {
    Incident {
        id: id.into(),
        onset: Onset::Time(Timestamp::from_seconds(onset)),
    }
}

#[test]
fn an_update_of_exactly_the_maximum_age_is_fresh() {
    for mut suite in Suite::both() {
        assert_eq!(suite.at(1060).evidence(), None);
        let reason = "an update at 1000 is fresh for 60 seconds, and it is 1060".into();
        assert_eq!(suite.judge("1000", None), Verdict::Refused { reason });
    }
}

#[test]
fn an_outage_is_one_incident_from_its_first_stale_second() {
    for mut suite in Suite::both() {
        for now in [1061, 1062, 1_000_000] {
            assert_eq!(suite.at(now).evidence().unwrap(), b"1000");
            let expected = Verdict::Incident(incident("stale:1000", 1061));
            assert_eq!(suite.judge("1000", None), expected);
        }
    }
}

#[test]
fn each_update_that_goes_stale_is_a_new_incident() {
    for mut suite in Suite::both() {
        let verdict = suite
            .at(2000)
            .update(1500)
            .judge("1500", Some(incident("stale:1000", 1061)));
        assert_eq!(verdict, Verdict::Incident(incident("stale:1500", 1561)));
    }
}

#[test]
fn mending_the_feed_does_not_void_the_incident_proven_in_this_round() {
    for mut suite in Suite::both() {
        let proven = incident("stale:1000", 1061);
        let verdict = suite
            .at(1100)
            .update(1100)
            .judge("1000", Some(proven.clone()));
        assert_eq!(verdict, Verdict::Incident(proven));
        assert_eq!(suite.evidence(), None);
    }
}

#[test]
fn unproven_evidence_of_an_older_update_lapses_only_once_it_could_be_true() {
    for mut suite in Suite::both() {
        assert!(suite.at(1060).update(1050).refuses("1000"));
        for proven in [None, Some(incident("stale:900", 961))] {
            let verdict = suite.at(1061).judge("1000", proven);
            assert!(matches!(verdict, Verdict::Lapsed { .. }), "{verdict:?}");
        }
    }
}

#[test]
fn malformed_evidence_and_updates_that_never_were_are_refused() {
    let [mut suite, _] = Suite::both();
    suite.at(5000);
    for evidence in [
        "",
        "01000",
        "+1000",
        "1000\n",
        "-1",
        "1e3",
        "1001",
        "18446744073709551616",
    ] {
        assert!(suite.refuses(evidence), "{evidence:?}");
    }
    assert!(suite.refuses([0xff, 0xfe]));
}

#[test]
fn a_future_or_largest_update_time_raises_no_alert() {
    for mut suite in Suite::both() {
        for time in [5001, u64::MAX / 2, u64::MAX - 61, u64::MAX - 60, u64::MAX] {
            assert_eq!(suite.at(5000).update(time).evidence(), None);
            assert!(suite.refuses(time.to_string()), "{time}");
        }
    }
}

#[test]
fn the_largest_maximum_age_does_not_overflow() {
    let mut suite = Suite::new(band, u64::MAX).unwrap();
    assert!(suite.at(5000).refuses("1000"));
}

#[test]
fn the_config_reads_back() {
    let [_, suite] = Suite::both();
    let config = suite
        .app
        .wrap()
        .query_wasm_smart::<ConfigResponse>(&suite.validator, &QueryMsg::Config {});
    let expected = ConfigResponse {
        feed: pyth(&suite.feed),
        max_age_seconds: 60,
    };
    assert_eq!(config.unwrap(), expected);
}

#[test]
fn instantiation_refuses_a_feed_that_does_not_answer_a_zero_age_and_coins() {
    let mut deps = mock_dependencies();
    let nobody = deps.api.addr_make("nobody");
    let mut refusal = |max_age_seconds, funds: &[_]| {
        let msg = InstantiateMsg {
            feed: band(&nobody),
            max_age_seconds,
        };
        instantiate(deps.as_mut(), mock_env(), message_info(&nobody, funds), msg).unwrap_err()
    };
    assert!(refusal(60, &[]).to_string().contains("cannot read BTC/USD"));
    assert!(matches!(refusal(0, &[]), ContractError::ZeroMaxAge));
    assert!(matches!(
        refusal(60, &coins(1, "ucoin")),
        ContractError::Payment(_)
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
    let name = "crates.io:lookout-stale-feed";
    assert_eq!(
        migrate_from(name, "0.0.1").unwrap(),
        env!("CARGO_PKG_VERSION")
    );
    assert_eq!(migrate_from(name, "99.0.0"), None);
    assert_eq!(migrate_from("crates.io:other", "0.0.1"), None);
}
