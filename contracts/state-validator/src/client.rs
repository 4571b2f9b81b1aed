//! The light client: starting it, following routes, advancing it and freezing it.

use cosmwasm_std::{BlockInfo, Deps, DepsMut, Storage, Timestamp};
use cw_storage_plus::Item;
use lookout_light::{
    CLOCK_DRIFT, Header, HeaderError, Hop, Host, MAX_VALIDATORS, Trusted, Validator, Verified,
    decode_header,
};

use crate::error::{ContractError, Result, RouteError};
use crate::evidence::{MAX_HOPS, Route};
use crate::msg::Checkpoint;
use crate::response::{Anchor, ClientResponse, Freeze};
use crate::{Terms, anchors};

const FREEZE: Item<Freeze> = Item::new("freeze");

pub fn recorded_freeze(storage: &dyn Storage) -> Result<Option<Freeze>> {
    Ok(FREEZE.may_load(storage)?)
}

pub fn open_checkpoint(checkpoint: &Checkpoint, now: Timestamp) -> Result<(Header, Trusted)> {
    let open = || {
        if checkpoint.next_validators.len() > MAX_VALIDATORS {
            return Err(HeaderError::Malformed("it has too many validators"));
        }
        let header = decode_header(&checkpoint.header)?;
        let validators = checkpoint.next_validators.iter().map(Validator::try_from);
        let trusted = Trusted::new(&header, &validators.collect::<Result<Vec<_>, _>>()?)?;
        match trusted.time() > now.plus_seconds(CLOCK_DRIFT.as_secs()) {
            true => Err(HeaderError::FromTheFuture),
            false => Ok((header, trusted)),
        }
    };
    open().map_err(ContractError::Checkpoint)
}

/// The light client in one block.
pub struct Client<'a> {
    pub terms: Terms,
    block: &'a BlockInfo,
}

/// What two headers must differ in to conflict.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    height: u64,
    time: Timestamp,
    hash: Vec<u8>,
}

impl<'a> Client<'a> {
    pub fn load(storage: &dyn Storage, block: &'a BlockInfo) -> Result<Self> {
        let terms = Terms::load(storage)?;
        Ok(Self { terms, block })
    }

    pub fn now(&self) -> Timestamp {
        self.block.time
    }

    pub fn standing(&self, storage: &dyn Storage) -> Result<ClientResponse> {
        let (index, timing) = (anchors::index(storage)?, self.terms.timing);
        let latest = anchors::get(storage, index.latest)?;
        Ok(ClientResponse {
            time: self.now(),
            anchor_count: index.count,
            proves_until: timing.proves_until(latest.time),
            expires_at: self.expiry(&latest),
            latest,
            freeze: recorded_freeze(storage)?,
        })
    }

    /// The route's anchor, and the header at its end. The anchor may have expired.
    pub fn follow(&self, deps: Deps, route: &Route) -> Result<(Anchor, Verified)> {
        let (last, bridges) = require_length(&route.hops)?;
        let anchor = anchors::get(deps.storage, route.anchor)?;
        let mut from = anchors::trusted(deps.storage, &self.terms.chain_id, &anchor)?;
        for hop in bridges {
            (_, from) = (hop.pass(&from, self.now(), &Host(deps.api))).map_err(after(&from))?;
        }
        let header = last.land(&from, self.now(), &Host(deps.api));
        Ok((anchor, header.map_err(after(&from))?))
    }

    /// Gives the new anchors. There must be one.
    pub fn advance(&self, deps: DepsMut, route: &Route) -> Result<Vec<Anchor>> {
        require_length(&route.hops)?;
        let anchor = anchors::get(deps.storage, route.anchor)?;
        self.require_unexpired(&anchor)?;
        let freeze = recorded_freeze(deps.storage)?;
        let mut from = anchors::trusted(deps.storage, &self.terms.chain_id, &anchor)?;
        let mut added = Vec::new();
        for hop in &route.hops {
            let passed = hop.pass(&from, self.now(), &Host(deps.api));
            let (verified, onward) = passed.map_err(after(&from))?;
            require_before(freeze, verified.height(), verified.time())?;
            if !anchors::has(deps.storage, &verified.header) {
                added.push(anchors::add(deps.storage, &verified.header, &onward)?);
            }
            from = onward;
        }
        match added.is_empty() {
            true => Err(ContractError::AlreadyTrusted(from.height())),
            false => Ok(added),
        }
    }

    /// A later conflict at a lower height moves the freeze down, and is no new incident.
    pub fn freeze(&self, deps: DepsMut, [first, second]: [&Route; 2]) -> Result<Freeze> {
        let mut marks = [
            self.mark(deps.as_ref(), first)?,
            self.mark(deps.as_ref(), second)?,
        ];
        marks.sort();
        let [lower, higher] = marks;
        let is_conflict = match lower.height == higher.height {
            true => lower.hash != higher.hash,
            false => lower.time >= higher.time,
        };
        if !is_conflict {
            return Err(ContractError::NoConflict(lower.height, higher.height));
        }
        let earlier = recorded_freeze(deps.storage)?;
        require_before(earlier, lower.height, lower.time)?;
        let freeze = Freeze {
            from_height: lower.height,
            recorded_height: earlier.map_or(self.block.height, |it| it.recorded_height),
            recorded_time: earlier.map_or(self.now(), |it| it.recorded_time),
        };
        FREEZE.save(deps.storage, &freeze)?;
        Ok(freeze)
    }

    pub fn require_unexpired(&self, anchor: &Anchor) -> Result<()> {
        if self.now() < self.expiry(anchor) {
            return Ok(());
        }
        Err(ContractError::Expired {
            height: anchor.height,
            ended: self.expiry(anchor).seconds(),
            now: self.now().seconds(),
        })
    }

    /// An anchor's time is at most ten minutes ahead of a block's, so this cannot overflow.
    fn expiry(&self, anchor: &Anchor) -> Timestamp {
        (anchor.time).plus_seconds(self.terms.timing.trusting_period_seconds.into())
    }

    fn mark(&self, deps: Deps, route: &Route) -> Result<Mark> {
        if route.hops.is_empty() {
            let anchor = anchors::get(deps.storage, route.anchor)?;
            return Ok(Mark {
                height: anchor.height,
                time: anchor.time,
                hash: anchor.hash.into(),
            });
        }
        let (anchor, block) = self.follow(deps, route)?;
        self.require_unexpired(&anchor)?;
        Ok(Mark {
            height: block.height(),
            time: block.time(),
            hash: block.header.hash().into(),
        })
    }
}

/// Those who have signed a false header can sign one of any height, so its time is held against it too.
pub fn require_before(freeze: Option<Freeze>, height: u64, time: Timestamp) -> Result<()> {
    match freeze.filter(|it| height >= it.from_height || time > it.recorded_time) {
        Some(Freeze { from_height, .. }) => Err(ContractError::Frozen { from_height }),
        None => Ok(()),
    }
}

/// The last hop, and those before it.
fn require_length(hops: &[Hop]) -> Result<(&Hop, &[Hop]), RouteError> {
    let split = hops.split_last().filter(|_| hops.len() <= MAX_HOPS);
    split.ok_or(RouteError::Length(hops.len()))
}

fn after(trusted: &Trusted) -> impl Fn(HeaderError) -> RouteError + use<> {
    let from = trusted.height();
    move |flaw| RouteError::Header { from, flaw }
}
