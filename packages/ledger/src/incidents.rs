//! Whether evidence proves an incident that counts in a round.

use cosmwasm_std::Binary;
use lookout_api::commitment::evidence_hash;
use lookout_api::limits::MAX_INCIDENT_ID_BYTES;
use lookout_api::validator::{Incident, ValidatorQuery, Verdict, is_valid_id};
use lookout_game::Round;
use serde::{Deserialize, Serialize};

use crate::table::{Prefix, Table};
use crate::{Error, Ledger, Member, Result, SeatSet};

/// The round in which each incident was proven, by id.
const PAID: Table<Round> = Table::new(Prefix::PaidIncidents);
/// What became of each piece of evidence, by round and hash. In one round, the same bytes must not
/// earn one node a reward and cost another its penalty.
const EVIDENCE: Table<Standing> = Table::new(Prefix::Evidence);

#[derive(Serialize, Deserialize)]
enum Standing {
    /// It proved this incident, and does for the rest of the round.
    Counted(Incident),
    /// These seats revealed it when it did not count. They are alerters if it counts later.
    Waiting(SeatSet),
}

/// An incident that counts in a round. Only the ledger makes one, by judging evidence.
pub struct Proof {
    pub(crate) incident: Incident,
    usage: Usage,
}

/// Where a proof's evidence stands in its round.
enum Usage {
    /// It has counted before.
    Repeat,
    /// It counts for the first time, also for the seats that wait for it.
    First { key: Vec<u8>, waiting: SeatSet },
    /// The round ends with it.
    Only,
}

impl Proof {
    pub fn into_incident(self) -> Incident {
        self.incident
    }
}

impl Ledger<'_> {
    /// Decides whether `evidence` counts in `round`.
    ///
    /// What counted for one member counts for the rest of the round. Otherwise an alerter could
    /// mend the condition, and collect the others' penalties. Other evidence of the same incident
    /// still needs notice of its own, or a bribed node could commit to some that counts only if
    /// another node alerts.
    pub fn judge(&self, round: Round, evidence: Binary) -> Result<Proof> {
        self.require_size(&evidence)?;
        let key = evidence_key(round, evidence_hash(&evidence));
        let waiting = match EVIDENCE.get(self.storage, &key)? {
            Some(Standing::Counted(incident)) => {
                return Ok(Proof {
                    incident,
                    usage: Usage::Repeat,
                });
            }
            Some(Standing::Waiting(seats)) => seats,
            None => SeatSet::default(),
        };
        Ok(Proof {
            incident: self.examine(round, evidence)?,
            usage: Usage::First { key, waiting },
        })
    }

    /// As [`Self::judge`], where the first alert ends the round and so no evidence comes twice. The
    /// caller must have refused a round that is already alerted.
    pub fn judge_once(&self, round: Round, evidence: Binary) -> Result<Proof> {
        self.require_size(&evidence)?;
        Ok(Proof {
            incident: self.examine(round, evidence)?,
            usage: Usage::Only,
        })
    }

    fn require_size(&self, evidence: &[u8]) -> Result<()> {
        let (size, limit) = (evidence.len(), self.config.params.max_evidence_bytes);
        if size > limit as usize {
            return Err(Error::EvidenceTooLarge { size, limit });
        }
        Ok(())
    }

    /// The incident that the validator finds, if it has not paid before and began early enough.
    fn examine(&self, round: Round, evidence: Binary) -> Result<Incident> {
        let proven = match self.unsettled_round() {
            Some(_) => self.alert(round)?.and_then(|alert| alert.incident),
            None => None,
        };
        let incident = self.ask_validator(evidence, proven)?;
        let paid = PAID.get(self.storage, incident.id.as_bytes())?;
        if let Some(round) = paid.filter(|paid| *paid != round) {
            return Err(Error::AlreadyPaid {
                id: incident.id,
                round,
            });
        }
        self.require_notice(round, &incident)?;
        Ok(incident)
    }

    /// Notes that `member` revealed evidence that does not count now, in case it counts later in
    /// the round.
    pub fn hold_evidence(&mut self, mut member: Member, evidence_hash: [u8; 32]) -> Result<()> {
        let key = evidence_key(member.round, evidence_hash);
        let mut waiting = match EVIDENCE.get(self.storage, &key)? {
            Some(Standing::Counted(_)) => {
                return Err(Error::Corrupt("evidence that counts is held"));
            }
            Some(Standing::Waiting(seats)) => seats,
            None => SeatSet::default(),
        };
        waiting.insert(member.seat);
        EVIDENCE.set(self.storage, &key, &Standing::Waiting(waiting))?;
        self.await_reward(&mut member)
    }

    /// Marks the incident paid and its evidence counted. Returns the seats that waited for that.
    pub(crate) fn spend(&mut self, round: Round, proof: Proof) -> Result<SeatSet> {
        if !matches!(proof.usage, Usage::Repeat) {
            PAID.set(self.storage, proof.incident.id.as_bytes(), &round)?;
        }
        let Usage::First { key, waiting } = proof.usage else {
            return Ok(SeatSet::default());
        };
        EVIDENCE.set(self.storage, &key, &Standing::Counted(proof.incident))?;
        Ok(waiting)
    }

    fn ask_validator(&self, evidence: Binary, proven: Option<Incident>) -> Result<Incident> {
        let query = ValidatorQuery::ValidateAlert { evidence, proven };
        match self
            .querier
            .query_wasm_smart(&self.config.params.validator, &query)
        {
            Ok(Verdict::Incident(incident)) if is_valid_id(&incident.id) => Ok(incident),
            Ok(Verdict::Incident(_)) => Err(Error::ValidatorFailed {
                reason: format!(
                    "an incident id must be 1 to {MAX_INCIDENT_ID_BYTES} printable ASCII characters, without spaces"
                ),
            }),
            Ok(Verdict::Refused { reason }) => Err(Error::BadEvidence { reason }),
            Ok(Verdict::Lapsed { reason }) => Err(Error::Lapsed { reason }),
            Err(error) => Err(Error::ValidatorFailed {
                reason: error.to_string(),
            }),
        }
    }
}

fn evidence_key(round: Round, evidence_hash: [u8; 32]) -> Vec<u8> {
    [round.0.to_be_bytes().as_slice(), &evidence_hash].concat()
}
