//! Which claims draw a prepared transaction out. Its window is blocks 100 and 101.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;

use super::{Gate, Patience, Stage};
use crate::chain::{Board, Dispatcher, Heads, Msg};
use crate::mock::{Chain, GAS, config, sender};

const WINDOW: Range<u64> = 100..102;
const LIMIT: Duration = Duration::from_secs(60);
const AN_HOUR: Duration = Duration::from_secs(3600);
const ENDLESS: Patience = Patience {
    wait: Duration::MAX,
    deadline: 100,
};
const SHORT: Patience = Patience {
    wait: Duration::from_millis(100),
    deadline: 100,
};

/// Endpoints that each name a height of their own, on a chain with a block a minute.
struct Scene {
    chains: Vec<Chain>,
    heads: Arc<Heads>,
    dispatcher: Dispatcher,
    msg: Msg,
}

impl Scene {
    fn new(served: u64, claims: &[u64]) -> Self {
        let chains = Vec::from_iter(claims.iter().map(|&claim| slow_chain(claim)));
        let sender = sender(&config(&Vec::from_iter(chains.iter().map(Chain::endpoint))));
        let heads = Heads::follow(&sender.rpc().wary(), Duration::from_millis(20));
        let msg = Msg::execute(sender.address(), &json!({}), vec![]).unwrap();
        let scene = Self {
            dispatcher: Dispatcher::start(&sender, &heads, msg.clone()).unwrap(),
            chains,
            heads,
            msg,
        };
        scene.serve(served);
        scene.await_claims(claims);
        scene
    }

    fn await_claims(&self, claims: &[u64]) {
        let is_heard = |board: &Board| {
            let heard = board.sightings.iter().filter_map(|it| it.claim());
            (board.known_interval()).filter(|_| heard.eq(claims.iter().copied()))
        };
        self.heads.board.wait(LIMIT, is_heard).unwrap();
    }

    fn serve(&self, height: u64) {
        self.heads.board.change(|board| board.serve(height));
    }

    /// The endpoints that get it, if block 99 is expected after `wait`.
    fn recipients(&self, wait: Duration) -> Vec<usize> {
        let gate = Gate {
            blocks: WINDOW,
            stage: Arc::new(Mutex::new(Stage::Waiting)),
            expected_at: Instant::now() + wait,
            patience: ENDLESS,
        };
        let decide = |index| self.heads.board.read(|board| gate.decide(board, index));
        Vec::from_iter((0..self.chains.len()).filter(|&index| decide(index) == Some(true)))
    }

    fn landed(&self, index: usize) -> usize {
        self.chains[index].state().landed.len()
    }
}

impl Drop for Scene {
    fn drop(&mut self) {
        self.heads.close();
    }
}

fn slow_chain(height: u64) -> Chain {
    let chain = Chain::new();
    chain.state().height = height;
    chain.state().block_ms = 60_000;
    chain
}

#[test]
fn a_claim_may_be_one_block_ahead_of_the_served_height_and_not_two() {
    let scene = Scene::new(97, &[99]);
    assert!(scene.recipients(AN_HOUR).is_empty());
    scene.serve(98);
    assert_eq!(scene.recipients(AN_HOUR), [0]);
}

#[test]
fn a_claim_far_ahead_of_the_served_height_counts_once_the_clock_agrees() {
    let scene = Scene::new(90, &[99]);
    assert!(scene.recipients(AN_HOUR).is_empty());
    assert_eq!(scene.recipients(Duration::ZERO), [0]);
}

#[test]
fn only_an_endpoint_whose_own_next_block_is_in_the_window_gets_the_transaction() {
    let scene = Scene::new(98, &[99, 98, 100, 101, u32::MAX.into()]);
    assert_eq!(scene.recipients(Duration::ZERO), [0, 2]);
}

#[test]
fn a_prepared_transaction_stays_secret_from_an_early_claim_and_leaves_when_that_is_plausible() {
    let scene = Scene::new(90, &[99]);
    let order = (scene.dispatcher.order(scene.msg.clone(), GAS, 101)).unwrap();
    let launch = scene.dispatcher.prepare(order, WINDOW, ENDLESS);
    // Time for a leak to show. A slow machine can only miss one.
    thread::sleep(Duration::from_millis(500));
    assert_eq!(scene.landed(0), 0);

    scene.serve(98);
    let is_mined = |board: &Board| (board.sightings[0].claim() == Some(100)).then_some(());
    scene.heads.board.wait(LIMIT, is_mined).unwrap();
    assert_eq!(scene.landed(0), 1);
    assert!(!launch.withdraw());
}

#[test]
fn a_long_wait_for_either_of_the_last_two_blocks_holds_the_transaction_back() {
    for late in [98, 99] {
        let scene = Scene::new(97, &[97]);
        for height in [98, 99] {
            thread::sleep(2 * SHORT.wait * u32::from(height == late));
            scene.serve(height);
        }
        let order = (scene.dispatcher.order(scene.msg.clone(), GAS, 101)).unwrap();
        let launch = scene.dispatcher.prepare(order, WINDOW, SHORT);
        assert!(launch.is_stale());
        scene.chains[0].state().height = 99;
        // Time for a leak to show. A slow machine can only miss one.
        thread::sleep(Duration::from_millis(500));
        assert!(launch.withdraw());
        assert_eq!(scene.landed(0), 0);
    }
}

#[test]
fn a_transaction_that_was_held_back_leaves_once_no_time_is_left_for_another() {
    let scene = Scene::new(98, &[98]);
    let order = (scene.dispatcher.order(scene.msg.clone(), GAS, 101)).unwrap();
    let launch = scene.dispatcher.prepare(order, WINDOW, SHORT);
    thread::sleep(2 * SHORT.wait);
    assert!(launch.is_stale());

    scene.chains[0].state().height = 100;
    scene.serve(100);
    scene.await_claims(&[101]);
    assert_eq!((launch.is_stale(), scene.landed(0)), (false, 1));
}
