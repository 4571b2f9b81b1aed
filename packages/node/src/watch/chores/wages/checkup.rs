//! What `watch --check` says of a payroll.

use std::time::{Duration, Instant};

use lookout_payroll::response::{ConfigResponse, StatusResponse};

use super::job::{comparable_fee, usual_gas};
use super::purse::{PAYROLL_REFILL_GAS, can_pay};
use crate::watch::Link;
use crate::watch::monitor::Standing;
use crate::watch::payroll::{Flaw, Inquiry};
use crate::watch::view::View;

const LEISURE: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct PayrollCheckup {
    pub terms: Option<ConfigResponse>,
    /// That the config names the wrong contract.
    pub problem: Option<String>,
    pub warnings: Vec<String>,
}

pub fn check_payroll(view: &View<impl Link>, standing: &Standing, address: &str) -> PayrollCheckup {
    let deadline = Instant::now() + LEISURE;
    let inquiry = Inquiry { address, deadline };
    let sentence = |rest: String| format!("the payroll {address} {rest}");
    let read = (inquiry.terms(view)).and_then(|terms| Ok((inquiry.status(view)?, terms)));
    let mut checkup = PayrollCheckup::default();
    match read {
        Ok((status, terms)) => {
            let doubts = [
                lack_of_funds(&terms, &status),
                wage_below_fee(view, &terms),
                short_epochs(view, &terms),
                lack_of_fees(view, standing),
            ];
            checkup.warnings = doubts.into_iter().flatten().map(sentence).collect();
            checkup.terms = Some(terms);
        }
        Err(flaw @ Flaw::Silent(_)) => checkup.warnings.push(sentence(flaw.to_string())),
        Err(flaw) => checkup.problem = Some(sentence(flaw.to_string())),
    }
    checkup
}

fn lack_of_funds(terms: &ConfigResponse, status: &StatusResponse) -> Option<String> {
    let earners = status.check_ins.max(status.previous_check_ins).max(1);
    (status.available < terms.wage.saturating_mul(earners.into()))
        .then(|| "lacks the funds for the next epoch's wages".into())
}

fn wage_below_fee(view: &View<impl Link>, terms: &ConfigResponse) -> Option<String> {
    let fee = comparable_fee(view, terms).filter(|fee| *fee > terms.wage.u128())?;
    Some(format!(
        "pays less than a check-in's fee of {fee}{}; the watcher checks in all the same",
        terms.denom
    ))
}

fn short_epochs(view: &View<impl Link>, terms: &ConfigResponse) -> Option<String> {
    let blocks = usual_gas(view).div_ceil(PAYROLL_REFILL_GAS);
    (u64::from(terms.epoch_blocks) < blocks).then(|| {
        format!("has epochs so short that wages will be lost, and perhaps all: a wage takes check-ins in two epochs in a row, and the budget allows one in every {blocks} blocks")
    })
}

fn lack_of_fees(view: &View<impl Link>, standing: &Standing) -> Option<String> {
    (!can_pay(view, standing, usual_gas(view)))
        .then(|| "gets no check-in, as the key has no fees beyond those kept for duties".into())
}
