//! The `[[conditions]]` and `[redstone]` tables.

mod field;
mod key;
mod offset;
mod path;
mod reading;

use lookout_condition::limits::{MAX_CONDITIONS, MAX_READINGS};
use lookout_condition::{Condition, Invalid, Redstone};
use lookout_redstone::Signer;
use toml::Spanned;
use toml::de::DeValue;

use crate::mistake::{Fault, Result};
use crate::reason::Reason;
use crate::{Compiled, expression};
use field::Field;

pub fn compile(text: &str) -> Result<Compiled> {
    let document = parse(text)?;
    let root = Field::root(text, &document);
    let tables = root.get("conditions");
    let tables = tables.ok_or_else(|| Fault::new(0, Reason::NoConditions))?;
    let redstone = root.get("redstone").as_ref().map(redstone).transpose()?;
    let items = tables.array("[[conditions]], in double brackets")?;
    tables.count(&items, "the number of conditions", 1, MAX_CONDITIONS)?;
    let mut conditions = Vec::new();
    for table in &items {
        conditions.push(condition(table, &conditions, redstone.is_some())?);
    }
    Ok(Compiled {
        conditions,
        redstone,
    })
}

fn parse(text: &str) -> Result<Spanned<DeValue<'_>>> {
    lookout_toml::parse(text).map_err(|flaw| {
        let at = flaw.span.map_or(text.len(), |span| span.start);
        Fault::new(at, Reason::Toml(flaw.message))
    })
}

fn condition(table: &Field, earlier: &[Condition], has_signers: bool) -> Result<Condition> {
    table.allow(&["name", "alert_if", "read"])?;
    let (name, alert_if) = (table.need("name")?, table.need("alert_if")?);
    let (given, read) = (name.text()?, table.need("read")?);
    if earlier.iter().any(|it| it.name == given) {
        return Err(name.fault(Invalid::Repeated("condition", given.into())));
    }
    let entries = read.entries()?;
    read.count(&entries, "the number of readings", 1, MAX_READINGS)?;
    let declare = |entry| reading::declare(entry, has_signers);
    let declared = entries.iter().map(declare).collect::<Result<Vec<_>>>()?;
    let test = expression::compile(alert_if.text()?, &declared);
    let test = test.map_err(|fault| alert_if.within(fault))?;
    let readings = declared.into_iter().map(|it| it.reading).collect();
    let condition = Condition::new(given, test, readings);
    condition.check().map_err(|flaw| match &flaw {
        Invalid::ConditionName(_) | Invalid::Reserved => name.fault(flaw),
        Invalid::Unused(unused) => read.part(unused).fault_in_name(flaw),
        _ => table.fault(flaw),
    })?;
    Ok(condition)
}

fn redstone(table: &Field) -> Result<Redstone> {
    // First, as serde and the check would repeat a private key that is given for an address.
    check_signers(&table.need("signers")?)?;
    let redstone: Redstone = table.deserialize().map_err(|flaw| {
        let at = flaw.span.unwrap_or(table.value.span()).start;
        table.fault_at(at, Reason::RedstoneTable(flaw.message))
    })?;
    redstone.check().map_err(|flaw| match flaw {
        Invalid::OutOfRange { what, .. } if table.has(what) => table.part(what).fault(flaw),
        _ => table.part("signers").fault(flaw),
    })?;
    Ok(redstone)
}

fn check_signers(signers: &Field) -> Result<()> {
    for signer in signers.array("an array of addresses")? {
        (signer.text()?.parse::<Signer>()).map_err(|_| signer.fault(Reason::NotASigner))?;
    }
    Ok(())
}
