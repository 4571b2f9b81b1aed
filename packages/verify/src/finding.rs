//! One way in which a promise fails.

use std::fmt;

use lookout_toolkit::text::printable;
use serde::{Serialize, Serializer};

use crate::part::Part;

/// How grave a finding is. The gravest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// Terms that cannot have been meant. `deploy` refuses them unless it is forced.
    Mistake,
    /// The promise fails now, or whenever one party likes.
    Critical,
    /// The promise holds only as long as things go well.
    Warning,
}

/// One of the three things that Lookout promises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Promise {
    /// An honest node loses nothing.
    NoLoss,
    /// A real incident reaches the protected contract.
    Alarm,
    /// Silence costs the briber the figure that is shown.
    Cost,
}

macro_rules! codes {
    ($($variant:ident = $name:literal, $severity:ident, $promise:ident;)*) => {
        /// What kind of finding it is. It displays and serializes as its name in `docs/verify.md`.
        /// Programs match on these names, so none of them changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Code {
            #[cfg(test)]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            pub(crate) fn row(self) -> (&'static str, Severity, Promise) {
                match self {
                    $(Self::$variant => ($name, Severity::$severity, Promise::$promise),)*
                }
            }
        }
    };
}

codes! {
    ProtocolAdmin = "protocol_admin", Critical, NoLoss;
    ValidatorAdmin = "validator_admin", Critical, NoLoss;
    FeedAdmin = "feed_admin", Critical, NoLoss;
    VerifierAdmin = "verifier_admin", Critical, NoLoss;
    SubscriberAdmin = "subscriber_admin", Critical, Alarm;
    PayrollAdmin = "payroll_admin", Warning, NoLoss;
    UnknownCode = "unknown_code", Critical, NoLoss;
    WrongCode = "wrong_code", Critical, NoLoss;
    UnknownPastCode = "unknown_past_code", Critical, NoLoss;
    CustomCode = "custom_code", Warning, NoLoss;
    OldProtocol = "old_protocol", Critical, NoLoss;
    OldValidator = "old_validator", Critical, NoLoss;

    FalseCheckpoint = "false_checkpoint", Critical, NoLoss;
    ClientExpired = "client_expired", Critical, Alarm;
    ClientFrozen = "client_frozen", Critical, Alarm;
    TrustOutlastsUnbonding = "trust_outlasts_unbonding", Critical, NoLoss;
    OwnerCanStrand = "owner_can_strand", Warning, NoLoss;
    AttestedSlashAbsent = "attested_slash_absent", Critical, NoLoss;
    CheckpointExpiring = "checkpoint_expiring", Critical, NoLoss;
    LeavingOutlastsCheckpoint = "leaving_outlasts_checkpoint", Warning, NoLoss;
    DevelopmentRoot = "development_root", Critical, Cost;

    UnknownDenom = "unknown_denom", Mistake, Cost;
    OpenEntry = "open_entry", Warning, Cost;
    TooFewNodes = "too_few_nodes", Warning, Cost;
    ThinStakes = "thin_stakes", Warning, Cost;
    ShortPool = "short_pool", Warning, Cost;
    PenaltyBelowFee = "penalty_below_fee", Warning, Cost;

    BlockTimeImpossible = "block_time_impossible", Mistake, NoLoss;
    BlockTimeLow = "block_time_low", Critical, NoLoss;
    WindowCrowded = "window_crowded", Critical, NoLoss;
    OwnerCanCrowd = "owner_can_crowd", Warning, NoLoss;
    WindowTooShort = "window_too_short", Warning, NoLoss;
    WideLockstep = "wide_lockstep", Warning, Cost;
    LateSlots = "late_slots", Warning, Cost;

    SlowAlarm = "slow_alarm", Critical, Alarm;
    LateStart = "late_start", Critical, Alarm;
    SlowGuardian = "slow_guardian", Warning, Alarm;
    LongLockup = "long_lockup", Critical, NoLoss;

    EvidenceNeverCounts = "evidence_never_counts", Mistake, Alarm;
    EvidenceTooLarge = "evidence_too_large", Mistake, Alarm;
    EvidenceMayLapse = "evidence_may_lapse", Warning, NoLoss;
    ShortNotice = "short_notice", Warning, NoLoss;
    PythFeed = "pyth_feed", Critical, NoLoss;
    FeedStale = "feed_stale", Critical, NoLoss;
    FeedUnreadable = "feed_unreadable", Critical, Alarm;
    IncidentStands = "incident_stands", Critical, NoLoss;
    ConditionUnreadable = "condition_unreadable", Critical, Alarm;

    NoSubscriber = "no_subscriber", Critical, Alarm;
    SubscriberGasImpossible = "subscriber_gas_impossible", Mistake, Alarm;
    SubscriberGasLow = "subscriber_gas_low", Warning, Alarm;
    SubscriberDeaf = "subscriber_deaf", Critical, Alarm;
    SubscriberFails = "subscriber_fails", Critical, Alarm;
    ForeignSubscriber = "foreign_subscriber", Critical, Alarm;
    GuardianIdle = "guardian_idle", Critical, Alarm;
    GuardianLacksRole = "guardian_lacks_role", Critical, Alarm;
    ActionFails = "action_fails", Critical, Alarm;
    ActionNeverRuns = "action_never_runs", Critical, Alarm;
    ActionTouchesCondition = "action_touches_condition", Warning, Cost;
    GraceOutlastsEvidence = "grace_outlasts_evidence", Warning, Alarm;
    FreeFailSafe = "free_fail_safe", Warning, Alarm;
    FailSafeIgnored = "fail_safe_ignored", Warning, Cost;

    ForeignPayroll = "foreign_payroll", Critical, NoLoss;
    PayrollDry = "payroll_dry", Warning, NoLoss;
    WageBelowFee = "wage_below_fee", Warning, NoLoss;
    WageBeatsPenalty = "wage_beats_penalty", Warning, Cost;
    WagesRewardSeats = "wages_reward_seats", Warning, Cost;
}

/// One way in which a promise fails. It displays as its message, its remedy and its code.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Its kind, for programs to match on.
    pub code: Code,
    /// How grave it is.
    pub severity: Severity,
    /// The one that fails.
    pub promise: Promise,
    /// The contract at fault, if it is one that exists and not the protocol's terms.
    pub contract: Option<String>,
    /// What is wrong, with the figures. It starts in lower case.
    pub message: String,
    /// What can be done about it, and by whom.
    pub remedy: String,
}

/// Something that should have been read, and could not be.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Unchecked {
    /// Such as "the pool".
    pub what: String,
    /// Why it could not be read.
    pub reason: String,
}

impl Unchecked {
    #[doc(hidden)]
    pub fn new(what: String, reason: String) -> Self {
        Self { what, reason }
    }
}

impl Code {
    /// Both texts may hold a contract's own words.
    pub(crate) fn because(self, message: impl AsRef<str>, remedy: impl AsRef<str>) -> Finding {
        let (_, severity, promise) = self.row();
        Finding {
            code: self,
            severity,
            promise,
            contract: None,
            message: printable(message.as_ref()),
            remedy: printable(remedy.as_ref()),
        }
    }
}

impl Finding {
    /// Whether the terms cannot have been meant, so that deploying them takes force.
    pub fn is_mistake(&self) -> bool {
        self.severity == Severity::Mistake
    }

    pub(crate) fn about(self, part: &Part) -> Self {
        let contract = part.address.as_deref().map(printable);
        Self { contract, ..self }
    }
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.row().0)
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mistake => "mistake",
            Self::Critical => "critical",
            Self::Warning => "warning",
        })
    }
}

impl fmt::Display for Promise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoLoss => "An honest node loses nothing",
            Self::Alarm => "A real incident reaches the protected contract",
            Self::Cost => "Silence costs what is shown",
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} [{}]", self.message, self.remedy, self.code)
    }
}

impl fmt::Display for Unchecked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} could not be checked: {}", self.what, self.reason)
    }
}
