//! Examining one block.

use cosmwasm_std::Binary;
use lookout_condition::{Condition, Oracle, Quotes, Truth};
use lookout_state_validator::Dating;
use lookout_state_validator::evidence::{Breach, Evidence};
use lookout_state_validator::response::Anchor;
use tracing::info;

use super::notes::Notes;
use super::progress::Outcome;
use super::site::Site;
use super::straddle::Straddle;
use crate::facts::{Archives, FactError, Sealed, Trail, Turnout, evidence_bytes};

/// A condition that holds, and the prices that it takes.
struct Finding<'a> {
    place: u8,
    condition: &'a Condition,
    quotes: Quotes,
    prices: Option<Binary>,
}

/// Files what the header of `height` shows.
pub fn examine(site: &Site, archives: &Archives, height: u64) -> Outcome {
    let Some((anchor, mut trail)) = site.notes.read(|notes| notes.anchors.below(height)) else {
        return failed(&FactError::NoAnchor { height });
    };
    let bridged = trail.bridge_heights();
    let outcome = examine_from(site, archives, (&anchor, &mut trail), height);
    if trail.bridge_heights() != bridged {
        site.notes
            .change(|notes| notes.anchors.keep(&anchor, trail));
    }
    outcome
}

/// A reading without a proof holds up no condition that can do without it.
fn examine_from(
    site: &Site,
    archives: &Archives,
    (anchor, trail): (&Anchor, &mut Trail),
    height: u64,
) -> Outcome {
    let confirm = |signed| trail.confirm(archives, signed, &site.terms.timing);
    let sealed = match archives.read_checked(&site.conditions, height, confirm) {
        Ok(sealed) => sealed,
        Err(error) => return failed(&error),
    };
    let oversized = oversized(site, &sealed, trail);
    let findings = (site.notes).change(|notes| assess(site, notes, &sealed, oversized));
    let proven = match findings.is_empty() {
        true => Ok(()),
        false => prove(site, archives, (anchor, trail), &sealed, &findings),
    };
    let gap = (site.conditions.iter()).find_map(|it| sealed.gaps_in(it).next());
    Outcome {
        time: Some(sealed.state.time),
        problem: proven.err().map(|error| error.to_string()).or(gap),
        is_blank: sealed.proofs.is_empty(),
    }
}

fn failed(error: &FactError) -> Outcome {
    Outcome {
        time: None,
        problem: Some(error.to_string()),
        is_blank: true,
    }
}

/// Done in one go under the lock, so that no package can arrive between finding it missing and
/// waiting for it.
fn assess<'a>(
    site: &'a Site,
    notes: &mut Notes,
    sealed: &Sealed,
    mut problems: Vec<String>,
) -> Vec<Finding<'a>> {
    let (time, mut findings, mut undecided) = (sealed.state.time, Vec::new(), Vec::new());
    let quotes = notes.prices.as_ref().map(|it| it.packages.quotes(time));
    let quotes = quotes.unwrap_or_default();
    for (place, condition) in (0..=u8::MAX).zip(&site.conditions) {
        let found = condition.assess(&sealed.state, with(site, &quotes));
        let is_read = sealed.gaps_in(condition).next().is_none();
        let flaws = found.problems.iter().filter(|_| is_read);
        problems.extend(flaws.map(|flaw| format!("condition {}: {flaw}", condition.name)));
        match found.truth {
            Truth::True => findings.push(Finding {
                place,
                condition,
                quotes: quotes.clone(),
                prices: (notes.prices.as_ref())
                    .and_then(|it| it.packages.payload(condition, &found.witnesses, time)),
            }),
            Truth::Unknown if condition.reads_prices() => undecided.push(place),
            Truth::Unknown | Truth::False => {}
        }
    }
    if let Some(prices) = notes.prices.as_mut().filter(|_| !undecided.is_empty()) {
        prices.wait_for(sealed.height(), &sealed.state, undecided);
    }
    if notes.progress.is_new(sealed.height()) {
        notes.head_problems = problems;
    }
    findings
}

fn prove(
    site: &Site,
    archives: &Archives,
    (anchor, trail): (&Anchor, &mut Trail),
    sealed: &Sealed,
    findings: &[Finding],
) -> Result<(), FactError> {
    let height = sealed.height();
    let arrival = trail.reach(archives, height, &site.terms.timing)?;
    if arrival.block.header != sealed.signed.header {
        return Err(FactError::Fork { height });
    }
    for finding in findings {
        let proofs = (finding.condition.places().into_iter()).map(|it| sealed.proofs.get(&it));
        let proofs = proofs.map(Option::<&_>::cloned).collect();
        let mut breach = Breach::new(finding.place, arrival.route.clone(), proofs);
        breach.prices = finding.prices.clone();
        leave_out_spare_proofs(site, &mut breach, finding, sealed);
        let terms = (&site.terms, site.oracle.as_ref());
        let straddle = Straddle::find(terms, finding.condition, &arrival.block, &sealed.signed);
        (site.notes).change(|notes| notes.straddle = notes.straddle.take().max(straddle));
        let dating = (site.terms).date(finding.condition, &arrival.block, site.oracle.as_ref());
        file(
            site,
            anchor,
            (height, dating),
            Evidence::Breach(breach).encode(),
        );
    }
    Ok(())
}

/// The largest go first, as whoever can inflate a value could otherwise make evidence too large.
fn leave_out_spare_proofs(site: &Site, breach: &mut Breach, finding: &Finding, sealed: &Sealed) {
    let (mut state, places) = (sealed.state.clone(), finding.condition.places());
    let mut order = Vec::from_iter(0..places.len());
    order.sort_by_key(|at| breach.proofs[*at].as_ref().map(|it| it.entry.len()));
    // With no payload, the contract has no prices to judge by.
    let prices = with(site, &finding.quotes).filter(|_| finding.prices.is_some());
    let witnesses = finding.condition.assess(&state, prices).witnesses;
    for at in order.into_iter().rev() {
        let kept = state.entries.remove_entry(&places[at]);
        let without = finding.condition.assess(&state, prices);
        match without.truth == Truth::True && without.witnesses == witnesses {
            true => breach.proofs[at] = None,
            false => state.entries.extend(kept),
        }
    }
}

fn file(site: &Site, anchor: &Anchor, (height, dating): (u64, Dating), evidence: Binary) {
    let obstacle = match dating.since >= site.terms.timing.proves_until(anchor.time) {
        true => Some("the light client has expired".into()),
        false => too_large(site, evidence.len()),
    };
    let id = dating.incident.id.clone();
    let is_news = site.notes.change(|notes| {
        if let Some(reason) = obstacle {
            if (notes.dossier.proven_from(&id)).is_none_or(|proven| height < proven) {
                let stretch = notes.dossier.stretch_of(&dating);
                notes.setbacks.add(stretch, height, &dating, reason);
            }
            return false;
        }
        notes.setbacks.overcome(&id, height);
        let claim = notes.is_disputed.then_some((anchor.number, anchor.height));
        let is_news = notes.dossier.file(claim, height, dating, evidence);
        notes.has_news |= is_news;
        is_news
    });
    if is_news {
        info!(incident = id, header = height, "a condition holds");
    }
}

/// Says so before a breach would, since a value that anyone can lengthen could mute its own alert.
fn oversized(site: &Site, sealed: &Sealed, trail: &Trail) -> Vec<String> {
    let (validators, oracle) = (trail.validators(), site.oracle.as_ref());
    let problem = |condition: &Condition| {
        let bytes = evidence_bytes((condition, oracle), sealed, &validators, Turnout::Full);
        Some(format!(
            "condition {}: {}",
            condition.name,
            too_large(site, bytes)?
        ))
    };
    site.conditions.iter().filter_map(problem).collect()
}

fn too_large(site: &Site, bytes: usize) -> Option<String> {
    let limit = site.max_evidence_bytes;
    (bytes > limit)
        .then(|| format!("its evidence takes {bytes} bytes, and the protocol at most {limit}"))
}

fn with<'a>(site: &'a Site, quotes: &'a Quotes) -> Option<(&'a Oracle, &'a Quotes)> {
    site.oracle.as_ref().map(|oracle| (oracle, quotes))
}
