//! Picking the packages of some feeds out of a gateway's reply.

use std::io::{self, Read};

use lookout_redstone::MAX_PACKAGES;

use super::package::{Flaw, Listed, Signed};
use super::split::split;

/// What a reply has on some feeds. Each list holds at most [`MAX_PACKAGES`] a feed.
#[derive(Default)]
pub(crate) struct Listing {
    /// The packages that are listed under the feeds' names.
    pub own: Vec<Signed>,
    /// Packages that give one of the feeds among others.
    pub bundled: Vec<Signed>,
    /// Why a package that is listed under one of the names was left out.
    pub flaw: Option<Flaw>,
}

/// Whether an entry holds packages of several feeds, as `___ALL_FEEDS___` does.
pub(crate) fn is_bundle(entry: &str) -> bool {
    entry.starts_with("__") && entry.ends_with("__")
}

impl Listing {
    /// `None` if the reply is not a whole JSON object.
    pub(super) fn read(reply: impl Read, feeds: &[&str]) -> io::Result<Option<Self>> {
        let mut listing = Self::default();
        let (mut own, mut bundled) = (0, 0);
        // Counts flawed packages too, as each may cost the recovery of a signature.
        let has_room = |tried: &mut usize| {
            *tried += 1;
            *tried <= MAX_PACKAGES * feeds.len()
        };
        let is_wanted = |entry: &str| feeds.contains(&entry) || is_bundle(entry);
        let is_whole = split(reply, is_wanted, |entry, json| {
            if feeds.contains(&entry) {
                if has_room(&mut own) {
                    listing.add_own(entry, json);
                }
            } else if let Ok(package) = Listed::read(json)
                && feeds.iter().any(|feed| package.has(feed))
                && has_room(&mut bundled)
            {
                listing.bundled.extend(package.pack());
            }
        })?;
        Ok(is_whole.then_some(listing))
    }

    fn add_own(&mut self, entry: &str, json: &[u8]) {
        let pack = |package: Listed| match is_bundle(entry) || package.has(entry) {
            true => package.pack(),
            false => Err(Flaw::Foreign),
        };
        match Listed::read(json).and_then(pack) {
            Ok(package) => self.own.push(package),
            Err(flaw) => self.flaw = Some(flaw),
        }
    }
}
