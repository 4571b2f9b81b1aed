//! Finding the shortest route from an anchor to a header.

use cosmwasm_std::Timestamp;
use lookout_light::{
    Hop, LightBlock, Native, Preference, SignedHeader, Trusted, Validator, Verified, time_of,
};
use lookout_state_validator::Timing;
use lookout_state_validator::evidence::{MAX_HOPS, Route};

use super::archive::with_successors;
use super::{Archive, Archives, FactError, Result};

/// An anchor, and the headers that have been found to bridge changes of validators after it.
#[derive(Clone)]
pub(crate) struct Trail {
    anchor: u32,
    start: Trusted,
    /// Each verifies from the one before.
    bridges: Vec<(Hop, Trusted)>,
}

/// A route, and the header at its end as the contract will see it.
pub(crate) struct Arrival {
    pub route: Route,
    pub block: Verified,
    pub signed: SignedHeader,
}

impl Trail {
    pub fn new(anchor: u32, start: Trusted) -> Self {
        Self {
            anchor,
            start,
            bridges: Vec::new(),
        }
    }

    pub fn validators(&self) -> Vec<Validator> {
        self.start.validators()
    }

    pub fn bridge_heights(&self) -> Vec<u64> {
        self.stages().skip(1).map(Trusted::height).collect()
    }

    /// The route to its last bridge.
    pub fn bridges(&self) -> Route {
        self.route(self.bridges.len(), None)
    }

    /// The true header of that height. A quiet block costs no further request.
    pub fn confirm(
        &mut self,
        archives: &Archives,
        signed: SignedHeader,
        timing: &Timing,
    ) -> Result<SignedHeader> {
        if (self.stages()).any(|trusted| trusted.vouches_for(&signed, &Native).is_ok()) {
            return Ok(signed);
        }
        let height = signed.header.height.value();
        Ok(self.reach(archives, height, timing)?.signed)
    }

    /// For evidence: trust cannot go on from its end. The bridges that are found on the way are kept.
    pub fn reach(&mut self, archives: &Archives, height: u64, timing: &Timing) -> Result<Arrival> {
        let mut stage = 0;
        loop {
            let from = self.stages().nth(stage).unwrap_or(&self.start).clone();
            let (start, timing) = (from.clone(), *timing);
            match archives.find(move |archive| land(archive, &start, height, &timing)) {
                Err(error) if error.needs_a_bridge() => {}
                Err(error) => return Err(error),
                Ok((hop, block, signed)) => {
                    let route = self.route(stage, Some(hop));
                    return Ok(Arrival {
                        route,
                        block,
                        signed,
                    });
                }
            }
            if stage + 1 >= MAX_HOPS {
                let from = self.start.height();
                return Err(FactError::TooFar { from, height });
            }
            if (self.bridges.get(stage)).is_none_or(|(_, next)| next.height() >= height) {
                let bridge = farthest(archives, &from, height)?;
                self.bridges.truncate(stage);
                self.bridges.push(bridge);
            }
            stage += 1;
        }
    }

    /// For an advance: one hop, as near to `height` as the anchor's validators vouch for.
    pub fn leap(&self, archives: &Archives, height: u64) -> Result<Route> {
        let (hop, _) = match find_pass(archives, &self.start, height) {
            Err(error) if error.needs_a_bridge() => farthest(archives, &self.start, height),
            passed => passed,
        }?;
        Ok(self.route(0, Some(hop)))
    }

    fn stages(&self) -> impl Iterator<Item = &Trusted> {
        let bridges = self.bridges.iter().map(|(_, trusted)| trusted);
        [&self.start].into_iter().chain(bridges)
    }

    fn route(&self, bridges: usize, last: Option<Hop>) -> Route {
        let hops = self
            .bridges
            .iter()
            .take(bridges)
            .map(|(hop, _)| hop.clone());
        Route::new(self.anchor, hops.chain(last).collect())
    }
}

/// The highest header below `limit` that verifies from `from`. The very next one always does.
fn farthest(archives: &Archives, from: &Trusted, limit: u64) -> Result<(Hop, Trusted)> {
    let try_height = |height| find_pass(archives, from, height);
    let (mut low, mut high, mut best) = (from.height() + 1, limit, None);
    while low + 1 < high {
        let middle = low.midpoint(high);
        match try_height(middle) {
            Ok(bridge) => (low, best) = (middle, Some(bridge)),
            Err(error) if error.needs_a_bridge() => high = middle,
            Err(error) => return Err(error),
        }
    }
    best.map_or_else(|| try_height(low), Ok)
}

fn find_pass(archives: &Archives, from: &Trusted, height: u64) -> Result<(Hop, Trusted)> {
    let from = from.clone();
    archives.find(move |archive| pass(archive, &from, height))
}

fn pass(archive: &dyn Archive, from: &Trusted, height: u64) -> Result<(Hop, Trusted)> {
    let block = fetch(archive, from, height)?;
    let block = with_successors(archive, block.signed_header, block.validators)?;
    let verify = || {
        let hop = Hop::pack(&block.thin(from, Preference::Fewest)?, from)?;
        let (_, onward) = hop.pass(from, own_time(&block), &Native)?;
        Ok((hop, onward))
    };
    verify().map_err(FactError::header(height))
}

/// With few votes, unless others give an earlier onset: another node could alert with those.
fn land(
    archive: &dyn Archive,
    from: &Trusted,
    height: u64,
    timing: &Timing,
) -> Result<(Hop, Verified, SignedHeader)> {
    let block = fetch(archive, from, height)?;
    let verify = |preference| {
        let thinned = block.thin(from, preference)?;
        let hop = Hop::pack(&thinned, from)?;
        let verified = hop.land(from, own_time(&block), &Native)?;
        Ok((hop, verified, thinned.signed_header))
    };
    let fewest = verify(Preference::Fewest).map_err(FactError::header(height))?;
    let (onset, soonest) = (timing.sealed_at(&fewest.1), timing.onset_step_seconds);
    if onset <= own_time(&block).plus_seconds(soonest.into()) {
        return Ok(fewest);
    }
    let earliest = verify(Preference::Earliest).ok();
    let earliest = earliest.filter(|(_, verified, _)| timing.sealed_at(verified) < onset);
    Ok(earliest.unwrap_or(fewest))
}

/// Without its next validators.
fn fetch(archive: &dyn Archive, from: &Trusted, height: u64) -> Result<LightBlock> {
    let signed_header = archive.signed_header(height)?;
    let is_known = signed_header.header.validators_hash.as_bytes() == from.validators_hash();
    Ok(LightBlock {
        signed_header,
        validators: match is_known {
            true => from.validators(),
            false => archive.validators(height)?,
        },
        next_validators: Vec::new(),
    })
}

/// Stands in for the present, and cannot overflow when a step is added. Only the contract has to
/// mind a header from the future.
fn own_time(block: &LightBlock) -> Timestamp {
    let time = time_of(block.signed_header.header.time);
    time.min(Timestamp::from_nanos(i64::MAX.unsigned_abs()))
}
