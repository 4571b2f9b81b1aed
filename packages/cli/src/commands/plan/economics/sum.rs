//! An amount that the model expects.

use std::fmt;

use serde::{Serialize, Serializer};

/// Later digits are the noise of floating point.
const SOUND_DIGITS: usize = 12;

/// An expected amount, shown as a whole number.
#[derive(Clone, Copy)]
pub struct Sum(pub f64);

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let whole = self.0.round() + 0.0;
        let rounded = format!("{whole:.*e}", SOUND_DIGITS - 1);
        write!(f, "{}", rounded.parse().unwrap_or(whole))
    }
}

impl Serialize for Sum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
