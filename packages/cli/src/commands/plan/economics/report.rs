//! The economics in words.

use std::fmt;

use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;

use super::sum::Sum;
use super::{Earnings, Economics};
use crate::protocols::Name;

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

impl Earnings {
    fn row(&self, name: Name, wages: Sum) -> [String; 7] {
        let miss_rate = match self.income.0 < 0.0 {
            true => "loses anyway".into(),
            false => percent(self.break_even_miss_rate),
        };
        [
            name.as_str().into(),
            wages.to_string(),
            self.bounties.to_string(),
            self.fees.to_string(),
            self.income.to_string(),
            percent(self.return_on_stake),
            miss_rate,
        ]
    }
}

impl Economics {
    fn write_assumptions(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given = &self.assumptions;
        match given.wage.is_zero() {
            true => writeln!(f, "  There is no payroll; --wage adds one."),
            false => writeln!(
                f,
                "  The wage is {} for each of {:.1} epochs, of {} blocks of {} ms.",
                given.wage, self.epochs, given.epoch_blocks, given.block_time_ms
            ),
        }?;
        match given.gas_price {
            None => writeln!(f, "  Fees are left out; --gas-price adds them."),
            Some(price) => writeln!(
                f,
                "  Gas costs {price}, and commit-reveal and tee pay twice in each round of {} blocks.",
                given.period_blocks
            ),
        }?;
        match given.running_cost.is_zero() {
            true => writeln!(f, "  The server is left out; --running-cost adds it."),
            false => writeln!(
                f,
                "  Income is after a running cost of {}.",
                given.running_cost
            ),
        }
    }
}

impl fmt::Display for Economics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (given, operator) = (&self.assumptions, &self.operator);
        let (stake, incidents) = (given.stake.unwrap_or_default(), given.incidents_a_year);
        writeln!(
            f,
            "A node's year, with a stake of {stake} and incidents at {incidents} a year\n"
        )?;
        let columns = [
            ("protocol", Left),
            ("wages", Right),
            ("bounties", Right),
            ("fees", Right),
            ("income", Right),
            ("yearly return", Right),
            ("break-even miss rate", Right),
        ];
        let rows = self.node.iter().map(|(name, it)| it.row(*name, self.wages));
        writeln!(f, "{}", Table::new(columns, rows))?;
        writeln!(
            f,
            "  A node that misses more of the incidents than that rate makes a loss."
        )?;
        self.write_assumptions(f)?;
        writeln!(
            f,
            "\nThe operator's yearly cost is {}: {} in wages and {} in bounties.",
            operator.total, operator.wages, operator.bounties
        )
    }
}
