//! Whether running a node pays.

use lookout_api::config::Rules;
use lookout_node::watch::payroll_gas;
use lookout_toolkit::terms::count;

use super::common::{fee_in, raised};
use crate::facts::{Facts, PayrollTerms};
use crate::finding::{Code, Finding};
use crate::part::Role;

pub fn findings(facts: &Facts) -> Vec<Finding> {
    let Some(payroll) = &facts.payroll else {
        return vec![];
    };
    let findings = match (&payroll.protocol, &payroll.terms) {
        (Some(other), _) if facts.is_foreign(other) => vec![Code::ForeignPayroll.because(
            format!(
                "{} pays the nodes of the protocol {other}, and none of this one's.",
                payroll.part.called(Role::Payroll)
            ),
            "Ask the operator for this protocol's payroll.",
        )],
        (_, Some(terms)) => {
            raised([dry, low_wage, high_wage, open_seats].map(|rule| rule(facts, terms)))
        }
        (_, None) => vec![],
    };
    (findings.into_iter().map(|it| it.about(&payroll.part))).collect()
}

/// A node that is about to join needs a wage too, so there is always at least one.
fn dry(facts: &Facts, terms: &PayrollTerms) -> Option<Finding> {
    let nodes = facts.roster.as_ref().map_or(0, |it| it.nodes).max(1);
    let bill = terms.wage.saturating_mul(nodes.into());
    let [funds, cost] = [terms.funds, bill].map(|amount| facts.coins(amount, &terms.denom));
    let message = format!(
        "the payroll has {funds} left, and an epoch of {} costs {cost}.",
        count(nodes, "node")
    );
    let remedy = "Anyone may add to it, with `lookout payroll fund`.";
    (terms.funds < bill).then(|| Code::PayrollDry.because(message, remedy))
}

fn low_wage(facts: &Facts, terms: &PayrollTerms) -> Option<Finding> {
    let gas = payroll_gas(facts.params.max_nodes);
    let fee = fee_in(facts, &terms.denom, gas).filter(|fee| terms.wage < *fee)?;
    let [wage, fee] = [terms.wage, fee].map(|amount| facts.coins(amount, &terms.denom));
    Some(Code::WageBelowFee.because(
        format!("the wage of {wage} is below a check-in's fee of about {fee}, so it is a loss."),
        "It takes a larger wage, over a longer epoch if need be.",
    ))
}

/// Under `slash_absent` a penalty ends a node's duty at will, in place of the notice for leaving.
fn high_wage(facts: &Facts, terms: &PayrollTerms) -> Option<Finding> {
    let slashes_absent = matches!(&facts.rules, Rules::CommitReveal(it) if it.slash_absent);
    let penalty = facts.params.penalty.u128();
    (slashes_absent && terms.wage.saturating_mul(2) > penalty).then(|| {
        let [wage, penalty] = [terms.wage, penalty].map(|amount| facts.stake_coins(amount));
        Code::WageBeatsPenalty.because(
            format!(
                "two wages of {wage} exceed the penalty of {penalty}. Under slash_absent a node can \
                 then stake one penalty, check in around the end of an epoch, be slashed off duty, \
                 and profit with no watcher."
            ),
            "Keep the wage at half of the penalty or less, over a shorter epoch if need be.",
        )
    })
}

fn open_seats(facts: &Facts, terms: &PayrollTerms) -> Option<Finding> {
    let all = terms.wage.saturating_mul(facts.params.max_nodes.into());
    facts.is_open.then(|| {
        Code::WagesRewardSeats.because(
            format!(
                "with open entry, the payroll rewards one party for taking every seat, with {} an \
                 epoch.",
                facts.coins(all, &terms.denom)
            ),
            "Pay wages only where entry is by `allowlist`.",
        )
    })
}
