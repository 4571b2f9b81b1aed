//! What evidence is worth.
//!
//! A refusal makes a commit-reveal node absent, so only evidence that was never good is refused.
//! Whatever time or a freeze can bring about is a lapse.

use cosmwasm_std::{Deps, Storage};
use lookout_api::validator::{Incident, Onset, Verdict};
use lookout_condition::FROZEN_ID;
use lookout_light::Verified;

use crate::client::{Client, recorded_freeze, require_before};
use crate::error::{ContractError, Result};
use crate::evidence::{Breach, Evidence};
use crate::response::Anchor;
use crate::{Dating, breach, terms};

/// Why authentic evidence proves nothing. Times are Unix seconds.
#[derive(Debug, thiserror::Error)]
enum Lapse {
    #[error(
        "the client had expired for this block: anchor {anchor} proves onsets before {until}, and \
         this one is {since}"
    )]
    Expired { anchor: u32, until: u64, since: u64 },
    #[error("the evidence is past its maximum age: it counted until {until}, and it is {now}")]
    Aged { until: u64, now: u64 },
    #[error(transparent)]
    Frozen(ContractError),
}

pub fn verdict(
    deps: Deps,
    client: &Client,
    evidence: &[u8],
    proven: Option<&Incident>,
) -> Result<Verdict> {
    match Evidence::decode(evidence) {
        Some(Evidence::Freeze) => judge_freeze(deps.storage),
        Some(Evidence::Breach(breach)) => judge_breach(deps, client, &breach, proven),
        None => Ok(refused("the bytes are not evidence for a state validator")),
    }
}

fn judge_freeze(storage: &dyn Storage) -> Result<Verdict> {
    Ok(match recorded_freeze(storage)? {
        Some(freeze) => Verdict::Incident(Incident {
            id: FROZEN_ID.into(),
            onset: Onset::Height(freeze.recorded_height),
        }),
        None => refused("the client is not frozen"),
    })
}

fn judge_breach(
    deps: Deps,
    client: &Client,
    breach: &Breach,
    proven: Option<&Incident>,
) -> Result<Verdict> {
    let Some(condition) = terms::condition(deps.storage, breach.condition)? else {
        return Ok(refused(format!(
            "there is no condition {}",
            breach.condition
        )));
    };
    // A missing anchor is refused too. Were it a lapse, a bribed node could commit to a route from the
    // next anchor, and add that only if another node alerts. So is an anchor other than the one that the
    // route was packed from, or the node could add a fresh one to count and an old one to lapse.
    let (anchor, block) = match client.follow(deps, &breach.route) {
        Err(ContractError::Route(flaw)) => return Ok(refused(flaw)),
        followed => followed?,
    };
    let oracle = client.terms.oracle()?;
    if let Err(flaw) = breach::require_true(deps.api, (&condition, oracle.as_ref()), &block, breach)
    {
        return Ok(refused(flaw));
    }
    let dating = client.terms.date(&condition, &block, oracle.as_ref());
    let frozen = require_before(recorded_freeze(deps.storage)?, block.height(), block.time());
    // What lapsed in mid-round is spared for the sake of another node's breach, but never once the
    // anchor's validators are free to sign anything.
    let is_trusted = client.require_unexpired(&anchor).is_ok();
    let proven = proven.filter(|proven| is_trusted && proven.id != FROZEN_ID);
    let lapse = expiry(client, &anchor, &dating)
        .or(age(client, (&block, &dating), proven))
        .or(frozen.err().filter(|_| proven.is_none()).map(Lapse::Frozen));
    Ok(match lapse.map(|lapse| lapse.to_string()) {
        Some(reason) => Verdict::Lapsed { reason },
        None => Verdict::Incident(dating.incident),
    })
}

/// Evidence that passes this and is not past its age is within its anchor's trusting period.
fn expiry(client: &Client, anchor: &Anchor, dating: &Dating) -> Option<Lapse> {
    let until = client.terms.timing.proves_until(anchor.time);
    (dating.since >= until).then(|| Lapse::Expired {
        anchor: anchor.number,
        until: until.seconds(),
        since: dating.since.seconds(),
    })
}

/// Evidence that is no older than what this round has proven was still good then. It stays so, or a
/// node could alert in the last block before a lapse, and have the others slashed.
fn age(
    client: &Client,
    (block, dating): (&Verified, &Dating),
    proven: Option<&Incident>,
) -> Option<Lapse> {
    let is_spared = proven.is_some_and(|proven| match proven.onset {
        Onset::Height(onset) => block.height() >= onset,
        Onset::Time(onset) => dating.since >= onset,
    });
    (client.now() > dating.counts_until && !is_spared).then(|| Lapse::Aged {
        until: dating.counts_until.seconds(),
        now: client.now().seconds(),
    })
}

fn refused(reason: impl ToString) -> Verdict {
    let reason = reason.to_string();
    Verdict::Refused { reason }
}
