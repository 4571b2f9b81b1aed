//! Keys of maps and of stores.

use lookout_condition::KeyPart;
use sha3::{Digest, Keccak256};
use toml::de::DeValue;

use super::Field;
use crate::mistake::Result;

type Read = fn(&Field) -> Result<KeyPart>;

const TEXT: Read = |it| Ok(KeyPart::Text(it.text()?.into()));
const HEX: Read = |it| it.hex().map(bytes);
const U64: Read = |it| Ok(KeyPart::U64(it.integer::<u64>()?.into()));

const PARTS: [(&str, Read); 9] = [
    ("text", TEXT),
    ("hex", HEX),
    ("raw_address", |it| it.raw_address().map(bytes)),
    ("keccak256", |it| {
        Ok(bytes(Keccak256::digest(it.text()?).to_vec()))
    }),
    ("u8", |it| it.integer().map(KeyPart::U8)),
    ("u16", |it| it.integer().map(KeyPart::U16)),
    ("u32", |it| it.integer().map(KeyPart::U32)),
    ("u64", U64),
    ("u128", |it| Ok(KeyPart::U128(it.integer::<u128>()?.into()))),
];

fn bytes(bytes: Vec<u8>) -> KeyPart {
    KeyPart::Bytes(bytes.into())
}

/// A string is a text, and an array is a tuple.
pub fn of_map(field: &Field) -> Result<Vec<KeyPart>> {
    parts(field, TEXT)
}

/// A string is hex, and the parts of an array are joined with nothing between them.
pub fn of_store(field: &Field) -> Result<Vec<u8>> {
    // `key = 12` is far more likely meant as the byte 0x12 than as eight bytes.
    if field.value.get_ref().is_integer() {
        return Err(field.other_type("hex in quotes, or an array of parts"));
    }
    Ok(Vec::from_iter(
        parts(field, HEX)?.iter().flat_map(KeyPart::to_bytes),
    ))
}

fn parts(field: &Field, string: Read) -> Result<Vec<KeyPart>> {
    let part = |field: &Field| match field.value.get_ref() {
        DeValue::String(_) => string(field),
        DeValue::Integer(_) => U64(field),
        DeValue::Table(_) => {
            field.allow(&PARTS.map(|(name, _)| name))?;
            field.only(&PARTS).and_then(|(value, read)| read(&value))
        }
        _ => Err(field.other_type("a string, an integer or a table such as { u32 = 5 }")),
    };
    field.one_or_more().iter().map(part).collect()
}
