//! RedStone readings. The header of block 1013 lies between the moments 1010 and 1020.

use lookout_api::validator::{Onset, Verdict};
use lookout_condition::{Comparison, Condition, Reading, Redstone, Source, Term, Test};
use lookout_redstone::testing::{TestKey, malleate, payload};

use super::scene::{Judged, OTHER, OWN, Scene, incident, second, watch, watched};

const CHEAP: u8 = 1;
/// The vault holds 99, and the condition is that the price is below that.
const LOW: u32 = 98;
const FAIR: u32 = 99;

/// Three of the signers 1 to 5 are needed, and their prices are out ten seconds after their date.
fn priced(id: &str) -> Scene {
    let mut watch = watch();
    let price = Reading::new("price", Source::Redstone { feed: "ETH".into() });
    let readings = vec![watch.conditions[0].readings[0].clone(), price];
    let test = Test::Compare {
        left: Term::Reading("price".into()),
        is: Comparison::Less,
        right: Term::Reading("held".into()),
    };
    watch
        .conditions
        .push(Condition::new("cheap", test, readings));
    let signers = (1..=5).map(|key| TestKey(key).signer().to_string());
    let mut redstone = Redstone::new(signers.collect(), 3);
    redstone.delay_seconds = 10;
    watch.redstone = Some(redstone);
    Scene::new(watched(id, watch))
}

fn package(key: u8, second: u64, price: u32) -> Vec<u8> {
    TestKey(key).package(second * 1000, &[("ETH", price.into())])
}

/// Each signer's low price at both moments.
fn low(keys: &[u8]) -> Vec<Vec<u8>> {
    let both = |&key: &u8| [1010, 1020].map(|second| package(key, second, LOW));
    keys.iter().flat_map(both).collect()
}

impl Scene {
    fn judge_prices(&self, packages: &[Vec<u8>]) -> Verdict {
        let mut breach = self.watched.breach(CHEAP, 1012);
        breach.prices = Some(payload(packages).into());
        self.judge(breach)
    }

    /// Beside the low prices of signers 1 and 2.
    fn judge_third(&self, packages: &[Vec<u8>]) -> Verdict {
        self.judge_prices(&[&low(&[1, 2]), packages].concat())
    }
}

const TWO_OF_THREE: &str =
    "holds for 2 trusted signers at both 1010000 and 1020000 ms, and it takes 3";

#[test]
fn the_onset_is_when_the_later_moments_prices_are_out_on_either_chain() {
    for id in [OWN, OTHER] {
        let mut scene = priced(id);
        let verdict = scene.at(1330).judge_prices(&low(&[1, 3, 5]));
        assert_eq!(verdict, incident("cheap:1000", Onset::Time(second(1030))));
        scene
            .at(1331)
            .judge_prices(&low(&[1, 3, 5]))
            .has_lapsed("counted until 1330");
    }
}

#[test]
fn after_a_halt_the_onset_follows_the_votes() {
    let scene = priced(OWN);
    let route = scene.route_to(&scene.voted(1013, |_| Some(second(1080))));
    let mut breach = scene.watched.breach_by(route, CHEAP, 1012);
    breach.prices = Some(payload(&low(&[1, 2, 3])).into());
    assert_eq!(
        scene.judge(breach),
        incident("cheap:1000", Onset::Time(second(1083)))
    );
}

#[test]
fn it_takes_the_threshold_of_signers_and_dissenters_do_not_matter() {
    let scene = priced(OWN);
    scene.judge_third(&[]).is_refused(TWO_OF_THREE);
    let dissent = vec![package(4, 1010, FAIR), package(4, 1020, FAIR)];
    scene.judge_third(&[dissent, low(&[5])].concat()).counts();
    let without_prices = scene.judge(scene.watched.breach(CHEAP, 1012));
    without_prices.is_refused("holds for 0 trusted signers");
}

#[test]
fn a_signer_must_show_it_at_both_moments() {
    let scene = priced(OWN);
    for third in [
        vec![package(3, 1010, LOW)],
        vec![package(3, 1020, LOW)],
        vec![package(3, 1010, LOW), package(3, 1020, FAIR)],
        vec![package(3, 1010, FAIR), package(3, 1020, LOW)],
        vec![package(3, 1010, LOW), package(4, 1020, LOW)],
    ] {
        scene.judge_third(&third).is_refused(TWO_OF_THREE);
    }
}

#[test]
fn a_repeated_malleated_or_untrusted_signer_adds_nothing() {
    let scene = priced(OWN);
    let malleated = low(&[2]).iter().map(|it| malleate(it)).collect();
    for third in [low(&[2]), malleated, low(&[6])] {
        scene.judge_third(&third).is_refused(TWO_OF_THREE);
    }
}

#[test]
fn packages_of_other_timestamps_or_feeds_add_nothing() {
    let scene = priced(OWN);
    for seconds in [[1000, 1010], [1020, 1030], [1011, 1020], [1010, 1019]] {
        let third = seconds.map(|second| package(3, second, LOW));
        scene.judge_third(&third).is_refused(TWO_OF_THREE);
    }
    let other = [1_010_000, 1_020_000].map(|ms| TestKey(3).package(ms, &[("BTC", LOW.into())]));
    scene.judge_third(&other).is_refused(TWO_OF_THREE);
}

#[test]
fn malformed_or_needless_prices_are_refused() {
    let scene = priced(OWN);
    for (condition, reason) in [(CHEAP, "the prices are malformed"), (0, "reads no price")] {
        let mut breach = scene.watched.breach(condition, 1012);
        breach.prices = Some(b"noise".into());
        scene.judge(breach).is_refused(reason);
    }
}
