//! A state validator of another chain, on which block H is made at second H and the vault is empty.
//!
//! Its checkpoint is block 1000. It was advanced to block 1019, after which the validators change, and
//! at height 1100 it was frozen from block 1050.
//!
//! The snapshot `state-validator-bytes` holds one piece of evidence and one route instead of storage.
//! Nodes and the contract are upgraded apart, so their format is frozen too.

use cosmwasm_std::testing::MockStorage;
use cosmwasm_std::{Addr, Binary, BlockInfo, HexBinary, Storage, Timestamp};
use cw_multi_test::{App, Executor};
use lookout_api::validator::{Incident, Onset, Verdict};
use lookout_condition::{Comparison, Condition, Reading, Redstone, Source, Term, Test};
use lookout_light::mock::{Entries, MockChain};
use lookout_redstone::testing::{TestKey, payload};
use lookout_state_validator::evidence::{Evidence, Route};
use lookout_state_validator::msg::{ExecuteMsg, MigrateMsg, QueryMsg};
use lookout_state_validator::response::{ClientResponse, ConfigResponse};
use lookout_tests::{Watch, Watched, account, balance_floor, owner};
use serde::de::DeserializeOwned;

use crate::{Snapshot, restore, snapshots};

struct Scene {
    app: App,
    watched: Watched,
    validator: Addr,
}

fn watch() -> Watch {
    let drained = balance_floor("drained", &account("vault"), 100);
    let price = Reading::new("price", Source::Redstone { feed: "ETH".into() });
    let test = Test::Compare {
        left: Term::Reading("held".into()),
        is: Comparison::Less,
        right: Term::Reading("price".into()),
    };
    let priced = Condition::new("priced", test, vec![drained.readings[0].clone(), price]);
    let mut watch = Watch::new(vec![drained, priced]);
    let mut redstone = Redstone::new(vec![TestKey(1).signer().to_string()], 1);
    redstone.delay_seconds = 25;
    watch.redstone = Some(redstone);
    watch
}

impl Scene {
    fn deploy() -> Self {
        let mut chain = MockChain::new("other-1");
        let bank = Entries::from([(vec![0], "1".into())]);
        chain.record(
            1000,
            Timestamp::from_seconds(1000),
            [("bank".into(), bank)].into(),
        );
        let mut watched = Watched::new(chain, watch());
        for height in 1001..=1100 {
            (watched.chain).record_unchanged(height, Timestamp::from_seconds(height));
        }
        (watched.chain).change_validators(1020, vec![(1, 300), (5, 200), (6, 1)]);
        let mut app = App::default();
        app.set_block(BlockInfo {
            height: 1100,
            time: Timestamp::from_seconds(1100),
            chain_id: "own-1".into(),
        });
        let validator = watched.deploy(&mut app).unwrap();
        Self {
            app,
            watched,
            validator,
        }
    }

    /// The moment of the snapshot.
    fn played() -> Self {
        let mut scene = Self::deploy();
        scene.advance(scene.watched.route(0, &[1000, 1019]).encode());
        let mut rival = scene.watched.chain.header(1050).unwrap();
        rival.app_hash = vec![9; 32].try_into().unwrap();
        let rival = (scene.watched.chain).sign(rival, |_| Some(Timestamp::from_seconds(1050)));
        scene.send(ExecuteMsg::Freeze {
            first: scene.watched.route(1, &[1019, 1050]).encode(),
            second: Route::new(1, vec![scene.watched.hop(1019, &rival.unwrap())]).encode(),
        });
        scene
    }

    /// Each snapshot, migrated in a chain whose own validator has only its checkpoint.
    fn migrated() -> impl Iterator<Item = Self> {
        let Self { app, validator, .. } = Self::played();
        let snapshots = snapshots("state-validator", &*app.contract_storage(&validator));
        snapshots.into_iter().map(|snapshot| {
            let mut scene = Self::deploy();
            let (app, validator) = (&mut scene.app, scene.validator.clone());
            restore(&mut *app.contract_storage_mut(&validator), &snapshot);
            let code = app.store_code(Watched::code());
            app.migrate_contract(owner(), validator, &MigrateMsg {}, code)
                .unwrap();
            scene
        })
    }

    /// Between them they have known and new keys, absent votes, next validators, a proof and prices.
    fn bytes(&self) -> [(&'static str, Binary); 3] {
        let route = self.watched.route(0, &[1000, 1019, 1031]);
        let mut breach = self.watched.breach_by(route.clone(), 1, 1030);
        let package = |ms| TestKey(1).package(ms, &[("ETH", 5u8.into())]);
        breach.prices = Some(payload(&[1_030_000, 1_040_000].map(package)).into());
        [
            ("evidence", Evidence::Breach(breach).encode()),
            ("freeze", Evidence::Freeze.encode()),
            ("route", route.encode()),
        ]
    }

    fn pinned(&self) -> Vec<Snapshot> {
        let mut current = MockStorage::new();
        for (name, bytes) in self.bytes() {
            current.set(name.as_bytes(), &bytes);
        }
        snapshots("state-validator-bytes", &current)
    }

    fn send(&mut self, msg: ExecuteMsg) {
        (self
            .app
            .execute_contract(owner(), self.validator.clone(), &msg, &[]))
        .unwrap();
    }

    fn advance(&mut self, route: Binary) {
        self.send(ExecuteMsg::Advance { route });
    }

    fn query<T: DeserializeOwned>(&self, msg: QueryMsg) -> T {
        (self.app.wrap().query_wasm_smart(&self.validator, &msg)).unwrap()
    }

    fn judge(&self, evidence: Binary) -> Verdict {
        let proven = None;
        self.query(QueryMsg::ValidateAlert { evidence, proven })
    }
}

fn incident(id: &str, onset: Onset) -> Verdict {
    let id = id.into();
    Verdict::Incident(Incident { id, onset })
}

fn part(snapshot: &Snapshot, name: &str) -> Binary {
    snapshot[&HexBinary::from(name.as_bytes())].clone().into()
}

#[test]
fn the_state_validator_keeps_its_terms_its_anchors_and_its_freeze() {
    for scene in Scene::migrated() {
        let ConfigResponse {
            terms, conditions, ..
        } = scene.query(QueryMsg::Config {});
        assert_eq!(
            (terms.timing, terms.redstone),
            (watch().timing, watch().redstone)
        );
        assert_eq!(conditions, watch().conditions);
        let judge = |height: u64| {
            let route = scene.watched.route(1, &[1019, height + 1]);
            scene.judge(Evidence::Breach(scene.watched.breach_by(route, 0, height)).encode())
        };
        let onset = Onset::Time(Timestamp::from_seconds(1059));
        assert_eq!(judge(1048), incident("drained:1000", onset));
        let reason = "the client is frozen from height 1050".into();
        assert_eq!(judge(1049), Verdict::Lapsed { reason });
    }
}

#[test]
fn the_state_validator_takes_the_evidence_and_the_routes_of_every_release() {
    for pinned in Scene::deploy().pinned() {
        for mut scene in Scene::migrated() {
            let onset = Onset::Time(Timestamp::from_seconds(1065));
            assert_eq!(
                scene.judge(part(&pinned, "evidence")),
                incident("priced:1000", onset)
            );
            let frozen = incident("frozen", Onset::Height(1100));
            assert_eq!(scene.judge(part(&pinned, "freeze")), frozen);
            scene.advance(part(&pinned, "route"));
            let client: ClientResponse = scene.query(QueryMsg::LightClient {});
            assert_eq!((client.anchor_count, client.latest.height), (3, 1031));
        }
    }
}

#[test]
fn evidence_and_routes_are_written_as_every_release_wrote_them() {
    let scene = Scene::deploy();
    for pinned in scene.pinned() {
        for (name, bytes) in scene.bytes() {
            assert_eq!(bytes, part(&pinned, name), "{name}");
        }
    }
}
