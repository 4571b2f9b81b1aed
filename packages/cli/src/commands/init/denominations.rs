//! The display units of stakes and of fees, and their lines in the file.

use lookout_node::units::Units;

use super::draft::{Draft, key, quoted};

pub struct Denominations {
    pub stakes: Units,
    pub fees: Units,
}

impl Denominations {
    pub fn write(&self, draft: &mut Draft) {
        write(draft, &self.stakes);
        if self.fees != self.stakes {
            write(draft, &self.fees);
        }
    }
}

fn write(draft: &mut Draft, units: &Units) {
    if let Some(symbol) = units.symbol() {
        let (denom, symbol, exponent) = (key(units.denom()), quoted(symbol), units.exponent());
        draft.line(format_args!(
            "units.{denom} = {{ symbol = {symbol}, exponent = {exponent} }}"
        ));
    }
}
