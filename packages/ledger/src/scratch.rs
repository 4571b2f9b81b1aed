//! Storage that a query may write to. The writes are forgotten with it.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use cosmwasm_std::{Order, Record, Storage};

pub struct Scratch<'a> {
    base: &'a dyn Storage,
    /// `None` marks a removal.
    writes: BTreeMap<Vec<u8>, Option<Vec<u8>>>,
}

impl<'a> Scratch<'a> {
    pub fn over(base: &'a dyn Storage) -> Self {
        Self {
            base,
            writes: BTreeMap::new(),
        }
    }
}

impl Storage for Scratch<'_> {
    fn get(&self, key: &[u8]) -> Option<Vec<u8>> {
        let written = self.writes.get(key).cloned();
        written.unwrap_or_else(|| self.base.get(key))
    }

    fn set(&mut self, key: &[u8], value: &[u8]) {
        self.writes.insert(key.to_vec(), Some(value.to_vec()));
    }

    fn remove(&mut self, key: &[u8]) {
        self.writes.insert(key.to_vec(), None);
    }

    fn range<'b>(
        &'b self,
        start: Option<&[u8]>,
        end: Option<&[u8]>,
        order: Order,
    ) -> Box<dyn Iterator<Item = Record> + 'b> {
        let in_range = |key: &[u8]| start.is_none_or(|s| s <= key) && end.is_none_or(|e| key < e);
        let mut written: Vec<Record> = (self.writes.iter())
            .filter(|(key, _)| in_range(key))
            .filter_map(|(key, value)| Some((key.clone(), value.clone()?)))
            .collect();
        let comes_first = match order {
            Order::Ascending => Ordering::Less,
            Order::Descending => {
                written.reverse();
                Ordering::Greater
            }
        };
        let mut written = written.into_iter().peekable();
        let mut untouched = (self.base.range(start, end, order))
            .filter(|(key, _)| !self.writes.contains_key(key))
            .peekable();
        Box::new(std::iter::from_fn(move || {
            let rival = untouched.peek();
            written
                .next_if(|(key, _)| rival.is_none_or(|(other, _)| key.cmp(other) == comes_first))
                .or_else(|| untouched.next())
        }))
    }
}
