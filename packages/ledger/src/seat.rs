//! Seats, and sets of them at one bit each.

use serde::{Deserialize, Serialize};

/// A place in the roster. It is stored from 0 and shown from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seat(u16);

impl Seat {
    /// Every seat that can exist, in order.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..u16::MAX).map(Self)
    }

    /// The number that users see.
    pub fn number(self) -> u32 {
        u32::from(self.0).saturating_add(1)
    }

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn key(self) -> [u8; 2] {
        self.0.to_be_bytes()
    }

    fn byte_and_mask(self) -> (usize, u8) {
        (self.index() / 8, 1 << (self.0 % 8))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SeatSet(Vec<u8>);

impl SeatSet {
    pub fn contains(&self, seat: Seat) -> bool {
        let (byte, mask) = seat.byte_and_mask();
        self.0.get(byte).is_some_and(|bits| bits & mask != 0)
    }

    pub fn insert(&mut self, seat: Seat) {
        let (byte, mask) = seat.byte_and_mask();
        if let Some(bits) = self.0.get_mut(byte) {
            *bits |= mask;
        } else {
            self.0.resize(byte, 0);
            self.0.push(mask);
        }
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|bits| bits.count_ones()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.count() == 0
    }

    /// The seats in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Seat> {
        let seats = Seat::all().take(self.0.len().saturating_mul(8));
        seats.filter(|seat| self.contains(*seat))
    }

    /// The seats that are in this set and not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        self.iter().filter(|seat| !other.contains(*seat)).collect()
    }
}

impl Extend<Seat> for SeatSet {
    fn extend<I: IntoIterator<Item = Seat>>(&mut self, seats: I) {
        seats.into_iter().for_each(|seat| self.insert(seat));
    }
}

impl FromIterator<Seat> for SeatSet {
    fn from_iter<I: IntoIterator<Item = Seat>>(seats: I) -> Self {
        let mut set = Self::default();
        set.extend(seats);
        set
    }
}
