//! A guardian of two markets, of which only the first has granted it the role.
//!
//! Two incidents were reported at `GENESIS`, and the second market's action failed in both. The owner
//! dismissed `over` and left `open`, and has offered ownership to a stranger.

use cosmwasm_std::{Addr, Binary, CosmosMsg, wasm_execute};
use cw_multi_test::{ContractWrapper, Executor};
use lookout_api::validator::Onset;
use lookout_guardian::msg::{Action, ExecuteMsg, InstantiateMsg, MigrateMsg};
use lookout_tests::{GENESIS, Protocol, Suite, node, owner, stranger};
use serde_json::{Value, json};

use crate::{restore, snapshots};

const COOLDOWN_BLOCKS: u32 = 20;
const RETRY_BLOCKS: u32 = 30;

struct Scene {
    suite: Suite,
    guardian: Addr,
    markets: [Addr; 2],
    code_id: u64,
}

fn market(suite: &mut Suite) -> Addr {
    use lookout_demo_market::contract::{execute, instantiate, query};
    let code = ContractWrapper::new(execute, instantiate, query);
    let code_id = suite.app.store_code(Box::new(code));
    (suite.app)
        .instantiate_contract(code_id, owner(), &json!({}), &[], "market", None)
        .unwrap()
}

fn pause(name: &str, market: &Addr) -> Action {
    let msg = wasm_execute(market, &json!({ "pause": {} }), vec![]).unwrap();
    Action::new(name, vec![CosmosMsg::Wasm(msg)])
}

impl Scene {
    fn deploy() -> Self {
        use lookout_guardian::contract::{execute, instantiate, migrate, query, reply};
        let mut suite = Protocol::Lockstep.with_nodes(2).build();
        let markets = [market(&mut suite), market(&mut suite)];
        let code = ContractWrapper::new(execute, instantiate, query);
        let code_id =
            (suite.app).store_code(Box::new(code.with_reply(reply).with_migrate(migrate)));
        let mut msg = InstantiateMsg::new(&suite.contract, vec![pause("first", &markets[0])]);
        (msg.cooldown_blocks, msg.retry_blocks) = (Some(COOLDOWN_BLOCKS), Some(RETRY_BLOCKS));
        let admin = Some(owner().into());
        let guardian = (suite.app)
            .instantiate_contract(code_id, owner(), &msg, &[], "guardian", admin)
            .unwrap();
        let subscribe =
            json!({ "add_subscriber": { "address": guardian, "gas_limit": 1_000_000 } });
        suite.send(&owner(), &subscribe).unwrap();
        let mut scene = Self {
            suite,
            guardian,
            markets,
            code_id,
        };
        scene.grant(0);
        scene
    }

    /// The moment of the snapshot.
    fn played() -> Self {
        let mut scene = Self::deploy();
        let [first, second] = &scene.markets;
        let actions = vec![pause("first", first), pause("second", second)];
        scene
            .send(owner(), ExecuteMsg::SetActions { actions })
            .unwrap();
        scene.report("over").unwrap();
        scene
            .send(owner(), ExecuteMsg::Dismiss { id: "over".into() })
            .unwrap();
        scene.report("open").unwrap();
        let offer = ExecuteMsg::ProposeOwner {
            owner: Some(stranger().into()),
        };
        scene.send(owner(), offer).unwrap();
        scene
    }

    /// Each snapshot, migrated in a chain whose own guardian has seen nothing and whose markets are open.
    fn migrated() -> impl Iterator<Item = Self> {
        let Self {
            suite, guardian, ..
        } = Self::played();
        let snapshots = snapshots("guardian", &*suite.app.contract_storage(&guardian));
        snapshots.into_iter().map(|snapshot| {
            let mut scene = Self::deploy();
            let (app, guardian) = (&mut scene.suite.app, scene.guardian.clone());
            restore(&mut *app.contract_storage_mut(&guardian), &snapshot);
            app.migrate_contract(owner(), guardian, &MigrateMsg {}, scene.code_id)
                .unwrap();
            scene
        })
    }

    fn send(&mut self, sender: Addr, msg: ExecuteMsg) -> Result<(), String> {
        let sent = (self.suite.app).execute_contract(sender, self.guardian.clone(), &msg, &[]);
        sent.map(drop).map_err(|error| error.to_string())
    }

    fn report(&mut self, id: &str) -> Result<(), String> {
        self.report_evidence(self.suite.validator.incident(id))
    }

    fn report_evidence(&mut self, evidence: Binary) -> Result<(), String> {
        self.send(node(1), ExecuteMsg::Report { evidence })
    }

    fn retry_second(&mut self, id: &str) -> Result<(), String> {
        let (id, action) = (id.into(), "second".into());
        self.send(node(1), ExecuteMsg::Retry { id, action })
    }

    fn grant(&mut self, market: usize) {
        let grant = json!({ "set_pauser": { "address": self.guardian } });
        (self.suite.app)
            .execute_contract(owner(), self.markets[market].clone(), &grant, &[])
            .unwrap();
    }

    fn status_of(&self, contract: &Addr) -> Value {
        let querier = self.suite.app.wrap();
        querier
            .query_wasm_smart(contract, &json!({ "status": {} }))
            .unwrap()
    }

    fn paused(&self) -> [bool; 2] {
        (self.markets.each_ref()).map(|market| self.status_of(market)["paused"] == true)
    }
}

#[track_caller]
fn assert_refused(outcome: Result<(), String>, cause: &str) {
    let error = outcome.unwrap_err();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn the_guardians_failed_action_can_still_be_run_again_and_only_once() {
    for mut scene in Scene::migrated() {
        let status = scene.status_of(&scene.guardian);
        assert_eq!(status["latest"]["id"], "open");
        assert_eq!(status["failed"].as_array().unwrap().len(), 1);
        assert_eq!(
            status["failed"][0]["last_height"],
            GENESIS + u64::from(RETRY_BLOCKS)
        );
        scene.grant(1);
        scene.retry_second("open").unwrap();
        assert_eq!(scene.paused(), [false, true]);
        assert_refused(scene.retry_second("open"), "has no failure");
    }
}

#[test]
fn the_guardians_run_still_holds_until_its_cooldown_ends() {
    for mut scene in Scene::migrated() {
        let ends = GENESIS + u64::from(COOLDOWN_BLOCKS);
        scene.grant(1);
        scene.retry_second("open").unwrap();
        scene.suite.go_to_height(ends - 1);
        assert_refused(scene.report("open"), "can act again from height");
        scene.suite.go_to_height(ends);
        scene.report("open").unwrap();
        assert_eq!(scene.paused(), [true, true]);
    }
}

#[test]
fn the_guardians_dismissal_still_covers_only_the_onsets_before_it() {
    for mut scene in Scene::migrated() {
        assert_refused(scene.retry_second("over"), "has no failure");
        scene.suite.go_to(0, 0);
        assert_refused(scene.report("over"), "dismissed");
        let later = (scene.suite.validator).accept("later", "over", Onset::Height(GENESIS + 1));
        scene.report_evidence(later).unwrap();
        assert_eq!(scene.paused(), [true, false]);
    }
}

#[test]
fn the_guardians_offer_of_ownership_still_stands() {
    for mut scene in Scene::migrated() {
        let dismiss = || ExecuteMsg::Dismiss { id: "open".into() };
        scene.send(stranger(), dismiss()).unwrap_err();
        scene.send(node(1), ExecuteMsg::AcceptOwner {}).unwrap_err();
        scene.send(stranger(), ExecuteMsg::AcceptOwner {}).unwrap();
        scene.send(owner(), dismiss()).unwrap_err();
        scene.send(stranger(), dismiss()).unwrap();
    }
}

#[test]
fn the_guardian_still_takes_its_protocols_notice() {
    for mut scene in Scene::migrated() {
        scene.suite.play(0, &[1]);
        assert_eq!(scene.paused(), [true, false]);
    }
}
