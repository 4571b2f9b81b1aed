//! Asking an endpoint for its height: often if nothing else tells of new blocks, and seldom if it does.

use std::time::{Duration, Instant, SystemTime};

use super::sighting::age;
use super::{Board, Heads};

/// While a subscription keeps up, each endpoint is polled once in this many blocks.
const SLOW_BLOCKS: u32 = 10;

impl Heads {
    pub(super) fn keep_polling(&self, index: usize, pause: Duration) {
        let (mut last, mut height, mut is_timed) = (None::<Instant>, None, false);
        loop {
            let is_needed = self.rpc.endpoints()[index].is_needed();
            let (is_wanted, slow) = (self.board)
                .read(|board| (is_wanted(board, index), slow_pause(board, index, is_needed)));
            let since = last.map_or(Duration::MAX, |at| at.elapsed());
            if is_wanted || since >= slow {
                let before = std::mem::replace(&mut height, self.poll(index));
                let seen = SystemTime::now();
                last = Some(Instant::now());
                if let Some(new) = height.filter(|_| is_wanted && height != before) {
                    is_timed = is_timed || self.time_blocks(index, new);
                    // The block may have come at any time since the last poll.
                    let doubt = since.saturating_sub(pause).min(self.interval());
                    self.date(index, new, seen - doubt);
                }
            }
            let rest = match height {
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
        if let Some(time) = self.rpc.only(index).time_of_latest(height) {
            self.note(index, |sighting, _| {
                sighting.note_age(height, age(time, seen))
            });
        }
    }

    /// Returns whether the endpoint has had its say.
    fn time_blocks(&self, index: usize, height: u64) -> bool {
        let brief = self.rpc.only(index).briefly(self.rpc.config().timeout());
        let told = brief.block_interval(height);
        if let Ok(Some(interval)) = told {
            self.board.change(|board| {
                board.told_interval =
                    Some(board.told_interval.map_or(interval, |it| it.min(interval)));
            });
        }
        !matches!(told, Ok(None))
    }
}

fn is_wanted(board: &Board, index: usize) -> bool {
    match board.awaited {
        0 if board.idle_time() > board.interval() * 3 / 2 => true,
        0 => !board.sightings.iter().any(|each| board.is_pushing(each)),
        _ => !board.is_pushing(&board.sightings[index]),
    }
}

/// Another endpoint's subscription may only seem to keep up, so near a duty it is checked in every block.
fn slow_pause(board: &Board, index: usize, is_needed: bool) -> Duration {
    match is_needed && !board.sightings[index].is_subscribed() {
        true => board.interval(),
        false => board.interval() * SLOW_BLOCKS,
    }
}
