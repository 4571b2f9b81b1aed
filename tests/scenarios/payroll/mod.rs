//! The payroll, beside a lockstep protocol with rounds of 10 blocks and 20 blocks of notice.

mod funds;
mod setup;
mod wages;

use lookout_tests::*;

const WAGE: u128 = 7;
const EPOCH: u64 = 10;

/// Three nodes on duty, and a payroll whose epochs are the protocol's rounds.
fn paying(funds: u128) -> (Suite, Payroll) {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    suite.go_to(0, 0);
    let payroll = suite.new_payroll(WAGE, EPOCH, funds);
    (suite, payroll)
}

/// In the first block of `epoch`, in this order.
#[track_caller]
fn check_in(suite: &mut Suite, payroll: &Payroll, epoch: u64, nodes: &[usize]) {
    suite.go_to(epoch, 0);
    for &number in nodes {
        payroll.check_in(suite, number).unwrap();
    }
}

fn earnings(suite: &Suite, payroll: &Payroll) -> [u128; 3] {
    [1, 2, 3].map(|number| payroll.earned(suite, number))
}
