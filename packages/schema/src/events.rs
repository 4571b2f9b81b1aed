//! A contract's events as a schema: one variant for each, whose fields are its attributes.

use cosmwasm_schema::schemars::schema::{RootSchema, Schema};
use cosmwasm_schema::schemars::{JsonSchema, schema_for};

const OWNERSHIP_PREFIX: &str = "lookout_owner_";

pub fn of<E: JsonSchema>() -> RootSchema {
    schema_for!(E)
}

/// For a contract that has an owner, and so emits the protocols' events about ownership too.
pub fn with_ownership<E: JsonSchema>() -> RootSchema {
    let (mut own, mut protocol) = (of::<E>(), of::<lookout_api::event::Event>());
    let shared = variants(&mut protocol).drain(..).filter(is_about_ownership);
    variants(&mut own).extend(shared);
    own.definitions
        .extend(protocol.definitions.remove_entry("Addr"));
    own
}

fn variants(events: &mut RootSchema) -> &mut Vec<Schema> {
    events.schema.subschemas().one_of.get_or_insert_default()
}

fn is_about_ownership(event: &Schema) -> bool {
    let mut event = event.clone().into_object();
    (event.object().required.iter()).any(|name| name.starts_with(OWNERSHIP_PREFIX))
}
