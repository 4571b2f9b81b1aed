use cosmwasm_std::Timestamp;
use lookout_condition::Truth::{False, True, Unknown};
use lookout_condition::{Assessment, Condition, Oracle, Quotes, Redstone, Test};
use lookout_redstone::Signer;
use lookout_redstone::testing::{TestKey, payload};

use crate::{TIME, above, item, price, state};

const BEFORE: u64 = 1_230_000;
const AFTER: u64 = 1_240_000;

/// A signer, a moment and a price.
type Quote = (u8, u64, u32);

/// Two of the signers 1, 2 and 3.
fn oracle() -> Oracle {
    let signers = [1, 2, 3].map(|n| Signer([n; 20]).to_string());
    Redstone::new(signers.into(), 2).check().unwrap()
}

/// The item `a` is absent.
fn assess(test: Test, given: &[Quote]) -> Assessment {
    let mut quotes = Quotes::default();
    for &(signer, moment, price) in given {
        let payload = payload(&[TestKey(1).package(moment, &[("ETH", price.into())])]);
        let packages = lookout_redstone::parse(&payload).unwrap();
        quotes.add(Signer([signer; 20]), &packages[0]);
    }
    let condition = Condition::new("c", test, vec![price("ETH"), item("a")]);
    condition.assess(&state(&[("a", None)]), Some((&oracle(), &quotes)))
}

fn above_100(given: &[[Quote; 2]]) -> Assessment {
    assess(above("ETH", 100), given.as_flattened())
}

fn both(signer: u8, before: u32, after: u32) -> [Quote; 2] {
    [(signer, BEFORE, before), (signer, AFTER, after)]
}

#[test]
fn the_blocks_time_fixes_two_moments() {
    assert_eq!(oracle().moments(TIME), [BEFORE, AFTER]);
    assert_eq!(
        oracle().moments(Timestamp::from_seconds(1_230)),
        [BEFORE, AFTER]
    );
    assert_eq!(oracle().published_by(TIME), Timestamp::from_seconds(1_270));
}

#[test]
fn a_threshold_of_signers_makes_it_true_whatever_the_others_say() {
    let assessment = above_100(&[both(1, 101, 101), both(2, 5, 5), both(3, 200, 300)]);
    assert_eq!(assessment.truth, True);
    assert_eq!(assessment.witnesses, [Signer([1; 20]), Signer([3; 20])]);
}

#[test]
fn it_must_hold_at_both_moments_for_the_same_signers() {
    let given = [both(1, 101, 101), both(2, 101, 100), both(3, 100, 101)];
    assert_eq!(above_100(&given).truth, False);
}

#[test]
fn no_other_quote_makes_up_the_threshold() {
    let repeated = both(1, 102, 102);
    let untrusted = both(4, 101, 101);
    let late = [(2, BEFORE, 101), (2, AFTER + 10_000, 101)];
    for second in [repeated, untrusted, late, both(2, 101, 0)] {
        let assessment = above_100(&[both(1, 101, 101), second]);
        assert_eq!((assessment.truth, assessment.problems), (Unknown, vec![]));
    }
}

#[test]
fn what_the_state_alone_decides_needs_no_witness() {
    let assessment = assess(
        Test::Any(vec![above("ETH", 100), Test::Missing("a".into())]),
        &[],
    );
    assert_eq!((assessment.truth, assessment.witnesses), (True, vec![]));
}

#[test]
fn a_missing_value_that_is_allowed_for_is_no_problem_once_prices_decide() {
    let present = Test::Not(Test::Missing("a".into()).into());
    let test = Test::Any(vec![
        above("ETH", 100),
        Test::All(vec![present, above("a", 0)]),
    ]);
    let assessment = assess(test, [both(1, 5, 5), both(2, 5, 5)].as_flattened());
    assert_eq!((assessment.truth, assessment.problems), (False, vec![]));
}
