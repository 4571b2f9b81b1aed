//! What a source outside the chain says, and what several of its gateways say together.

use cosmwasm_std::Binary;

use super::Samples;

#[derive(Clone, PartialEq)]
pub(super) struct Answer {
    /// `None` without a problem means that all is well.
    pub evidence: Option<Binary>,
    pub outcome: Result<(), String>,
}

impl From<Result<Option<Binary>, String>> for Answer {
    fn from(result: Result<Option<Binary>, String>) -> Self {
        match result {
            Ok(evidence) => Self {
                evidence,
                outcome: Ok(()),
            },
            Err(problem) => Self {
                evidence: None,
                outcome: Err(problem),
            },
        }
    }
}

/// All the evidence. The source works if any part of it does, and has failed once all have.
pub(super) fn merge(mut parts: Vec<Samples>) -> Samples {
    let works = |part: &Samples| part.last == Some(Ok(()));
    // The last sample is taken for the latest, so it should not be a stale one.
    parts.sort_by_key(works);
    let problems = parts.iter().map(|part| part.last.clone()?.err());
    let last = match parts.iter().any(works) {
        true => Some(Ok(())),
        false => (problems.collect::<Option<Vec<_>>>()).map(|problems| Err(problems.join("; "))),
    };
    Samples {
        evidence: parts.into_iter().flat_map(|part| part.evidence).collect(),
        last,
    }
}
