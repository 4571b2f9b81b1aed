//! The survey's threads.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::courier::Courier;
use super::examine::examine;
use super::notes::Notes;
use super::site::Site;
use super::{comparing, tending};
use crate::facts::{Archives, PriceHistory};
use crate::watch::EvidenceSource;

/// How many blocks are caught up on at once.
const SCANNERS: usize = 4;
/// How soon a scanner looks again for a block whose pause is over.
const SCANNER_PAUSE: Duration = Duration::from_millis(50);
/// How often an endpoint of another chain is asked for its height.
const POLL: Duration = Duration::from_millis(250);
/// How often a routine runs when nothing calls for it.
const IDLE: Duration = Duration::from_secs(1);

pub fn start(site: &Arc<Site>, source: Option<&EvidenceSource>) {
    // Each endpoint has its own, so one that lies or stalls holds up only itself.
    for (index, endpoint) in site.archives.apart().into_iter().enumerate() {
        routine(site, Pace::Called(POLL), move |it| {
            follow(it, &endpoint, index)
        });
    }
    routine(site, Pace::Called(IDLE), comparing::make_round);
    routine(site, Pace::Called(IDLE), tending::make_round);
    if let Some(source @ EvidenceSource::Url(_, polling)) = source {
        let interval = Duration::from_millis(polling.interval_ms.get().into());
        let gateways = PriceHistory::of(source).map(PriceHistory::into_gateways);
        for (index, gateway) in gateways.into_iter().flatten().enumerate() {
            let mut courier = Courier::new(index, gateway);
            routine(site, Pace::Fixed(interval), move |it| {
                courier.make_round(it)
            });
        }
    }
    for _ in 0..SCANNERS {
        let site = Arc::clone(site);
        thread::spawn(move || scan(&site));
    }
}

#[derive(Clone, Copy)]
enum Pace {
    /// With each block of the contract's chain, and at the latest after this long.
    Called(Duration),
    /// Only its first run is waited for.
    Fixed(Duration),
}

fn routine(site: &Arc<Site>, pace: Pace, mut work: impl FnMut(&Site) + Send + 'static) {
    let site = Arc::clone(site);
    let place = site.notes.change(|notes| {
        notes.answered.push(0);
        notes.answered.len() - 1
    });
    thread::spawn(move || {
        while let Some(call) = site.notes.read(|it| (!it.is_closed).then_some(it.call)) {
            work(&site);
            let (answered, pause) = match pace {
                Pace::Called(pause) => (call, pause),
                Pace::Fixed(pause) => (u64::MAX, pause),
            };
            site.notes.change(|notes| notes.answered[place] = answered);
            let is_called =
                |notes: &Notes| (notes.is_closed || notes.call > answered).then_some(());
            site.notes.wait(pause, is_called);
        }
    });
}

/// Examines the latest block. Those before it are left to the scanners.
fn follow(site: &Site, endpoint: &Archives, index: usize) {
    // The own chain's height is known without a request, unless this endpoint lags the others.
    let announced = (site.notes).read(|notes| site.terms.is_own_chain.then_some(notes.height));
    let outcome = match announced.map(|height| examine_if_new(site, endpoint, height)) {
        Some(Ok(problem)) => Ok(problem),
        None | Some(Err(_)) => (endpoint.height().map_err(|error| error.to_string()))
            .and_then(|height| examine_if_new(site, endpoint, height)),
    };
    let problem = outcome.unwrap_or_else(Some);
    site.notes.change(|notes| match problem {
        Some(problem) => notes.follower_problems.insert(index, problem),
        None => notes.follower_problems.remove(&index),
    });
}

/// Fails if there is no true header of that height, and otherwise gives any lesser problem.
fn examine_if_new(site: &Site, endpoint: &Archives, height: u64) -> Result<Option<String>, String> {
    if !site.notes.read(|notes| notes.progress.is_new(height)) {
        return Ok(None);
    }
    let outcome = examine(site, endpoint, height);
    let (time, problem) = (outcome.time, outcome.problem.clone());
    site.notes
        .change(|notes| notes.progress.add(height, outcome));
    match (time, problem) {
        (None, Some(problem)) => Err(problem),
        (_, problem) => Ok(problem),
    }
}

fn scan(site: &Site) {
    let has_work =
        |notes: &Notes| (notes.is_closed || notes.progress.next().is_some()).then_some(());
    while !site.notes.read(|notes| notes.is_closed) {
        if site.notes.wait(SCANNER_PAUSE, has_work).is_none() {
            continue;
        }
        if let Some(height) = site.notes.change(|notes| notes.progress.take()) {
            let outcome = examine(site, &site.archives, height);
            site.notes.change(|notes| {
                notes.progress.finish(height, outcome);
                site.forget_lapsed(notes);
            });
        }
    }
}
