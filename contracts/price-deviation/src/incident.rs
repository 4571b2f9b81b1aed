//! An incident's id, which spells out the feed update that was wrong.
//!
//! A feed keeps no history. Once it is corrected, the id is the only record of what it said.

use lookout_feeds::{Price, Reading};

const PREFIX: &str = "deviation:";

/// At most 121 characters: a time has 20, a mantissa 78 and an exponent 11.
pub fn id_of(update: Reading) -> String {
    let Price { mantissa, exponent } = update.price;
    format!("{PREFIX}{}:{mantissa}e{exponent}", update.updated_at)
}

pub fn update_of(id: &str) -> Option<Reading> {
    let (updated_at, price) = id.strip_prefix(PREFIX)?.split_once(':')?;
    let (mantissa, exponent) = price.split_once('e')?;
    Some(Reading {
        price: Price {
            mantissa: mantissa.parse().ok()?,
            exponent: exponent.parse().ok()?,
        },
        updated_at: updated_at.parse().ok()?,
    })
}
