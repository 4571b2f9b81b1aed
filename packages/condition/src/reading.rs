//! What a condition reads.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Uint64, Uint128};

/// A value that a condition takes from the watched chain's state, or from RedStone.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub struct Reading {
    /// What `alert_if` calls it: 1 to 32 letters, digits and `_`, with no digit first. It cannot be
    /// `abs`, `and`, `missing`, `not`, `or` or `time`.
    pub name: String,
    /// Where the value is kept.
    pub source: Source,
    /// As a number, the value is divided by 10 to this power. At most 36. It defaults to 0 here,
    /// though RedStone's prices usually have 8.
    #[serde(default)]
    pub decimals: u32,
    /// Stands in for a value that is missing, before `decimals` is applied. With `null`, a
    /// comparison of a missing value is unknown. A RedStone price takes none.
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

/// Where a reading comes from. Addresses are the watched chain's, in bech32. A text may have 256
/// bytes, and the whole key in the store 512.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Source {
    /// An account's bank balance. An absent one is 0.
    Balance {
        /// The account or contract that holds the coins.
        address: String,
        /// The bank's name for the coins. The reading is in their base unit.
        denom: String,
    },
    /// A denomination's bank supply. An absent one is 0.
    Supply {
        /// The bank's name for the coins. The reading is in their base unit.
        denom: String,
    },
    /// A part of the JSON that a contract keeps in an `Item`.
    Item {
        /// The address of the contract whose storage is read.
        contract: String,
        /// The storage key that the contract gave `Item::new`, such as `token_info`.
        item: String,
        /// Up to 8 steps into the stored JSON. With none, the reading is the whole value. A `null`,
        /// or a path that leads nowhere, is a missing value.
        path: Vec<Step>,
    },
    /// A part of the JSON that a contract keeps in a `Map`. A key that is a tuple has several parts.
    Entry {
        /// The address of the contract whose storage is read.
        contract: String,
        /// The namespace that the contract gave `Map::new`, such as `balance`.
        map: String,
        /// The parts of the entry's key, in order. At least one.
        key: Vec<KeyPart>,
        /// Up to 8 steps into the stored JSON. With none, the reading is the whole value. A `null`,
        /// or a path that leads nowhere, is a missing value.
        path: Vec<Step>,
    },
    /// The id of the code that a contract runs, which changes when it is migrated to other code.
    CodeId {
        /// The address of the contract whose code is watched.
        contract: String,
    },
    /// A contract's migration admin. It is the empty text if there is none.
    Admin {
        /// The address of the contract whose admin is watched.
        contract: String,
    },
    /// Any entry of any store, such as a module's.
    Raw {
        /// The store's name in the chain's state, such as `bank` or `oracle`.
        store: String,
        /// The entry's whole key in that store: 1 to 512 bytes.
        key: HexBinary,
        /// Up to 8 protobuf field numbers that lead into the value. With none, the reading is the
        /// whole value. Protobuf leaves out a field that is zero or empty, so give such a reading a
        /// `default`.
        fields: Vec<u32>,
        /// How the bytes or the integer found there are read. Defaults to `plain`.
        #[serde(default)]
        encoding: Encoding,
    },
    /// A price that RedStone's signers give on both sides of the block's time.
    Redstone {
        /// RedStone's id for the price, such as `ETH`. Case matters.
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
    /// Goes to an object's member of this name.
    Key(String),
    /// Goes to an array's element at this place, counting from 0.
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
    /// Raw bytes, for a `Vec<u8>` or a `&[u8]`.
    Bytes(HexBinary),
    /// A number that becomes one byte.
    U8(u8),
    /// A number that becomes 2 big-endian bytes.
    U16(u16),
    /// A number that becomes 4 big-endian bytes.
    U32(u32),
    /// A number, in a string, that becomes 8 big-endian bytes.
    U64(Uint64),
    /// A number, in a string, that becomes 16 big-endian bytes.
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
