//! What a report is worth.
//!
//! A refusal makes a commit-reveal node absent, so only evidence that was never good is refused.
//! Whatever a later block or a feed update can bring about is a lapse.

use cosmwasm_std::{Deps, Timestamp};
use lookout_api::validator::{Incident, Onset, Verdict};
use lookout_feeds::FeedError;

use crate::MAX_AHEAD_SECONDS;
use crate::config::Config;
use crate::incident::Update;
use crate::report::Report;

const NANOS_PER_MS: u64 = 1_000_000;
const NANOS_PER_SECOND: u64 = 1_000_000_000;

/// Why an authentic report proves nothing. Times are Unix seconds.
#[derive(Debug, thiserror::Error)]
enum Lapse {
    #[error("a report of {reported} counts for {max_age} seconds, and it is {now}")]
    Aged {
        reported: u64,
        max_age: u32,
        now: u64,
    },
    #[error("the report of {reported} is no newer than the feed's update at {updated}")]
    Superseded { reported: u64, updated: u64 },
    /// The update may be a correction that landed after the node committed, though dated earlier.
    #[error("the feed's update at {updated} is within {bps} basis points of the report's median")]
    Agrees { updated: u64, bps: u32 },
}

pub fn verdict(
    deps: Deps,
    config: &Config,
    now: Timestamp,
    evidence: &[u8],
    proven: Option<Incident>,
) -> Result<Verdict, FeedError> {
    let case = match Case::open(deps, config, now, evidence) {
        Ok(case) => case,
        Err(reason) => return Ok(Verdict::Refused { reason }),
    };
    // Before the feed is read, so that not even a feed that broke since can undo the round's proof.
    if let Some(proven) = proven.filter(|proven| case.confirms(proven, now)) {
        return Ok(case.proves(proven.id));
    }
    let update = Update::from(config.feed.observe(&deps.querier)?);
    Ok(match case.disproves(update, now) {
        Ok(()) => case.proves(update.id()),
        Err(lapse) => Verdict::Lapsed {
            reason: lapse.to_string(),
        },
    })
}

/// An authentic report of a believable time.
struct Case<'a> {
    config: &'a Config,
    report: Report,
    reported: Timestamp,
}

impl<'a> Case<'a> {
    fn open(
        deps: Deps,
        config: &'a Config,
        now: Timestamp,
        evidence: &[u8],
    ) -> Result<Self, String> {
        let report = Report::authenticate(evidence, config, deps.api);
        let report = report.map_err(|flaw| flaw.to_string())?;
        let reported = Timestamp::from_nanos(report.timestamp_ms.saturating_mul(NANOS_PER_MS));
        if gap_exceeds(MAX_AHEAD_SECONDS, now, reported) {
            return Err(format!(
                "the report's time, {} ms, is more than {MAX_AHEAD_SECONDS} seconds ahead of the block's, {} s",
                report.timestamp_ms,
                now.seconds()
            ));
        }
        Ok(Self {
            config,
            report,
            reported,
        })
    }

    /// Whether this report, too, shows that the update proven wrong in this round was wrong.
    ///
    /// It is held to its own age and onset. Otherwise a bribed node could commit to a report that
    /// counts only if another node alerts, and keep quiet at no risk.
    fn confirms(&self, proven: &Incident, now: Timestamp) -> bool {
        Update::from_id(&proven.id).is_some_and(|update| self.disproves(update, now).is_ok())
    }

    fn proves(&self, id: String) -> Verdict {
        let onset = Onset::Time(self.reported);
        Verdict::Incident(Incident { id, onset })
    }

    fn disproves(&self, update: Update, now: Timestamp) -> Result<(), Lapse> {
        let (reported, updated) = (self.reported.seconds(), update.since);
        let (max_age, bps) = (
            self.config.max_report_age_seconds,
            self.config.max_deviation_bps,
        );
        if gap_exceeds(max_age.into(), self.reported, now) {
            let now = now.seconds();
            return Err(Lapse::Aged {
                reported,
                max_age,
                now,
            });
        }
        // A feed gives whole seconds, so within one second nobody knows which came first.
        if reported <= updated {
            return Err(Lapse::Superseded { reported, updated });
        }
        if self
            .report
            .median
            .admits(self.config.report_decimals, update.price, bps)
        {
            return Err(Lapse::Agrees { updated, bps });
        }
        Ok(())
    }
}

fn gap_exceeds(seconds: u64, earlier: Timestamp, later: Timestamp) -> bool {
    later.nanos().saturating_sub(earlier.nanos()) > seconds.saturating_mul(NANOS_PER_SECOND)
}
