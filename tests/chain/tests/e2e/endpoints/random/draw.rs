//! Which faults a node's endpoints get, and when. Only the seed decides.

use std::time::Duration;

use fastrand::Rng;
use lookout_chain_tests::{Fault, Flaky, Setup};

/// The mean life of a fault.
const BLOCKS_PER_FAULT: u32 = 12;

/// What a node's endpoints draw from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Luck {
    /// One stays sound, and the others get any fault.
    OneSound,
    /// Faults that leave an endpoint of some use.
    Mild,
    /// Faults that keep an endpoint from landing an alert by itself.
    Grave,
    Any,
}

impl Luck {
    fn faults(self, height: u64) -> Vec<Fault> {
        match self {
            Self::Mild => mild(),
            Self::Grave => grave(height),
            Self::OneSound | Self::Any => [mild(), grave(height)].concat(),
        }
    }
}

fn mild() -> Vec<Fault> {
    vec![
        Fault::Slow(Duration::from_millis(150)),
        Fault::Lag(1),
        Fault::Lag(2),
        Fault::Alternates(2),
        Fault::WrongHeight(1),
        Fault::WrongHeight(3),
        Fault::WrongHeight(-1),
        Fault::WrongHeight(-3),
        Fault::Fee(110),
        Fault::Fee(500),
        Fault::SimulatesGas(1),
        Fault::SimulatesGas(1_000_000_000_000),
    ]
}

fn grave(height: u64) -> Vec<Fault> {
    vec![
        Fault::Slow(Duration::from_secs(2)),
        Fault::Lag(8),
        Fault::Lag(30),
        Fault::FrozenAt(height),
        Fault::RepeatsAt(height),
        Fault::WrongHeight(1_000_000),
        Fault::WrongHeight(-30),
        Fault::Fee(10_000),
        Fault::WrongSequence(1),
        Fault::WrongSequence(1000),
        Fault::WrongSequence(-1),
        Fault::BlackHole,
        Fault::RefusesQueries,
        Fault::FailsQueries,
        Fault::ServerError,
        Fault::RateLimit,
        Fault::HangsUp,
        Fault::Stalls,
    ]
}

/// One node's three endpoints.
pub struct Draw {
    pub endpoints: [Flaky; 3],
    sound: Option<usize>,
    luck: Luck,
    rng: Rng,
}

impl Draw {
    pub fn new(luck: Luck, mut rng: Rng) -> Self {
        let endpoints = std::array::from_fn(|_| {
            Flaky::with(Setup {
                websocket: rng.u8(..3) > 0,
                ..Setup::default()
            })
        });
        Self {
            sound: (luck == Luck::OneSound).then(|| rng.usize(..endpoints.len())),
            endpoints,
            luck,
            rng,
        }
    }

    /// Gives a fault to each endpoint that should have one and has none, and now and then to the
    /// others. Tells whether anything has changed.
    pub fn advance(&mut self, height: u64) -> bool {
        let before = self.faults();
        for (index, endpoint) in self.endpoints.iter().enumerate() {
            let is_due = self.rng.u32(..BLOCKS_PER_FAULT) == 0 || before[index] == Fault::None;
            if is_due && self.sound != Some(index) {
                endpoint.set(self.rng.choice(self.luck.faults(height)).unwrap());
            }
        }
        self.faults() != before
    }

    pub fn faults(&self) -> [Fault; 3] {
        self.endpoints.each_ref().map(Flaky::fault)
    }
}
