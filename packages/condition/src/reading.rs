//! What a condition reads.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Uint64, Uint128};

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub struct Reading {
    /// What the condition calls it.
    pub name: String,
    pub source: Source,
    /// As a number, the value is divided by 10 to this power. At most 36.
    #[serde(default)]
    pub decimals: u32,
    /// Stands in for a value that is missing, before `decimals` is applied.
    pub default: Option<String>,
}

impl Reading {
    pub fn new(name: impl Into<String>, source: Source) -> Self {
        Self {
            name: name.into(),
            source,
            decimals: 0,
            default: None,
        }
    }

    /// The RedStone feed, if that is what it reads.
    pub fn feed(&self) -> Option<&str> {
        match &self.source {
            Source::Redstone { feed } => Some(feed),
            _ => None,
        }
    }
}

/// Addresses are the watched chain's, in bech32.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Source {
    /// An account's bank balance. An absent one is 0.
    Balance {
        address: String,
        denom: String,
    },
    /// A denomination's bank supply. An absent one is 0.
    Supply {
        denom: String,
    },
    /// A part of the JSON that a contract keeps in an `Item`.
    Item {
        contract: String,
        item: String,
        path: Vec<Step>,
    },
    /// A part of the JSON that a contract keeps in a `Map`. A key that is a tuple has several parts.
    Entry {
        contract: String,
        map: String,
        key: Vec<KeyPart>,
        path: Vec<Step>,
    },
    CodeId {
        contract: String,
    },
    /// A contract's migration admin. It is the empty text if there is none.
    Admin {
        contract: String,
    },
    /// Any entry of any store. `fields` are the protobuf field numbers that lead into its value.
    Raw {
        store: String,
        key: HexBinary,
        fields: Vec<u32>,
        #[serde(default)]
        encoding: Encoding,
    },
    /// A price that RedStone's signers give on both sides of the block's time.
    Redstone {
        feed: String,
    },
}

/// One step into JSON.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Step {
    /// Into an object.
    Key(String),
    /// Into an array, counting from 0.
    Index(u32),
}

/// A part of a map's key, which becomes bytes as it does in cw-storage-plus.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum KeyPart {
    /// A `String`, or an `Addr`.
    Text(String),
    Bytes(HexBinary),
    U8(u8),
    U16(u16),
    U32(u32),
    U64(Uint64),
    U128(Uint128),
}

/// How a raw value, or the protobuf field within it, becomes a reading.
#[cw_serde]
#[derive(Copy, Default, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// An integer field is unsigned, and bytes are UTF-8, such as the digits of an amount.
    #[default]
    Plain,
    /// An integer field is in two's complement, as protobuf's `int64` is.
    Signed,
    /// Bytes are an unsigned integer, with the most significant first.
    BigEndian,
    /// Bytes become lower-case hex.
    Hex,
}
