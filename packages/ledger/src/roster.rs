//! Who is on duty in which round, and how many penalties each stake covers.
//!
//! The whole roster is one storage entry of about a byte per seat, so slashing everyone is one
//! write. A seat states the rounds of its duty, so joins and exits take effect with no message.

use cosmwasm_std::Storage;
use lookout_game::Round;

use crate::table::{Prefix, Table};
use crate::{Error, Result, Seat, SeatSet};

/// The round in which it was written, and the words of [`Duty::pack`] for each seat in turn.
const ROSTER: Table<(Round, Vec<u64>)> = Table::new(Prefix::Roster);

const JOINING: u64 = 0b01;
const ENDING: u64 = 0b10;
const FLAG_BITS: u32 = 2;

/// What the roster knows of a seat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Duty {
    /// How many whole penalties the holder has at stake.
    pub cover: u32,
    /// The first round on duty.
    pub from: Round,
    /// The first round off duty, once notice is given or the cover has run out.
    pub until: Option<Round>,
}

impl Duty {
    pub fn includes(self, round: Round) -> bool {
        self.from <= round && !self.is_over(round)
    }

    /// Whether the duty ended before `round`. From then on the seat is free for another node.
    pub fn is_over(self, round: Round) -> bool {
        self.until.is_some_and(|until| until <= round)
    }

    /// Whether the holder can be slashed in `round` or later. If not, it may withdraw.
    pub fn is_binding(self, round: Round) -> bool {
        self.cover > 0 && !self.is_over(round)
    }

    /// One word for the cover and two flags and, if the duty ends, one for the rounds until then.
    ///
    /// Rounds before `now` are settled, so it does not matter how long ago a duty began or ended;
    /// and none begins later than the next round.
    fn pack(self, now: Round, words: &mut Vec<u64>) {
        let joining = if self.from > now { JOINING } else { 0 };
        let ending = if self.until.is_some() { ENDING } else { 0 };
        words.push(u64::from(self.cover) << FLAG_BITS | joining | ending);
        words.extend(self.until.map(|until| until.0.saturating_sub(now.0)));
    }

    fn unpack(word: u64, more: &mut impl Iterator<Item = u64>, then: Round) -> Option<Self> {
        Some(Self {
            cover: (word >> FLAG_BITS).try_into().ok()?,
            from: then.plus(word & JOINING).ok()?,
            until: match word & ENDING {
                0 => None,
                _ => Some(then.plus(more.next()?).ok()?),
            },
        })
    }
}

pub struct Roster {
    duties: Vec<Duty>,
    changed: bool,
}

impl Roster {
    pub fn load(storage: &dyn Storage) -> Result<Self> {
        let (then, words) = ROSTER.get(storage, &[])?.unwrap_or_default();
        let mut duties = Vec::with_capacity(words.len());
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            let duty = Duty::unpack(word, &mut words, then);
            duties.push(duty.ok_or(Error::Corrupt("a seat does not decode"))?);
        }
        Ok(Self {
            duties,
            changed: false,
        })
    }

    /// Writes the roster if it changed. Every round before `now` must be settled.
    pub fn save(&self, storage: &mut dyn Storage, now: Round) -> Result<()> {
        if !self.changed {
            return Ok(());
        }
        let mut words = Vec::with_capacity(self.duties.len());
        self.duties
            .iter()
            .for_each(|duty| duty.pack(now, &mut words));
        ROSTER.set(storage, &[], &(now, words))
    }

    pub fn duty(&self, seat: Seat) -> Result<Duty> {
        let duty = self.duties.get(seat.index()).copied();
        duty.ok_or(Error::Corrupt("a seat is not in the roster"))
    }

    /// Replaces a seat's duty, or adds the seat that [`Self::free_seat`] found past the end.
    pub fn assign(&mut self, seat: Seat, duty: Duty) {
        self.changed = true;
        match self.duties.get_mut(seat.index()) {
            Some(existing) => *existing = duty,
            None => self.duties.push(duty),
        }
    }

    /// The lowest seat whose duty is over, or else a new one.
    pub fn free_seat(&self, now: Round, max_nodes: u32) -> Option<Seat> {
        let is_free = |seat: &Seat| (self.duties.get(seat.index())).is_none_or(|d| d.is_over(now));
        Seat::all()
            .take_while(|seat| seat.number() <= max_nodes)
            .find(is_free)
    }

    /// The seats on duty in `round`, which is unsettled or the current one.
    pub fn members(&self, round: Round) -> SeatSet {
        self.seats_where(|duty| duty.includes(round))
    }

    /// The seats with no end to their duty.
    pub fn staying(&self) -> SeatSet {
        self.seats_where(|duty| duty.until.is_none())
    }

    /// Takes one penalty for `round` from each of `seats`. A seat left with none is off duty from
    /// the next round.
    pub fn slash(&mut self, seats: &SeatSet, round: Round) -> Result<()> {
        let next = round.next()?;
        for seat in seats.iter() {
            let mut duty = self.duty(seat)?;
            let cover = duty.cover.checked_sub(1);
            duty.cover = cover.ok_or(Error::Corrupt("a member has no stake"))?;
            if duty.cover == 0 {
                duty.until = Some(next);
            }
            self.assign(seat, duty);
        }
        Ok(())
    }

    fn seats_where(&self, wanted: impl Fn(Duty) -> bool) -> SeatSet {
        let seats = self.duties.iter().zip(Seat::all());
        seats
            .filter(|(duty, _)| wanted(**duty))
            .map(|(_, seat)| seat)
            .collect()
    }
}
