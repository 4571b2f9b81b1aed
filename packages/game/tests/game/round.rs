use std::num::NonZeroU64;

use lookout_game::{Clock, Round, Window};

const CLOCK: Clock = Clock {
    start_height: 100,
    period: NonZeroU64::new(10).unwrap(),
};

#[test]
fn rounds_and_penalties_print_as_their_numbers() {
    assert_eq!(Round(7).to_string(), "7");
    assert_eq!(crate::terms(100, 0).penalty.to_string(), "100");
}

#[test]
fn a_round_runs_from_its_first_block_to_the_one_before_the_next() {
    let rounds = [99, 100, 109, 110].map(|height| CLOCK.round_at(height).map(|round| round.0));
    assert_eq!(rounds, [None, Some(0), Some(0), Some(1)]);
    assert_eq!(
        CLOCK.span(Round(3)),
        Ok(Window {
            start: 130,
            end: 140
        })
    );
}

#[test]
fn a_round_has_opened_at_its_first_block() {
    let upcoming = [0, 99, 100, 109, 110].map(|height| CLOCK.upcoming(height).unwrap().0);
    assert_eq!(upcoming, [0, 0, 1, 1, 2]);
}

#[test]
fn windows_are_half_open() {
    let window = Window::new(120, 4).unwrap();
    let heights = [119, 120, 123, 124];
    assert_eq!(
        heights.map(|h| window.contains(h)),
        [false, true, true, false]
    );
    assert_eq!(
        heights.map(|h| window.is_over(h)),
        [false, false, false, true]
    );
    assert_eq!(window.to_string(), "from height 120 to 123");
}

#[test]
fn slots_follow_each_other_without_a_gap() {
    assert_eq!(
        CLOCK.slot(Round(2), 0, 3),
        Ok(Window {
            start: 120,
            end: 123
        })
    );
    assert_eq!(
        CLOCK.slot(Round(2), 2, 3),
        Ok(Window {
            start: 126,
            end: 129
        })
    );
}

#[test]
fn a_height_or_round_that_does_not_fit_is_an_error() {
    assert!(CLOCK.start_of(Round(u64::MAX / 10)).is_err());
    assert!(CLOCK.start_of(Round(u64::MAX)).is_err());
    assert!(Window::new(u64::MAX, 1).is_err());
    assert!(Round(u64::MAX).next().is_err());
}
