//! How strictly a file is checked.

/// How strictly a file is checked. The default is to send it, and to force nothing.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What is to become of the file.
    pub purpose: Purpose,
    /// Lets through terms, code and messages that look like a mistake, a condition that is true already or
    /// cannot be read, and a second payroll. It is `--force` on the command line, and errors call it that.
    pub is_forced: bool,
}

/// What is to become of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Its transactions are sent, or simulated, now.
    #[default]
    Send,
    /// Its next transaction is written down for others to sign. That the payer has no funds yet is only
    /// a warning.
    SignLater,
    /// It is only checked and priced. It may lack a release's Wasm files, and the measurements of an
    /// enclave that is not built yet, so such a plan cannot be deployed.
    Check,
}

impl Options {
    /// With nothing forced.
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            is_forced: false,
        }
    }

    /// Sets [`Self::is_forced`].
    #[must_use]
    pub fn forced(self, is_forced: bool) -> Self {
        Self { is_forced, ..self }
    }

    pub(crate) fn is_only_a_check(self) -> bool {
        self.purpose == Purpose::Check
    }
}
