//! A message that the light client needs, and what for.

use lookout_state_validator::msg::ExecuteMsg;

#[derive(Clone)]
pub struct Upkeep {
    pub msg: ExecuteMsg,
    pub(super) purpose: Purpose,
}

impl Upkeep {
    /// Whether evidence or safety waits for it, rather than the calendar.
    pub fn is_urgent(&self) -> bool {
        !matches!(self.purpose, Purpose::Refresh { .. })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Freeze { false_anchor: u32, height: u64 },
    Bridge { height: u64 },
    Rescue { anchor: u32, height: u64 },
    Refresh { anchor: u32 },
}
