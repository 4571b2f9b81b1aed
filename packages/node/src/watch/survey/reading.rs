//! Asking the validator how its light client stands.
//!
//! These answers are one endpoint's word. So none of them is final: the latest anchor is read again
//! in every block and the others in turn, and nothing is forgotten by their clock alone.

use lookout_api::limits::MAX_PAGE;
use lookout_light::Validator;
use lookout_state_validator::msg::QueryMsg;
use lookout_state_validator::response::{
    Anchor, AnchorsResponse, ClientResponse, ValidatorsResponse,
};

use super::site::Site;
use crate::facts::Trail;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

/// The most pages of anchors, and the most validator sets, that are asked for in one block. Anyone
/// can add anchors.
const QUERIES_AT_ONCE: usize = 4;
/// A page of known anchors is read again once in this many blocks.
const AUDIT_BLOCKS: u64 = 20;

pub fn refresh(site: &Site, view: &View<impl Link>) -> Result<()> {
    let client: ClientResponse = view.ask_validator(&QueryMsg::LightClient {})?;
    let (count, latest) = (client.anchor_count, client.latest.clone());
    site.notes.change(|notes| {
        notes.take_in(client);
        notes.learn(vec![latest], count);
    });
    let known = || site.notes.read(|notes| notes.anchors.count());
    let audited = (view.height.is_multiple_of(AUDIT_BLOCKS) && known() > 1).then(|| {
        let pages = u64::from(known().div_ceil(MAX_PAGE));
        MAX_PAGE * u32::try_from(view.height / AUDIT_BLOCKS % pages).unwrap_or(0)
    });
    let unknown = std::iter::from_fn(|| Some(known()).filter(|known| *known < count));
    for first in unknown.take(QUERIES_AT_ONCE).chain(audited) {
        let page: AnchorsResponse = view.ask_validator(&QueryMsg::Anchors {
            start_after: first.checked_sub(1),
            limit: Some(MAX_PAGE),
        })?;
        site.notes.change(|notes| notes.learn(page.anchors, count));
    }
    load_trails(site, view)
}

fn load_trails(site: &Site, view: &View<impl Link>) -> Result<()> {
    let needed = site.notes.change(|notes| {
        let needed = site.tidy(notes).into_iter().take(QUERIES_AT_ONCE);
        Vec::from_iter(needed.map(|anchor| (notes.anchors.validators_like(&anchor), anchor)))
    });
    for (_, anchor) in needed.iter().filter(|(known, _)| known.is_none()) {
        let validator = &view.post.config.params.validator;
        (view.link).prefetch(validator, &validators_of(anchor), view.height);
    }
    for (known, anchor) in needed {
        let validators = known.map_or_else(|| ask_for_validators(view, &anchor), Ok)?;
        let trusted = anchor.trust(&site.terms.chain_id, &validators).ok();
        let trusted = trusted.filter(|it| it.fits_its_hash());
        let trail = Trail::new(anchor.number, trusted.ok_or_else(|| false_set(&anchor))?);
        site.notes.change(|notes| notes.add_trail(&anchor, trail));
    }
    Ok(())
}

fn validators_of(anchor: &Anchor) -> QueryMsg {
    let anchor = anchor.number;
    QueryMsg::Validators { anchor }
}

fn ask_for_validators(view: &View<impl Link>, anchor: &Anchor) -> Result<Vec<Validator>> {
    let ValidatorsResponse { validators, .. } = view.ask_validator(&validators_of(anchor))?;
    let validators: Result<_, _> = validators.iter().map(Validator::try_from).collect();
    validators.map_err(|_| false_set(anchor))
}

fn false_set(anchor: &Anchor) -> WatchError {
    let number = anchor.number;
    WatchError::Evidence(format!(
        "the endpoint gave false validators for anchor {number}"
    ))
}
