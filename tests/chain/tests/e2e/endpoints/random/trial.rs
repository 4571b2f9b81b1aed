//! Several nodes in one deployment, each with endpoints of its own, and what became of them.

use std::env;
use std::ops::RangeInclusive;
use std::thread;
use std::time::Duration;

use fastrand::Rng;
use lookout_chain_tests::{Account, Deployment, Plan, Watcher, chain};

use super::draw::{Draw, Luck};
use crate::endpoints::health::Monitor;
use crate::endpoints::scene::{Scene, WINDOW, stake_all, through, was_slashed};

const DEFAULT_SEED: u64 = 1;
const DEFAULT_ROUNDS: u64 = 6;
const SAMPLE_PAUSE: Duration = Duration::from_millis(100);

/// One node in one round.
#[derive(Debug)]
#[expect(dead_code, reason = "a failing test prints them")]
pub struct Turn {
    node: String,
    round: u64,
    /// From the incident's onset to the first block after the window.
    heights: RangeInclusive<u64>,
    pub was_slashed: bool,
    /// Whether `/health` failed at any of those heights.
    pub was_unhealthy: bool,
}

struct Entrant {
    _watcher: Watcher,
    monitor: Monitor,
    account: Account,
    draw: Draw,
    unhealthy_at: Vec<u64>,
}

impl Entrant {
    fn join(deployment: &Deployment, account: Account, draw: Draw) -> Self {
        let mut watcher = deployment.watch_with(&account, through(&draw.endpoints));
        Self {
            monitor: Monitor::of(&mut watcher),
            _watcher: watcher,
            account,
            draw,
            unhealthy_at: Vec::new(),
        }
    }

    fn redraw(&mut self, height: u64) {
        if self.draw.advance(height) {
            let (node, faults) = (&self.account.address, self.draw.faults());
            eprintln!("height {height}: {node} has {faults:?}");
        }
    }

    fn sample(&mut self, height: u64) {
        if !self.monitor.read().is_good() {
            self.unhealthy_at.push(height);
        }
    }

    fn turn(&self, deployment: &Deployment, incident: &Incident) -> Turn {
        let heights = incident.onset..=window_end(deployment, incident.round);
        Turn {
            node: self.account.address.clone(),
            round: incident.round,
            was_slashed: was_slashed(deployment, &self.account, incident.round),
            was_unhealthy: self.unhealthy_at.iter().any(|at| heights.contains(at)),
            heights,
        }
    }
}

struct Incident {
    onset: u64,
    round: u64,
}

/// The watchers live as long as this does, so that a failing test prints their logs.
pub struct Trial {
    pub turns: Vec<Turn>,
    _entrants: Vec<Entrant>,
}

impl Trial {
    /// Seats a node for each of `lucks`, and one with no faults, which alerts in every round.
    pub fn run<const N: usize>(plan: Plan, lucks: [Luck; N]) -> Self {
        let seed = setting("LOOKOUT_SEED", DEFAULT_SEED);
        // The harness shows what a test has printed only if it fails.
        eprintln!("LOOKOUT_SEED={seed}");
        let scene = Scene::without_rival(plan);
        let deployment = &scene.deployment;
        let _sound = deployment.watch(&scene.node);
        let mut entrants = seat(deployment, lucks, Rng::with_seed(seed));

        let incidents = thread::scope(|scope| {
            let raising = scope.spawn(|| raise_in_every_round(deployment));
            disturb(&mut entrants, || raising.is_finished());
            raising.join().unwrap()
        });

        let turns = (incidents.iter())
            .flat_map(|incident| entrants.iter().map(|each| each.turn(deployment, incident)))
            .collect();
        Self {
            turns,
            _entrants: entrants,
        }
    }
}

fn seat<const N: usize>(deployment: &Deployment, lucks: [Luck; N], mut rng: Rng) -> Vec<Entrant> {
    let accounts = chain().accounts::<N>();
    stake_all(deployment, &accounts);
    let draws = lucks.map(|luck| Draw::new(luck, rng.fork()));
    let entrants: Vec<_> = (accounts.into_iter().zip(draws))
        .map(|(account, draw)| Entrant::join(deployment, account, draw))
        .collect();
    for entrant in &entrants {
        entrant.monitor.wait_until_healthy();
    }
    // From here a seed puts its faults at the same places in their rounds.
    deployment.pass_rounds(1);
    entrants
}

/// Redraws once for every block, and samples health in between.
fn disturb(entrants: &mut [Entrant], is_over: impl Fn() -> bool) {
    let mut drawn = chain().height();
    while !is_over() {
        let height = chain().height();
        for entrant in &mut *entrants {
            (drawn + 1..=height).for_each(|block| entrant.redraw(block));
            entrant.sample(height);
        }
        drawn = height;
        thread::sleep(SAMPLE_PAUSE);
    }
}

/// Begins each incident when the window of the one before has closed, and waits out the last round.
fn raise_in_every_round(deployment: &Deployment) -> Vec<Incident> {
    let incidents = (0..setting("LOOKOUT_ROUNDS", DEFAULT_ROUNDS)).map(|count| {
        let onset = deployment.begin(&format!("outage-{count}"));
        let round = deployment.first_round_after(onset);
        chain().wait_for_height(window_end(deployment, round));
        Incident { onset, round }
    });
    let incidents = incidents.collect();
    deployment.pass_rounds(1);
    incidents
}

fn window_end(deployment: &Deployment, round: u64) -> u64 {
    deployment.opening_height(round) + u64::from(WINDOW)
}

fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} is no number"))
    };
    env::var(name).map_or(default, parse)
}
