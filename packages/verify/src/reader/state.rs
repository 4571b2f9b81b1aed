//! How a state validator's light client and conditions stand.

use anyhow::{Result, bail};
use lookout_condition::Value;
use lookout_node::chain::Rpc;
use lookout_node::facts::Archives;
use lookout_state_validator::msg::QueryMsg;
use lookout_state_validator::response::{Anchor, AnchorsResponse, ClientResponse};
use lookout_toolkit::conditions::Outcome;

use super::parts::{Reader, compare};
use crate::watch::{Checkpoint, StateWatch};

/// A page of anchors holds no more.
const MOST_ANCHORS: u32 = 100;

impl Reader<'_> {
    pub(super) fn read_state(&mut self, address: &str, state: &mut StateWatch) {
        let client = (self.rpc).query_contract(address, &QueryMsg::LightClient {}, None);
        state.client = self.note("the light client", client);
        let Some(watched) = self.note("the checkpoint and the conditions", self.way_to(state))
        else {
            return;
        };
        let unbonding = watched.unbonding_seconds();
        state.unbonding_seconds = self.note("the watched chain's unbonding period", unbonding);
        let archives = Archives::of(&watched);
        state.checkpoint = self.note("the checkpoint", self.start(address, state, &archives));
        self.note("the conditions", evaluate(state, &archives));
    }

    fn way_to(&self, state: &StateWatch) -> Result<Rpc> {
        let id = &state.chain_id;
        match self.watched_chain {
            Some(chain) if chain.id == *id => Ok(Rpc::new(&chain.for_reading())),
            _ if self.chain.id == *id => Ok(self.rpc.clone()),
            _ => bail!("they are on {id}; name it and its endpoints under [watched_chain]"),
        }
    }

    /// A true checkpoint vouches for what was signed after it. Where the endpoint has pruned it, every
    /// anchor that evidence can still start from must be true instead.
    fn start(&self, address: &str, state: &StateWatch, archives: &Archives) -> Result<Checkpoint> {
        let check = |anchor: &Anchor| compare(archives, anchor.height, &anchor.hash);
        let Some(checkpoint) = self.first_anchors(address, 1)?.pop() else {
            bail!("the validator names none");
        };
        check(&checkpoint).or_else(|lack| {
            let live = self.live_anchors(address, state)?;
            let compared = live.iter().map(check).collect::<Result<Vec<_>>>()?;
            compared.into_iter().min_by_key(|it| it.is_true).ok_or(lack)
        })
    }

    fn live_anchors(&self, address: &str, state: &StateWatch) -> Result<Vec<Anchor>> {
        let Some(ClientResponse {
            time, anchor_count, ..
        }) = state.client
        else {
            return Ok(vec![]);
        };
        if anchor_count > MOST_ANCHORS {
            bail!(
                "the endpoint lacks it, and there are {anchor_count} anchors; use an archive node"
            );
        }
        let trusting = u64::from(state.timing.trusting_period_seconds);
        let mut anchors = self.first_anchors(address, MOST_ANCHORS)?;
        anchors.retain(|it| time.seconds().saturating_sub(it.time.seconds()) <= trusting);
        Ok(anchors)
    }

    fn first_anchors(&self, address: &str, limit: u32) -> Result<Vec<Anchor>> {
        let (start_after, limit) = (None, Some(limit));
        let page = QueryMsg::Anchors { start_after, limit };
        let page: AnchorsResponse = self.rpc.query_contract(address, &page, None)?;
        Ok(page.anchors)
    }
}

/// In the latest block that is sealed. Prices are left unknown.
fn evaluate(state: &mut StateWatch, archives: &Archives) -> Result<()> {
    let mut sealed = archives.read(&state.conditions, archives.height()?)?;
    // A reading that the endpoint does not prove says nothing against its condition.
    let gap = sealed.gaps.pop_first();
    for condition in &state.conditions {
        let (outcome, problems) = Outcome::of(condition, &sealed, None);
        let name = || condition.name.clone();
        (state.breached).extend((outcome == Outcome::True).then(name));
        let problems = problems.into_iter().filter(|_| gap.is_none());
        (state.unreadable).extend(problems.map(|problem| (name(), problem)));
        let defaulted = (condition.readings.iter())
            .filter(|it| it.default.is_some() && sealed.state.value(it) == Value::Missing);
        (state.defaulted).extend(defaulted.map(|it| (name(), it.name.clone())));
    }
    gap.map_or(Ok(()), |(_, gap)| Err(gap.into()))
}
