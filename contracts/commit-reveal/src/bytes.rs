//! Fields of a fixed length.

use cosmwasm_std::HexBinary;
use lookout_ledger::{Error, Result};

pub fn exactly<const N: usize>(field: &'static str, bytes: &HexBinary) -> Result<[u8; N]> {
    let wrong_length = |_| Error::WrongLength {
        field,
        expected: N,
        actual: bytes.len(),
    };
    bytes.as_slice().try_into().map_err(wrong_length)
}
