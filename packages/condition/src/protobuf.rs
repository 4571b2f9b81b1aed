//! Following field numbers into protobuf, without its schema.

use cosmwasm_std::to_hex;
use num_bigint::BigUint;
use prost::encoding::{WireType, decode_key, decode_varint};

use crate::{Encoding, Flaw};

/// The widest integer that is taken from bytes.
const MAX_INTEGER_BYTES: usize = 64;

#[derive(Clone, Copy)]
enum Field<'a> {
    Wide(u64),
    Narrow(u32),
    Bytes(&'a [u8]),
}

/// `None` if a field is absent. Protobuf leaves out one that is zero or empty.
pub fn follow(stored: &[u8], fields: &[u32], encoding: Encoding) -> Result<Option<String>, Flaw> {
    let mut field = Field::Bytes(stored);
    for &number in fields {
        let Field::Bytes(message) = field else {
            return Err(Flaw::NotProtobuf);
        };
        match find(message, number)? {
            Some(inner) => field = inner,
            None => return Ok(None),
        }
    }
    spell(field, encoding).map(Some)
}

/// The last of that number counts, as it does in protobuf.
fn find(mut message: &[u8], wanted: u32) -> Result<Option<Field<'_>>, Flaw> {
    let mut found = None;
    while !message.is_empty() {
        let (number, field) = take_field(&mut message).ok_or(Flaw::NotProtobuf)?;
        if number == wanted {
            found = Some(field);
        }
    }
    Ok(found)
}

fn take_field<'a>(message: &mut &'a [u8]) -> Option<(u32, Field<'a>)> {
    let (number, wire_type) = decode_key(message).ok()?;
    let field = match wire_type {
        WireType::Varint => Field::Wide(decode_varint(message).ok()?),
        WireType::SixtyFourBit => Field::Wide(u64::from_le_bytes(take_array(message)?)),
        WireType::ThirtyTwoBit => Field::Narrow(u32::from_le_bytes(take_array(message)?)),
        WireType::LengthDelimited => {
            let length = usize::try_from(decode_varint(message).ok()?).ok()?;
            Field::Bytes(message.split_off(..length)?)
        }
        WireType::StartGroup | WireType::EndGroup => return None,
    };
    Some((number, field))
}

fn take_array<const N: usize>(message: &mut &[u8]) -> Option<[u8; N]> {
    message.split_off(..N)?.try_into().ok()
}

fn spell(field: Field, encoding: Encoding) -> Result<String, Flaw> {
    Ok(match (field, encoding) {
        (Field::Wide(number), Encoding::Plain) => number.to_string(),
        (Field::Wide(number), Encoding::Signed) => number.cast_signed().to_string(),
        (Field::Narrow(number), Encoding::Plain) => number.to_string(),
        (Field::Narrow(number), Encoding::Signed) => number.cast_signed().to_string(),
        (Field::Bytes(bytes), Encoding::Plain) => {
            str::from_utf8(bytes).map_err(|_| Flaw::NotText)?.into()
        }
        (Field::Bytes(bytes), Encoding::Hex) => to_hex(bytes),
        (Field::Bytes(bytes), Encoding::BigEndian) if bytes.len() <= MAX_INTEGER_BYTES => {
            BigUint::from_bytes_be(bytes).to_string()
        }
        _ => return Err(Flaw::OtherEncoding),
    })
}
