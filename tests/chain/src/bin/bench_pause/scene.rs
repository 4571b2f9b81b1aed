//! One deployment with its watchers, its guardian and a market.

use std::hash::{BuildHasher, RandomState};

use lookout_chain_tests::{Account, Deployment, Guardian, Market, Watcher, chain, wait_for};

use crate::tally::{Outcome, Setting, Tally};
use crate::terms::{NODES, PERIOD_BLOCKS, Protocol};

/// In sequential a node can lose a penalty to every incident.
const PENALTIES: u128 = 900;
/// The market is reopened while an incident still stands, and only the next is to pause it again.
const COOLDOWN_BLOCKS: u32 = 1000;
/// What `lookout` sets from a rehearsal of the market's pause.
const PAUSE_GAS: u64 = 120_000;

pub struct Scene {
    setting: Setting,
    deployment: Deployment,
    market: Market,
    /// Each account holds its watcher's folder.
    watchers: Vec<(Watcher, Account)>,
}

impl Scene {
    pub fn new(protocol: Protocol) -> Self {
        let [operator, nodes @ ..] = chain().accounts::<{ 1 + NODES }>();
        let deployment = protocol.plan().deploy(operator);
        let market = Market::new(&deployment.operator);
        let mut pause = market.pause("pause");
        pause.gas_limit = Some(PAUSE_GAS);
        let guardian = Guardian::new(&deployment, vec![pause], |msg| {
            msg.cooldown_blocks = Some(COOLDOWN_BLOCKS);
        });
        market.set_pauser(&guardian.subscribe(&deployment).address);
        let watchers = nodes.map(|node| {
            deployment.stake(&node, PENALTIES);
            (deployment.watch(&node), node)
        });
        let has_reporter = false;
        Self {
            setting: Setting {
                protocol,
                has_reporter,
            },
            deployment,
            market,
            watchers: watchers.into(),
        }
    }

    /// Stops the nodes' watchers, so that every staked node is silent.
    pub fn leave_it_to_a_reporter(&mut self) {
        let [reporter] = chain().accounts();
        self.watchers = vec![(self.deployment.watch(&reporter), reporter)];
        self.setting.has_reporter = true;
    }

    pub fn play(&self, incidents: usize) -> Tally {
        self.deployment.pass_rounds(1);
        Tally {
            setting: self.setting,
            outcomes: (0..incidents).map(|_| self.play_one()).collect(),
        }
    }

    /// With a reporter alone, there is no paid alert to wait for.
    fn play_one(&self) -> Outcome {
        let is_paid_for = !self.setting.has_reporter;
        // A paid alert comes at a fixed place in a round, which only a wait of up to a round hides.
        wait_at_random(if is_paid_for { PERIOD_BLOCKS } else { 4 });
        let id = format!("incident-{}", chain().height());
        let provable = self.deployment.begin(&id);
        let paused = self.market.wait_for_pause();
        self.market.resume();

        let kept_free = (provable + 1..paused).filter(|height| self.is_kept_free(*height));
        let outcome = Outcome {
            paused: paused - provable,
            kept_free: kept_free.count() as u64,
            paid: is_paid_for.then(|| self.wait_for_alert(&id) - provable),
        };
        let (setting, offset) = (self.setting, self.offset(provable));
        eprintln!("{setting}, at offset {offset} in a round: {outcome:?}");
        outcome
    }

    fn wait_for_alert(&self, id: &str) -> u64 {
        wait_for("the paid alert", || {
            let latest = self.deployment.latest_alert()?;
            (latest.incident?.id == id).then_some(latest.height)
        })
    }

    /// A reporter has no duty to keep a block free for.
    fn is_kept_free(&self, height: u64) -> bool {
        !self.setting.has_reporter && self.setting.protocol.keeps_free(self.offset(height))
    }

    fn offset(&self, height: u64) -> u64 {
        (height - self.deployment.config.start_height) % PERIOD_BLOCKS
    }
}

/// Waits for fewer than `blocks` blocks.
fn wait_at_random(blocks: u64) {
    let height = chain().height();
    chain().wait_for_height(height + RandomState::new().hash_one(height) % blocks);
}
