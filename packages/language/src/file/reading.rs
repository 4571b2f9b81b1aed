//! The forms of `read.NAME`.

use lookout_condition::{Encoding, Invalid, Reading, Source, Step};
use toml::de::DeValue;

use super::{Field, key, path};
use crate::expression::{Declared, Type};
use crate::mistake::Result;
use crate::reason::Reason;

/// RedStone's signers give prices with this many.
const PRICE_DECIMALS: u32 = 8;

/// A form's other keys, and how it is read from its table.
type Form = (&'static [&'static str], fn(&Field) -> Result<Source>);

/// Each by the key that only it has.
const FORMS: [(&str, Form); 8] = [
    ("balance", (&["denom"], balance)),
    ("supply", (&[], supply)),
    ("item", (&["contract", "path"], item)),
    ("map", (&["contract", "key", "path"], entry)),
    ("code_id", (&[], code_id)),
    ("admin", (&[], admin)),
    ("store", (&["key", "fields", "encoding"], raw)),
    ("redstone", (&[], price)),
];
const SHARED_KEYS: [&str; 3] = ["decimals", "default", "type"];

const TYPES: [(&str, Type); 2] = [("number", Type::Number), ("text", Type::Text)];
const ENCODINGS: [(&str, Encoding); 4] = [
    ("plain", Encoding::Plain),
    ("signed", Encoding::Signed),
    ("big_endian", Encoding::BigEndian),
    ("hex", Encoding::Hex),
];

pub fn declare(table: &Field, has_signers: bool) -> Result<Declared> {
    let mut reading = Reading::new(table.name, source(table)?);
    let is_price = reading.feed().is_some();
    let usual = if is_price { PRICE_DECIMALS } else { 0 };
    reading.decimals = table.get("decimals").map_or(Ok(usual), |it| it.integer())?;
    reading.default = table.get("default").as_ref().map(default).transpose()?;
    reading.check().map_err(|flaw| match flaw {
        Invalid::ReadingName(_) => table.fault_in_name(flaw),
        Invalid::Empty(_) if table.has("supply") => table.part("supply").fault(flaw),
        _ => table.part(key_at_fault(&flaw)).fault(flaw),
    })?;
    if is_price && !has_signers {
        return Err(table.fault(Reason::NoSigners));
    }
    with_type(table, Declared::new(reading))
}

fn key_at_fault(flaw: &Invalid) -> &'static str {
    match flaw {
        Invalid::OutOfRange { what, .. } => match *what {
            "the number of steps" | "a text's length" => "path",
            "the number of fields" | "a field" => "fields",
            key => key,
        },
        Invalid::Empty(key) => key,
        Invalid::PriceIsNeverMissing => "default",
        Invalid::Redstone(_) => "redstone",
        _ => "key",
    }
}

fn with_type(table: &Field, mut declared: Declared) -> Result<Declared> {
    if let Some(field) = table.get("type") {
        let written = field.choice(&TYPES)?;
        if written == Type::Number && declared.fixed_type == Some(Type::Text) {
            return Err(field.fault(Reason::AlwaysText));
        }
        declared.fixed_type = Some(written);
    }
    if declared.fixed_type == Some(Type::Text) && declared.reading.decimals > 0 {
        return Err(table.part("decimals").fault(Reason::TextWithDecimals));
    }
    Ok(declared)
}

/// A TOML float is refused, as other tools that read or rewrite the file would round it.
fn default(field: &Field) -> Result<String> {
    match field.value.get_ref() {
        DeValue::String(_) => field.short_text(),
        DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
            .map(|number| number.to_string())
            .map_err(|_| field.fault(Reason::NotAnInteger("i128, or a string of digits"))),
        _ => Err(field.other_type("an integer, or a string such as \"1.5\"")),
    }
}

fn source(table: &Field) -> Result<Source> {
    let (name, (others, read)) = table.only(&FORMS).or_else(|fault| {
        // A misspelt key explains better than the lack of the right one.
        table.allow(&all_keys())?;
        Err(fault)
    })?;
    table.allow(&[&[name.name][..], others, &SHARED_KEYS].concat())?;
    read(table)
}

fn all_keys() -> Vec<&'static str> {
    let mut keys = Vec::from(SHARED_KEYS);
    for (name, (others, _)) in FORMS {
        keys.push(name);
        keys.extend(others);
    }
    keys.sort_unstable();
    keys.dedup();
    keys
}

fn balance(table: &Field) -> Result<Source> {
    Ok(Source::Balance {
        address: table.need("balance")?.address()?,
        denom: table.need("denom")?.short_text()?,
    })
}

fn supply(table: &Field) -> Result<Source> {
    let denom = table.need("supply")?.short_text()?;
    Ok(Source::Supply { denom })
}

fn item(table: &Field) -> Result<Source> {
    Ok(Source::Item {
        contract: table.need("contract")?.address()?,
        item: table.need("item")?.short_text()?,
        path: steps(table)?,
    })
}

fn entry(table: &Field) -> Result<Source> {
    Ok(Source::Entry {
        contract: table.need("contract")?.address()?,
        map: table.need("map")?.short_text()?,
        key: key::of_map(&table.need("key")?)?,
        path: steps(table)?,
    })
}

fn steps(table: &Field) -> Result<Vec<Step>> {
    (table.get("path").as_ref()).map_or(Ok(Vec::new()), path::steps)
}

fn code_id(table: &Field) -> Result<Source> {
    let contract = table.need("code_id")?.address()?;
    Ok(Source::CodeId { contract })
}

fn admin(table: &Field) -> Result<Source> {
    let contract = table.need("admin")?.address()?;
    Ok(Source::Admin { contract })
}

fn raw(table: &Field) -> Result<Source> {
    let fields = table.get("fields").map_or(vec![], |it| it.one_or_more());
    let encoding = table.get("encoding").map(|it| it.choice(&ENCODINGS));
    Ok(Source::Raw {
        store: table.need("store")?.short_text()?,
        key: key::of_store(&table.need("key")?)?.into(),
        fields: fields.iter().map(Field::integer).collect::<Result<_>>()?,
        encoding: encoding.transpose()?.unwrap_or_default(),
    })
}

fn price(table: &Field) -> Result<Source> {
    let feed = table.need("redstone")?.text()?.into();
    Ok(Source::Redstone { feed })
}
