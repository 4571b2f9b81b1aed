//! One node's commit and reveal.
//!
//! Both windows are checked against the current height. The paper's contract algorithm shadows that with
//! the height of the commit.

use cosmwasm_std::{Addr, Binary, HexBinary};
use lookout_api::commitment::{Action, Commitment, Opening, Published};
use lookout_api::event::Event;
use lookout_api::response::RefusalCode;
use lookout_api::validator::Incident;
use lookout_game::Round;
use lookout_ledger::{Error, Ledger, Member, Proof, Result};

use crate::bytes::exactly;
use crate::{CommitReveal, progress};

pub fn commit(
    protocol: &CommitReveal,
    ledger: &mut Ledger,
    member: Member,
    round: Round,
    commitment: &HexBinary,
) -> Result<()> {
    let commitment = Commitment(exactly("commitment", commitment)?);
    if round != member.round {
        return Err(Error::WrongRound {
            round,
            current: member.round,
        });
    }
    ledger.require_within("commit", round, protocol.commit_window(ledger, round)?)?;
    if of_this_round(ledger, &member)?.is_some() {
        return Err(member.repeat("committed"));
    }
    let published = Published {
        round: round.0,
        height: ledger.height,
        commitment,
        revealed: false,
    };
    store(ledger, &member.address, published);
    ledger.emit(Event::Committed {
        round: round.0,
        node: member.address,
    });
    ledger.fix_cutoff(round)?;
    progress::note_commit(ledger)
}

pub fn reveal(
    protocol: &CommitReveal,
    ledger: &mut Ledger,
    member: Member,
    action: Action,
    nonce: &HexBinary,
    signature: Option<&HexBinary>,
) -> Result<()> {
    let round = member.round;
    let published = require_revealable(protocol, ledger, &member)?;
    let opening = Opening {
        chain_id: &ledger.env.block.chain_id,
        contract: ledger.env.contract.address.as_str(),
        round: round.0,
        node: member.address.as_str(),
        evidence_hash: action.evidence_hash(),
        nonce: exactly("nonce", nonce)?,
        commit_blocks: protocol.0.commit_blocks,
    };
    if opening.commitment() != published.commitment {
        return Err(Error::WrongOpening {
            node: member.address,
            round,
        });
    }
    let (evidence_hash, nonce) = (opening.evidence_hash, opening.nonce);
    // Where there are no enclaves, a signature is refused rather than ignored.
    if protocol.0.attested.is_some() || signature.is_some() {
        let attested = protocol.attested()?;
        attested.require_signature(
            ledger,
            &member.address,
            published.commitment,
            opening.commit_blocks,
            signature,
        )?;
        attested.check_seal(ledger, round, nonce)?;
    }
    let proof = judge(ledger, round, action)?;

    store(
        ledger,
        &member.address,
        Published {
            revealed: true,
            ..published
        },
    );
    progress::note_reveal(ledger, member.seat)?;
    ledger.emit(Event::Revealed {
        round: round.0,
        node: member.address.clone(),
        alert: proof.is_some(),
    });
    match (proof, evidence_hash) {
        (Some(proof), _) => ledger.count_alert(member, proof).map(drop),
        (None, Some(evidence_hash)) => ledger.hold_evidence(member, evidence_hash),
        (None, None) => Ok(()),
    }
}

/// In the commit window, whether the evidence is worth committing to; after it, worth revealing.
pub fn check_alert(
    protocol: &CommitReveal,
    ledger: &mut Ledger,
    member: Member,
    evidence: Binary,
) -> Result<Incident> {
    if !protocol
        .commit_window(ledger, member.round)?
        .contains(ledger.height)
    {
        require_revealable(protocol, ledger, &member)?;
    }
    Ok(ledger.judge(member.round, evidence)?.into_incident())
}

/// The node's last commitment, of whichever round.
pub fn latest(ledger: &Ledger, node: &Addr) -> Result<Option<Published>> {
    let stored = ledger.storage.get(&Published::storage_key(node.as_str()));
    let decode = |bytes: Vec<u8>| {
        Published::from_bytes(&bytes).ok_or(Error::Corrupt("a commitment does not decode"))
    };
    stored.map(decode).transpose()
}

/// What a revealed action proves.
///
/// A node that committed in good faith cannot help it if the incident turns out too recent, already
/// paid or over, or if the validator breaks, so those reveal as "no alert". Any other refusal fails
/// the reveal, which leaves the node absent.
fn judge(ledger: &Ledger, round: Round, action: Action) -> Result<Option<Proof>> {
    let Action::Alert { evidence } = action else {
        return Ok(None);
    };
    ledger
        .judge(round, evidence)
        .map(Some)
        .or_else(|error| match error.refusal_code() {
            Some(
                RefusalCode::TooRecent
                | RefusalCode::AlreadyPaid
                | RefusalCode::Lapsed
                | RefusalCode::ValidatorFailed,
            ) => Ok(None),
            _ => Err(error),
        })
}

fn require_revealable(
    protocol: &CommitReveal,
    ledger: &Ledger,
    member: &Member,
) -> Result<Published> {
    let round = member.round;
    ledger.require_within("reveal", round, protocol.reveal_window(ledger, round)?)?;
    match of_this_round(ledger, member)? {
        None => Err(Error::NotCommitted {
            node: member.address.clone(),
            round,
        }),
        Some(published) if published.revealed => Err(member.repeat("revealed")),
        Some(published) => Ok(published),
    }
}

fn of_this_round(ledger: &Ledger, member: &Member) -> Result<Option<Published>> {
    Ok(latest(ledger, &member.address)?.filter(|published| published.round == member.round.0))
}

/// Each round overwrites the last, so commitments take no more room as rounds go by.
fn store(ledger: &mut Ledger, node: &Addr, published: Published) {
    ledger.storage.set(
        &Published::storage_key(node.as_str()),
        &published.to_bytes(),
    );
}
