//! What the compiler gives.

use lookout_condition::{Condition, Redstone};

/// What a file asks to be watched. It passes [`lookout_condition::check_all`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compiled {
    /// In the order of the file, as are the readings of each.
    pub conditions: Vec<Condition>,
    pub redstone: Option<Redstone>,
}
