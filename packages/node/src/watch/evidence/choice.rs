//! Which of the candidates to send.

use cosmwasm_std::Binary;
use lookout_api::response::{CheckAlertResponse, RefusalCode};

use super::candidate::Candidate;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

/// Bounds the queries that are under way together. Only ranked candidates can be more.
pub(super) const AT_ONCE: usize = 16;

/// What the candidates would do in the next block.
pub(in crate::watch) enum Choice {
    Counts(Binary),
    /// It is too recent by the latest block's bound, which the round may yet fix more kindly.
    MayCount(Binary),
    Nothing,
}

/// Asks `check_alert` about `candidates`, which are in order of rank or else of age.
///
/// Of those that count, the best ranked is taken. Without ranks it is the middle one: by the time it
/// lands, the newest may prove too recent after all, and the oldest may have lapsed. Evidence that has
/// been `sent` is kept to while it counts.
pub(super) fn choose(
    view: &View<impl Link>,
    candidates: &[&Candidate],
    sent: Option<&Binary>,
) -> Result<Choice> {
    let mut answers = Answers::default();
    for batch in candidates.chunks(AT_ONCE) {
        (batch.iter()).for_each(|each| view.prefetch_check(&each.evidence));
        for candidate in batch {
            match view.check_alert(&candidate.evidence) {
                Ok(answer) if is_out_of_turn(&answer) => return Ok(Choice::Nothing),
                Ok(answer) => {
                    candidate.note_answer(&answer, view);
                    answers.add(candidate, answer);
                }
                // Any that counts will do, so one lost answer need not cost the window.
                Err(_) if candidate.rank.is_some() && !answers.counting.is_empty() => break,
                Err(error) => return Err(error),
            }
        }
        if !answers.counting.is_empty() {
            break;
        }
    }
    answers.decide(sent)
}

fn is_out_of_turn(answer: &CheckAlertResponse) -> bool {
    use RefusalCode::{NotCommitted, NotOnDuty, Repeat, WrongTime};
    matches!(
        answer,
        CheckAlertResponse::Refused {
            code: NotOnDuty | WrongTime | Repeat | NotCommitted,
            ..
        }
    )
}

#[derive(Default)]
struct Answers<'a> {
    counting: Vec<&'a Candidate>,
    too_recent: Option<&'a Candidate>,
    failure: Option<String>,
}

impl<'a> Answers<'a> {
    fn add(&mut self, candidate: &'a Candidate, answer: CheckAlertResponse) {
        let CheckAlertResponse::Refused { code, reason } = answer else {
            return self.counting.push(candidate);
        };
        match code {
            RefusalCode::TooRecent => self.too_recent = self.too_recent.or(Some(candidate)),
            RefusalCode::ValidatorFailed | RefusalCode::BadVrfProof => self.failure = Some(reason),
            _ => {}
        }
    }

    fn decide(self, sent: Option<&Binary>) -> Result<Choice> {
        let middle = self.counting.get(self.counting.len().saturating_sub(1) / 2);
        let best = self.counting.first().filter(|it| it.rank.is_some());
        let kept = self.counting.iter().find(|it| Some(&it.evidence) == sent);
        match (kept.or(best).or(middle), self.too_recent, self.failure) {
            (Some(chosen), ..) => Ok(Choice::Counts(chosen.evidence.clone())),
            (None, Some(chosen), _) => Ok(Choice::MayCount(chosen.evidence.clone())),
            (None, None, None) => Ok(Choice::Nothing),
            (None, None, Some(reason)) => Err(WatchError::WouldRefuse {
                action: "evidence",
                reason,
            }),
        }
    }
}
