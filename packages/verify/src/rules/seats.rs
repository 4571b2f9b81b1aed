//! Who holds the seats, and what they stand to win and lose.

use lookout_toolkit::terms::count;

use super::common::{fee_in, raised};
use super::windows::demand;
use crate::facts::Facts;
use crate::finding::{Code, Finding};

/// With fewer, an alerter takes nobody's penalty.
const LEAST_NODES: u64 = 2;

pub fn findings(facts: &Facts) -> Vec<Finding> {
    raised([
        unknown_denom(facts),
        open_entry(facts),
        too_few_nodes(facts),
        thin_stakes(facts),
        short_pool(facts),
        small_penalty(facts),
    ])
}

/// Without a chain, the fees' denomination in another case is the only sure sign.
fn unknown_denom(facts: &Facts) -> Option<Finding> {
    let (denom, fees) = (&facts.params.denom, facts.chain.gas_price.denom());
    let is_miscased = denom != fees && denom.eq_ignore_ascii_case(fees);
    let exists = facts.chain.has_denom.unwrap_or(!is_miscased);
    let remedy = match is_miscased {
        true => format!("Denominations are case-sensitive: write denom = {fees:?}."),
        false => format!("`denom` takes a base denomination, such as {fees:?}."),
    };
    let message = format!("the chain has no coins of the denom {denom:?}, so nobody can stake.");
    (!exists).then(|| Code::UnknownDenom.because(message, remedy))
}

fn open_entry(facts: &Facts) -> Option<Finding> {
    let seats = facts.params.max_nodes;
    let price = (facts.params.penalty.u128()).saturating_mul(seats.into());
    facts.is_open.then(|| {
        Code::OpenEntry.because(
            format!(
                "entry is open, so one party can take all {} for {}, which it gets back, and then \
                 keep silent for nothing.",
                count(seats, "seat"),
                facts.stake_coins(price)
            ),
            "An `allowlist` keeps the nodes independent, and can only be chosen at deployment.",
        )
    })
}

fn too_few_nodes(facts: &Facts) -> Option<Finding> {
    let seats = u64::from(facts.params.max_nodes);
    let (cause, remedy) = match facts.roster.as_ref().map(|it| it.staying_nodes) {
        _ if seats < LEAST_NODES => ("there is one seat".into(), "It takes a larger max_nodes."),
        Some(staying) if staying < LEAST_NODES => (
            format!(
                "the roster has {} that will stay, in {seats} seats",
                count(staying, "node")
            ),
            "More nodes must stake.",
        ),
        _ => return None,
    };
    let message = format!(
        "{cause}. With fewer than {LEAST_NODES} nodes an alert wins no penalty, so silence costs the \
         bounty at most."
    );
    Some(Code::TooFewNodes.because(message, remedy))
}

/// Half of the nodes carry three quarters of the cost of silence.
fn thin_stakes(facts: &Facts) -> Option<Finding> {
    let roster = facts.roster.as_ref()?;
    let (thin, nodes) = (roster.thin_nodes, roster.nodes);
    (thin > 0 && 2 * thin >= nodes).then(|| {
        Code::ThinStakes.because(
            format!(
                "one penalty unseats {thin} of {}, with no notice. The roster bears {} in all: \
                 {roster}.",
                count(nodes, "node"),
                roster.penalties
            ),
            format!(
                "Each node should stake several penalties of {}.",
                facts.stake_coins(facts.params.penalty.u128())
            ),
        )
    })
}

fn short_pool(facts: &Facts) -> Option<Finding> {
    let bounty = facts.params.bounty.u128();
    let pool = facts.pool.filter(|pool| *pool < bounty)?;
    let [pool, bounty] = [pool, bounty].map(|amount| facts.stake_coins(amount));
    Some(Code::ShortPool.because(
        format!("the pool of {pool} cannot pay the bounty of {bounty}, so only {pool} is counted."),
        "`lookout fund` adds to it.",
    ))
}

fn small_penalty(facts: &Facts) -> Option<Finding> {
    let (penalty, gas) = (facts.params.penalty.u128(), demand(facts).message_gas());
    let fee = fee_in(facts, &facts.params.denom, gas).filter(|fee| penalty < *fee)?;
    let [penalty, fee] = [penalty, fee].map(|amount| facts.stake_coins(amount));
    Some(Code::PenaltyBelowFee.because(
        format!(
            "the penalty of {penalty} is below an alert's fee of about {fee}, so a node may lose less \
             by keeping silent, with no bribe."
        ),
        "`lookout plan` sizes a penalty.",
    ))
}
