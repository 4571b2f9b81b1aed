use std::ops::RangeInclusive;
use std::time::Duration;

use cosmrs::tendermint::Time;
use serde_json::json;

use super::{Contract, LIMIT, eventually, height_in, open};
use crate::mock::{Chain, result};
use crate::watch::Concern;
use crate::watch::live::{Findings, Needs, Wire};

/// An endpoint waits half of this for another's turn, which no load on the machine makes up.
const BLOCK_MS: u64 = 60_000;

struct Scene {
    wire: Wire,
    needs: Needs,
}

impl Scene {
    fn new(urls: &[String]) -> Self {
        let (wire, post) = open(urls);
        let board = &wire.network.heads.board;
        board.wait(LIMIT, |board| board.known_interval()).unwrap();
        let needs = Needs::of(&post.config, false);
        Self { wire, needs }
    }

    fn findings(&self) -> Findings {
        self.wire.network.examine(self.needs, Duration::ZERO)
    }

    fn warning(&self) -> Option<String> {
        self.findings().warnings.remove(&Concern::Disagreement)
    }

    fn problem(&self) -> Option<String> {
        self.findings().problems.remove(&Concern::Disagreement)
    }

    /// Makes a block, and gives the endpoint that leads once it is served.
    fn mine(&self, chain: &Chain, height: u64) -> usize {
        chain.state().height = height;
        eventually(|| (self.wire.network.height() == height).then_some(()));
        self.wire.rpc().lead_index()
    }
}

fn slow_chain() -> Chain {
    let chain = Chain::new();
    chain.state().block_ms = BLOCK_MS;
    chain
}

/// Two endpoints of one chain. The second says of `blocks` that the round has raised an alert.
fn differing_about(blocks: RangeInclusive<u64>, chain: &Chain) -> [String; 2] {
    let (sound, call) = (Contract::new(), "SmartContractState");
    let mut forged = sound.clone();
    forged.round["alerted"] = json!(true);
    let first = chain.endpoint_with(call, sound.clone().quirk());
    let second = chain.endpoint_with(call, move |_, params| {
        let is_forged = blocks.contains(&height_in(params));
        Some(if is_forged { &forged } else { &sound }.answer(params))
    });
    [first, second]
}

/// Its blocks are new whenever it is asked about one.
fn fresh_endpoint(chain: &Chain) -> String {
    let contract = Contract::new();
    chain.endpoint_with("SmartContractState|blockchain", move |_, params| {
        if params["path"].is_string() {
            return Some(contract.answer(params));
        }
        let now = std::time::UNIX_EPOCH.elapsed().unwrap();
        let header = json!({"header": {"time": (Time::unix_epoch() + now).unwrap()}});
        let is_about_one = params["minHeight"] == params["maxHeight"];
        is_about_one.then(|| result(json!({"block_metas": [header]})))
    })
}

#[test]
fn different_answers_about_a_block_are_a_warning_that_names_both_endpoints_for_200_blocks() {
    let chain = slow_chain();
    let urls = differing_about(102..=102, &chain);
    let scene = Scene::new(&urls);
    scene.mine(&chain, 101);
    assert_eq!(scene.warning(), None);

    scene.mine(&chain, 102);
    let warning = eventually(|| scene.warning());
    for words in [&urls[0], &urls[1], "block 102"] {
        assert!(warning.contains(words), "{words} in {warning}");
    }
    assert_eq!(scene.problem(), None);

    scene.mine(&chain, 301);
    assert!(scene.warning().is_some());
    scene.mine(&chain, 302);
    assert_eq!(scene.warning(), None);
}

#[test]
fn after_different_answers_the_endpoints_take_turns_to_lead() {
    let chain = slow_chain();
    let scene = Scene::new(&differing_about(101..=101, &chain));
    scene.mine(&chain, 101);
    eventually(|| scene.warning());
    // From the eighth block on, the wait for a turn would follow the pace of this test.
    let leaders = Vec::from_iter((102..108).map(|height| scene.mine(&chain, height)));
    assert!(leaders.windows(2).all(|it| it[0] != it[1]), "{leaders:?}");
}

#[test]
fn with_no_duty_near_one_block_in_16_is_still_checked() {
    let chain = slow_chain();
    let scene = Scene::new(&differing_about(101..=112, &chain));
    scene.wire.network.expect_stake(1_000);
    for height in 101..=7 * 16 {
        scene.mine(&chain, height);
    }
    let warning = eventually(|| scene.warning());
    assert!(warning.ends_with("block 112"), "{warning}");
}

#[test]
fn new_blocks_below_the_leaders_are_a_problem_and_old_ones_only_a_warning() {
    let [ahead, fresh, stale] = [(); 3].map(|()| slow_chain());
    let lagging = stale.endpoint_with("SmartContractState", Contract::new().quirk());
    let urls = [fresh_endpoint(&ahead), lagging, fresh_endpoint(&fresh)];
    let scene = Scene::new(&urls);
    scene.mine(&ahead, 1_000_000);
    let advance = |chain: &Chain, index: usize| {
        let height = chain.state().height + 1;
        chain.state().height = height;
        eventually(|| (scene.findings().endpoints[index].height == Some(height)).then_some(()));
    };

    (0..5).for_each(|_| advance(&stale, 1));
    assert_eq!(scene.problem(), None);
    assert!(scene.findings().warnings[&Concern::Endpoints].contains(&urls[1]));

    (0..5).for_each(|_| advance(&fresh, 2));
    let problem = eventually(|| scene.problem());
    assert!(problem.starts_with(&urls[2]), "{problem}");
    assert!(problem.contains(&urls[0]), "{problem}");
}
