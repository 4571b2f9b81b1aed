//! Who holds which slot of a sequential round.
//!
//! An order lists the round's members, numbered from 0, by slot: `order[0]` goes first.

use crate::Round;

/// Steps `order` to its lexicographic successor; the last order wraps to the first.
///
/// The paper's `next_perm` (appendix "Deterministic Node Sequencing").
pub fn next_perm<T: Ord>(order: &mut [T]) {
    // The pivot is the last element that is smaller than its successor. All after it descend.
    let pivot = order
        .windows(2)
        .rposition(|pair| pair.first() < pair.last());
    let split = pivot.and_then(|at| order.get_mut(at..)?.split_first_mut());
    let Some((pivot, tail)) = split else {
        return order.reverse();
    };
    if let Some(successor) = tail.iter_mut().rfind(|other| **other > *pivot) {
        std::mem::swap(pivot, successor);
    }
    tail.reverse();
}

/// The order that `round` applications of [`next_perm`] make of the identity, in O(n) steps.
///
/// The round number, written in the factorial base, says for each slot which of the members not yet
/// placed goes there. Digits beyond the nth are dropped, which is the wrap after n! rounds.
pub fn lexicographic(members: usize, round: Round) -> Vec<usize> {
    let mut order: Vec<usize> = (0..members).collect();
    let mut rank = round.0;
    let mut digits = Vec::new();
    for (slot, base) in (0..members).rev().zip(1u64..) {
        if rank == 0 {
            break;
        }
        let (rest, digit) = div_rem(rank, base);
        digits.push((slot, digit));
        rank = rest;
    }
    for (slot, digit) in digits.into_iter().rev() {
        // A digit is below its base, the number of members from its slot on, so the range exists.
        if let Some(skipped) = order
            .get_mut(slot..)
            .and_then(|rest| rest.get_mut(..=digit))
        {
            skipped.rotate_right(1);
        }
    }
    order
}

/// Round r starts at member r mod n, so everyone holds every slot equally often.
pub fn rotating(members: usize, round: Round) -> Vec<usize> {
    let (_, first) = div_rem(round.0, members as u64);
    (first..members).chain(0..first).collect()
}

/// The Fisher-Yates shuffle of the paper's appendix "Random Node Sequencing". Given uniform words,
/// every order is equally likely.
pub fn shuffled(members: usize, mut next_word: impl FnMut() -> u32) -> Vec<usize> {
    let mut order: Vec<usize> = (0..members).collect();
    for slot in (1..members).rev() {
        let choices = (slot as u64).saturating_add(1);
        // The words of the last, incomplete run of `choices` would favour low picks.
        let (whole_runs, _) = div_rem(1 << 32, choices);
        let mut draws = std::iter::repeat_with(|| div_rem(next_word().into(), choices));
        if let Some((_, pick)) = draws.find(|&(run, _)| run < whole_runs) {
            order.swap(slot, pick);
        }
    }
    order
}

/// Quotient and remainder, both 0 for no members. `count` came from a `usize`, so the remainder
/// fits one.
fn div_rem(value: u64, count: u64) -> (u64, usize) {
    let remainder = value.checked_rem(count).and_then(|r| r.try_into().ok());
    (
        value.checked_div(count).unwrap_or(0),
        remainder.unwrap_or(0),
    )
}
