//! The descriptions that no doc comment of ours can give.

use cosmwasm_schema::schemars::schema::{RootSchema, Schema, SchemaObject};
use cosmwasm_schema::schemars::visit::{RemoveRefSiblings, Visitor};

use crate::foreign;

/// A description beside a `$ref` makes ts-codegen copy the type under a new name, so in a definition
/// the reference is wrapped. A message's own stays bare, or its client's method would lose its
/// arguments.
pub fn complete(root: &mut RootSchema) {
    for (name, definition) in &mut root.definitions {
        if let Schema::Object(definition) = definition {
            describe(name, definition);
            RemoveRefSiblings.visit_schema_object(definition);
        }
    }
    describe("", &mut root.schema);
}

/// `path` is a type's name, and then the keys that lead into its JSON.
fn describe(path: &str, schema: &mut SchemaObject) {
    if let Some(text) = foreign::description(path) {
        schema.metadata().description = Some(text.into());
    }
    for (path, field) in fields(path, schema) {
        describe(&path, field);
    }
    let choices = schema.subschemas.iter_mut();
    for variant in choices.flat_map(|choices| choices.one_of.iter_mut().flatten()) {
        if let Schema::Object(variant) = variant {
            describe_variant(path, variant);
        }
    }
}

/// A variant is an object with one key. A doc comment lands on the object and an editor shows the
/// key's, so both get the same words.
fn describe_variant(path: &str, variant: &mut SchemaObject) {
    let mut text = variant.metadata().description.take();
    for (path, body) in fields(path, variant) {
        body.metadata().description = text;
        describe(&path, body);
        text = body.metadata().description.clone();
    }
    variant.metadata().description = text;
}

fn fields<'a>(
    path: &'a str,
    schema: &'a mut SchemaObject,
) -> impl Iterator<Item = (String, &'a mut SchemaObject)> {
    let properties = schema.object.iter_mut().flat_map(|it| &mut it.properties);
    properties.filter_map(move |(key, field)| match field {
        Schema::Object(field) => Some((format!("{path}.{key}"), field)),
        Schema::Bool(_) => None,
    })
}
