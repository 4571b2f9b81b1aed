//! A file that is a table or, as only JSON can be, a bare list.

use std::fmt;
use std::marker::PhantomData;
use std::path::Path;

use anyhow::Result;
use lookout_node::config::Document;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserialize, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};

/// An untagged enum would lose the cause and the line of every error within it.
pub enum ListOr<Item, Table> {
    List(Vec<Item>),
    Table(Table),
}

impl<Item: DeserializeOwned, Table: DeserializeOwned> ListOr<Item, Table> {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Document::load(path)?.parse_toml_or_json()?)
    }
}

impl<'de, Item: Deserialize<'de>, Table: Deserialize<'de>> Deserialize<'de>
    for ListOr<Item, Table>
{
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(ShapeVisitor(PhantomData))
    }
}

struct ShapeVisitor<Item, Table>(PhantomData<(Item, Table)>);

impl<'de, Item: Deserialize<'de>, Table: Deserialize<'de>> Visitor<'de>
    for ShapeVisitor<Item, Table>
{
    type Value = ListOr<Item, Table>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list or a table")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, input: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(input)).map(ListOr::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, input: A) -> Result<Self::Value, A::Error> {
        Table::deserialize(MapAccessDeserializer::new(input)).map(ListOr::Table)
    }
}
