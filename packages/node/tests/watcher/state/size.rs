//! The estimate of how large evidence is, against real evidence.

use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, Redstone};
use lookout_light::mock::{MockChain, Powers};
use lookout_light::{Hop, Preference};
use lookout_node::facts::{Archives, Turnout, evidence_bytes};
use lookout_redstone::testing::{TestKey, payload};
use lookout_state_validator::evidence::{Evidence, Route};
use lookout_tests::{Watch, Watched};

use super::past::{Endpoint, Past};
use super::prices::under_the_price;
use super::scene::{floor, sound_stores};

/// As long to write as a real chain's.
const HEIGHT: u64 = 150_000_000;
const TIME: Timestamp = Timestamp::from_nanos(1_800_000_000_987_654_321);

fn chain(powers: &Powers) -> MockChain {
    let mut chain = MockChain::new("injective-888");
    chain.change_validators(0, powers.clone());
    chain.deepen(20);
    chain.record(HEIGHT, TIME, sound_stores());
    chain
}

/// The weakest validators that have over two thirds of the power, which is listed strongest first.
fn weakest(powers: &Powers) -> Vec<u8> {
    let sum = |powers: &[(u8, u32)]| powers.iter().map(|it| u64::from(it.1)).sum::<u64>();
    let is_enough = |from: &usize| 3 * sum(&powers[*from..]) > 2 * sum(powers);
    let from = (0..powers.len()).rfind(is_enough).unwrap();
    powers[from..].iter().map(|(number, _)| *number).collect()
}

/// From the checkpoint to a later header, for which `voters` voted within two seconds.
fn real_bytes(condition: &Condition, powers: &Powers, voters: &[u8]) -> usize {
    let watched = Watched::new(chain(powers), Watch::new(vec![condition.clone()]));
    let (from, header) = (watched.trusted(HEIGHT), watched.chain.header(HEIGHT + 10));
    let vote = |number| {
        let time = TIME.plus_nanos(900_000_000 + 7_000_001 * u64::from(number));
        voters.contains(&number).then_some(time)
    };
    let block = watched.chain.sign(header.unwrap(), vote).unwrap();
    let hop = Hop::pack(&block.thin(&from, Preference::Fewest).unwrap(), &from).unwrap();
    let mut breach = watched.breach_by(Route::new(0, vec![hop]), 0, HEIGHT + 9);
    // Three signers, at each of two timestamps.
    let package = TestKey(1).package(0, &[("ETH", 1u8.into())]);
    breach.prices = (condition.reads_prices()).then(|| payload(&vec![package; 6]).into());
    Evidence::Breach(breach).encode().len()
}

fn estimate(condition: &Condition, powers: &Powers, turnout: Turnout) -> usize {
    let archives = Archives::new(Endpoint::new(Past::new(chain(powers), sound_stores())));
    let sealed = archives
        .read(std::slice::from_ref(condition), HEIGHT)
        .unwrap();
    let signers = (1..=5).map(|key| TestKey(key).signer().to_string());
    let oracle = Redstone::new(signers.collect(), 3).check().unwrap();
    let validators = chain(powers).validators(HEIGHT);
    evidence_bytes((condition, Some(&oracle)), &sealed, &validators, turnout)
}

#[test]
fn the_estimate_is_never_below_real_evidence_and_at_most_a_fifth_above() {
    let equal = |count: u8| Powers::from_iter((1..=count).map(|it| (it, 10)));
    let skewed =
        |count: u8| Powers::from_iter((1..=count).map(|it| (it, u32::MAX / u32::from(it))));
    for powers in [equal(4), skewed(4), equal(150), skewed(150)] {
        let all = Vec::from_iter(powers.iter().map(|(number, _)| *number));
        for (turnout, voters) in [(Turnout::Full, all), (Turnout::Least, weakest(&powers))] {
            for condition in [floor("a"), under_the_price()] {
                let real = real_bytes(&condition, &powers, &voters);
                let estimate = estimate(&condition, &powers, turnout);
                let case = format!("{} of {} vote", voters.len(), powers.len());
                assert!(
                    (real..=real * 6 / 5).contains(&estimate),
                    "{case}: {estimate} for {real}"
                );
            }
        }
    }
}
