//! What a survey is set up from.

use crate::watch::{EvidenceSource, WatchOptions};

pub struct Brief<'a> {
    /// `None` leaves prices out of it.
    pub source: Option<&'a EvidenceSource>,
    pub options: &'a WatchOptions,
    pub secrets: &'a [String],
    pub scans_back: bool,
}
