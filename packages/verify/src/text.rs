//! The report, for people.

use std::fmt;

use lookout_toolkit::terms::{count, row};
use lookout_toolkit::text::printable;

use crate::finding::{Finding, Promise, Severity};
use crate::report::{Listing, Report, Verdict};

const PROMISES: [Promise; 3] = [Promise::NoLoss, Promise::Alarm, Promise::Cost];

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        section(f, "It watches", &self.watches)?;
        section(f, "On an incident", &self.does)?;
        section(f, "For its nodes", &self.nodes)?;
        self.contracts.iter().try_for_each(|it| listing(f, it))?;
        for (promise, number) in PROMISES.into_iter().zip(1..) {
            writeln!(f, "Promise {number}: {promise}")?;
            findings(f, self.findings.iter().filter(|it| it.promise == promise))?;
        }
        section(f, "Not checked", &self.unchecked)?;
        section(f, "Remarks", &self.remarks)?;
        let (found, unchecked) = (self.findings.len() as u64, self.unchecked.len() as u64);
        let (found, unchecked) = (count(found, "finding"), count(unchecked, "thing"));
        match self.verdict {
            Verdict::Passed => writeln!(f, "Passed, with no finding."),
            Verdict::Incomplete => writeln!(f, "No finding, but {unchecked} could not be checked."),
            Verdict::Failed => writeln!(f, "{}\nFailed, with {found}.", gravity(&self.findings)),
        }
    }
}

/// So that a node can tell warnings about others' risks from a threat to its stake.
fn gravity(findings: &[Finding]) -> String {
    let grave = findings
        .iter()
        .filter(|it| it.severity != Severity::Warning);
    let costly = findings.iter().filter(|it| it.promise == Promise::NoLoss);
    format!(
        "Graver than a warning: {}. About a node's own stake or wages: {}.",
        grave.count(),
        costly.count()
    )
}

fn section(f: &mut fmt::Formatter<'_>, title: &str, lines: &[impl fmt::Display]) -> fmt::Result {
    if lines.is_empty() {
        return Ok(());
    }
    writeln!(f, "{title}")?;
    lines.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
    writeln!(f)
}

fn listing(f: &mut fmt::Formatter<'_>, listing: &Listing) -> fmt::Result {
    let part = &listing.part;
    let shown = |text: &Option<String>| printable(text.as_deref().unwrap_or("none"));
    writeln!(f, "The {} {}", listing.role, shown(&part.address))?;
    let Some(code_id) = part.code_id else {
        return writeln!(f, "  could not be read\n");
    };
    row(f, "migration admin", shown(&part.admin))?;
    row(f, "code id", code_id)?;
    (part.checksum.iter()).try_for_each(|checksum| row(f, "checksum", checksum))?;
    match listing.listed_as.as_deref() {
        None => Ok(()),
        Some([]) => row(f, "listed", "no"),
        Some(names) => row(
            f,
            "listed",
            printable(&format!("yes, as {}", names.join(", "))),
        ),
    }?;
    for past in &part.past_code {
        row(
            f,
            "earlier code",
            format_args!("{}, {}", past.code_id, past.checksum),
        )?;
    }
    if part.name.is_some() {
        let claim = format!("{} {}", shown(&part.name), shown(&part.version));
        row(f, "calls itself", claim)?;
    }
    writeln!(f)
}

fn findings<'a>(f: &mut fmt::Formatter<'_>, all: impl Iterator<Item = &'a Finding>) -> fmt::Result {
    let mut all = all.peekable();
    if all.peek().is_none() {
        writeln!(f, "  No finding.")?;
    }
    for it in all {
        writeln!(f, "  {} {}: {}", it.severity, it.code, it.message)?;
        writeln!(f, "    {}", it.remedy)?;
    }
    writeln!(f)
}
