//! Every message that a protocol contract takes.
//!
//! [`ExecuteMsg`] cannot gain a variant without breaking the programs that match on it, so later
//! messages join [`ProtocolMsg`]. In JSON and in the schema the two are one flat set of messages.

use std::fmt;

use cosmwasm_schema::schemars::r#gen::SchemaGenerator;
use cosmwasm_schema::schemars::schema::Schema;
use cosmwasm_schema::schemars::{self, JsonSchema};
use cosmwasm_schema::serde::de::value::{EnumAccessDeserializer, StrDeserializer};
use cosmwasm_schema::serde::de::{DeserializeSeed, EnumAccess, VariantAccess, Visitor};
use cosmwasm_schema::serde::{Deserialize, Deserializer, Serialize};

use crate::ExecuteMsg;

/// An [`ExecuteMsg`], or a message that contracts take from version 0.2.0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(crate = "cosmwasm_schema::serde", rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProtocolMsg {
    /// Does what `msg` does, but keeps the notices that it raises for `retry_notice`.
    WithoutNotices { msg: Box<ProtocolMsg> },
    #[serde(untagged)]
    Plain(ExecuteMsg),
}

impl ProtocolMsg {
    /// `msg`, in a form that no subscriber can make fail.
    pub fn without_notices(msg: impl Into<Self>) -> Self {
        let msg = Box::new(msg.into());
        Self::WithoutNotices { msg }
    }
}

impl From<ExecuteMsg> for ProtocolMsg {
    fn from(msg: ExecuteMsg) -> Self {
        Self::Plain(msg)
    }
}

/// The messages beyond [`ExecuteMsg`], as they are parsed and described.
#[derive(Deserialize, JsonSchema)]
#[serde(crate = "cosmwasm_schema::serde")]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
#[schemars(crate = "schemars")]
enum Later {
    /// Does what `msg` does, but keeps the notices that it raises for `retry_notice`, so that no
    /// subscriber can make it fail. Sent by whoever may send `msg`. Version 0.1.0 lacks it.
    WithoutNotices {
        /// Any other message, with the coins that it takes. A `retry_notice` here still calls the
        /// subscriber that it names.
        msg: Box<ProtocolMsg>,
    },
}

impl JsonSchema for ProtocolMsg {
    fn schema_name() -> String {
        ExecuteMsg::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut all = ExecuteMsg::json_schema(generator).into_object();
        let mut later = Later::json_schema(generator).into_object();
        let later = later.subschemas().one_of.take().unwrap_or_default();
        (all.subschemas().one_of.get_or_insert_default()).extend(later);
        all.into()
    }
}

/// The message's name picks the parser. An untagged enum would lose that parser's errors, and put a
/// second copy of it in the Wasm.
impl<'de> Deserialize<'de> for ProtocolMsg {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("ExecuteMsg", &[], ByName)
    }
}

struct ByName;

impl<'de> Visitor<'de> for ByName {
    type Value = ProtocolMsg;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("enum ExecuteMsg")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, message: A) -> Result<ProtocolMsg, A::Error> {
        let (name, body): (String, _) = message.variant()?;
        let message = EnumAccessDeserializer::new(Named { name: &name, body });
        match name.as_str() {
            "without_notices" => Later::deserialize(message)
                .map(|Later::WithoutNotices { msg }| ProtocolMsg::WithoutNotices { msg }),
            _ => ExecuteMsg::deserialize(message).map(ProtocolMsg::Plain),
        }
    }
}

/// A message whose name has been read, and whose body has not.
struct Named<'a, B> {
    name: &'a str,
    body: B,
}

impl<'de, B: VariantAccess<'de>> EnumAccess<'de> for Named<'_, B> {
    type Error = B::Error;
    type Variant = B;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, B), B::Error> {
        let name = seed.deserialize(StrDeserializer::new(self.name))?;
        Ok((name, self.body))
    }
}
