use serde_json::{Value, json};

use crate::SCHEMAS;

/// What is wrong with the descriptions of `schema`, which is at `path`, and of all that is in it.
fn flaws(path: &str, schema: &Value) -> Vec<String> {
    let own = flaw(path, schema).map(|flaw| format!("{path} {flaw}"));
    own.into_iter().chain(inner_flaws(path, schema)).collect()
}

fn flaw(path: &str, schema: &Value) -> Option<&'static str> {
    let name = path.rsplit('.').next().unwrap();
    match schema["description"].as_str() {
        None => Some("has no description"),
        Some(text) if letters(text) == letters(name) => Some("only repeats its name"),
        Some(text) if !text.ends_with('.') => Some("does not end in a full stop"),
        Some(text) if text.contains("[`") => Some("links to a Rust item"),
        Some(_) if schema["enum"].get(1).is_some() => Some("has values without descriptions"),
        Some(_) => None,
    }
}

fn inner_flaws(path: &str, schema: &Value) -> Vec<String> {
    let named = ["properties", "definitions"].map(|key| schema[key].as_object());
    let named = (named.into_iter().flatten().flatten())
        .flat_map(|(name, inner)| flaws(&format!("{path}.{name}"), inner));
    let variants = (schema["oneOf"].as_array().into_iter().flatten()).flat_map(|variant| {
        let value = variant["enum"][0].as_str();
        flaws(
            &value.map_or(path.into(), |it| format!("{path}.{it}")),
            variant,
        )
    });
    // These only spell out the type of a field, which has the description.
    let parts = ["allOf", "anyOf", "items"].map(|key| schema[key].as_array());
    let parts = (parts
        .into_iter()
        .flatten()
        .flatten()
        .chain(schema.get("items")))
    .flat_map(|part| inner_flaws(path, part));
    named.chain(variants).chain(parts).collect()
}

fn letters(text: &str) -> String {
    let text = text.strip_prefix("The ").unwrap_or(text).to_lowercase();
    text.replace(|it: char| !it.is_alphanumeric(), "")
}

#[test]
fn every_message_answer_event_type_field_and_value_has_a_description() {
    let mut found = Vec::new();
    for (contract, schema) in SCHEMAS.iter() {
        let responses = schema["responses"].as_object().unwrap();
        let roots = schema.as_object().unwrap().iter().chain(responses);
        for (name, root) in roots.filter(|(name, root)| root.is_object() && *name != "responses") {
            found.extend(flaws(&format!("{contract}:{name}"), root));
        }
    }
    assert!(
        found.is_empty(),
        "mend the doc comments:\n{}",
        found.join("\n")
    );
}

#[test]
fn a_missing_or_empty_description_is_found_at_any_depth() {
    let schema = json!({
        "description": "A message.",
        "oneOf": [{"description": "Pays.", "properties": {"pay": {
            "description": "Pays.",
            "properties": {
                "amount": {},
                "gas_limit": {"description": "The gas limit."},
                "to": {"description": "Who is paid.", "items": {"properties": {"share": {}}}},
            },
        }}}],
        "definitions": {"Kind": {"description": "How it is paid.", "enum": ["now", "later"]}},
    });
    let expected = [
        "msg.Kind has values without descriptions",
        "msg.pay.amount has no description",
        "msg.pay.gas_limit only repeats its name",
        "msg.pay.to.share has no description",
    ];
    assert_eq!(flaws("msg", &schema), expected);
}

#[test]
fn the_interfaces_of_subscribers_validators_and_verifiers_are_in_the_schemas() {
    let answer = |contract: &str, query| &SCHEMAS[contract]["responses"][query]["title"];
    assert!(SCHEMAS["guardian"]["execute"]["definitions"]["Notice"].is_object());
    assert_eq!(answer("stale-feed", "validate_alert"), "Verdict");
    assert_eq!(answer("stale-feed", "evidence"), "EvidenceResponse");
    assert_eq!(answer("state-validator", "nature"), "Nature");
    assert_eq!(
        answer("nitro-verifier", "verify_attestation"),
        "Attestation"
    );
    assert_eq!(answer("nitro-verifier", "assurance"), "AssuranceResponse");
}
