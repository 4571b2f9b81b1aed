//! What speaks against a state validator.

use anyhow::{Result, bail};
use lookout_toolkit::conditions::{Finding, Outcome};

/// What speaks against a deployment, as sentences.
#[derive(Default)]
pub struct Verdict {
    /// These stop it.
    pub(super) faults: Vec<String>,
    /// These stop it unless it is forced.
    pub(super) objections: Vec<String>,
    pub warnings: Vec<String>,
}

impl Verdict {
    pub(super) fn weigh(&mut self, finding: &Finding) {
        let name = &finding.name;
        if finding.outcome == Outcome::True {
            (self.objections).push(format!("the condition `{name}` is true already."));
        }
        let problems = finding.problems.iter();
        (self.objections).extend(problems.map(|it| format!("in the condition `{name}`, {it}.")));
        if finding.outcome == Outcome::Unknown && finding.lacks_gateway {
            self.warnings.push(format!(
                "the condition `{name}` reads prices, which `deploy` has no gateway for, so it may be \
                 true already. Try it with `lookout condition eval`."
            ));
        }
    }

    pub fn require_no_refusal(&self) -> Result<()> {
        let remedy = (!self.objections.is_empty())
            .then(|| "Mend the conditions, or pass --force to deploy them as they are.".to_owned());
        let all = self.faults.iter().chain(&self.objections).chain(&remedy);
        match Vec::from_iter(all.map(String::as_str)).join("\n") {
            reasons if reasons.is_empty() => Ok(()),
            reasons => bail!("{reasons}"),
        }
    }
}
