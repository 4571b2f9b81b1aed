//! Asking an endpoint for its height: often if nothing else tells of new blocks, and seldom if it does.

use std::time::{Duration, Instant, SystemTime};

use super::sighting::age;
use super::{Board, Heads};

/// While a subscription keeps up, each endpoint is polled once in this many blocks.
const SLOW_BLOCKS: u32 = 10;
/// How often the time between blocks is measured again.
const INTERVAL_BLOCKS: u64 = 100;

impl Heads {
    pub(super) fn keep_polling(&self, index: usize, pause: Duration) {
        let (mut last, mut timed_at) = (None::<Instant>, None::<u64>);
        let mut previous = None;
        loop {
            let (is_wanted, interval) =
                (self.board).read(|board| (is_wanted(board, index), board.interval()));
            let since = last.map_or(Duration::MAX, |at| at.elapsed());
            if is_wanted || since >= interval * SLOW_BLOCKS {
                let (height, seen) = (self.poll(index), SystemTime::now());
                last = Some(Instant::now());
                if let Some(height) = height.filter(|height| previous != Some(*height)) {
                    self.time_blocks(index, height, &mut timed_at);
                    // The block may have come at any time since the last poll.
                    let earliest = seen - since.saturating_sub(pause).min(self.interval());
                    if is_wanted {
                        self.date(index, height, earliest);
                    }
                }
                previous = height;
            }
            let rest = match previous {
                Some(_) => pause,
                None => self.rpc.endpoints()[index].rest().max(pause),
            };
            if !self.sleep(rest) {
                return;
            }
        }
    }

    fn poll(&self, index: usize) -> Option<u64> {
        let one = self.rpc.only(index);
        let height = one.height().inspect_err(|error| one.blame(error)).ok();
        self.note(index, |sighting, served| sighting.note_poll(height, served));
        height
    }

    fn date(&self, index: usize, height: u64, seen: SystemTime) {
        if (self.board).read(|board| board.sightings[index].is_dated(height)) {
            return;
        }
        if let Ok([time, ..]) = self.rpc.only(index).block_times(height, height).as_deref() {
            self.note(index, |sighting, _| {
                sighting.note_age(height, age(*time, seen))
            });
        }
    }

    /// Any endpoint may give the first figure, and the leading one keeps it up to date.
    fn time_blocks(&self, index: usize, height: u64, timed_at: &mut Option<u64>) {
        let is_known = self.board.read(|board| board.measured_interval.is_some());
        let is_due = timed_at.is_none_or(|at| at.abs_diff(height) >= INTERVAL_BLOCKS);
        if is_known && !(is_due && index == self.rpc.lead_index()) {
            return;
        }
        if let Ok(Some(interval)) = self.rpc.only(index).block_interval(height) {
            (self.board).change(|board| board.measured_interval = Some(interval));
        }
        *timed_at = Some(height);
    }
}

fn is_wanted(board: &Board, index: usize) -> bool {
    match board.awaited {
        0 => !board.sightings.iter().any(|each| board.is_pushing(each)),
        _ => !board.is_pushing(&board.sightings[index]),
    }
}
