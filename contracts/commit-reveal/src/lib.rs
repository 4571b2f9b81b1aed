//! The commit-reveal protocol: every node commits to a choice, then all reveal. Nobody sees a choice
//! in the mempool, at the price of two transactions per node in every round. In attested mode an
//! enclave also keeps each node from proving its choice early.

mod attested;
mod ballots;
mod bytes;
mod progress;
mod rules;

use std::num::NonZeroU64;

use cosmwasm_std::{Addr, Binary, HexBinary, Storage};
use lookout_api::commitment::Action;
use lookout_api::config::{CommitRevealRules, Params, Rules};
use lookout_api::enclave::Checkpoint;
use lookout_api::limits::REVEAL_MARGIN_BLOCKS;
use lookout_api::response::{CommitmentResponse, Enclave, Phase, PublishedCommitment};
use lookout_api::validator::Incident;
use lookout_api::vrf::Draw;
use lookout_game::{Game, Round};
use lookout_ledger::{Error, Ledger, Member, Protocol, Result, Timetable, require_range};

pub use crate::rules::CommitReveal;

pub mod contract {
    //! The entry points.
    use super::{CommitReveal, CommitRevealRules};

    lookout_ledger::entry_points!(CommitReveal(CommitRevealRules));
}

impl Protocol for CommitReveal {
    const NAME: &'static str = "commit-reveal";
    const CONTRACT: (&'static str, &'static str) =
        ("crates.io:lookout-commit-reveal", env!("CARGO_PKG_VERSION"));

    fn period(&self, _: &Params) -> Result<NonZeroU64> {
        let any = u64::from(u32::MAX);
        let (commit, reveal) = (
            u64::from(self.0.commit_blocks),
            u64::from(self.0.reveal_blocks),
        );
        require_range("commit_blocks", commit, 1, any / 4)?;
        require_range(
            "reveal_blocks",
            reveal,
            commit.saturating_add(REVEAL_MARGIN_BLOCKS.into()),
            any / 2,
        )?;
        require_range(
            "period_blocks",
            self.0.period_blocks,
            commit.saturating_add(reveal),
            any,
        )?;
        if let Some(attested) = self.enclaves() {
            attested.check_rules()?;
        }
        NonZeroU64::new(self.0.period_blocks.into()).ok_or(Error::Zero {
            field: "period_blocks",
        })
    }

    fn rules(&self) -> Rules {
        Rules::CommitReveal(self.0.clone())
    }

    fn game(&self) -> Game {
        Game::EarlyReveal
    }

    fn game_on_chain(&self, ledger: &Ledger) -> Game {
        match self.enclaves() {
            Some(attested) if attested.keeps_choices_secret(ledger) => Game::Simultaneous,
            _ => self.game(),
        }
    }

    fn begin(&self, ledger: &mut Ledger) -> Result<()> {
        self.enclaves()
            .map_or(Ok(()), |attested| attested.begin(ledger))
    }

    fn migrate(&self, storage: &mut dyn Storage, from: [u64; 3]) -> Result<()> {
        if let Some(attested) = self.enclaves() {
            attested.migrate(storage, from);
        }
        Ok(())
    }

    fn admit(&self, ledger: &Ledger, node: &Addr) -> Result<()> {
        self.enclaves().map_or(Ok(()), |attested| {
            attested.require_enclave(ledger, node).map(drop)
        })
    }

    fn timetable(&self, ledger: &Ledger) -> Result<Timetable> {
        Ok(vec![
            (Phase::Commit, self.commit_window(ledger, ledger.now())?),
            (Phase::Reveal, self.reveal_window(ledger, ledger.now())?),
        ])
    }

    fn settle_due(&self, ledger: &mut Ledger) -> Result<()> {
        progress::settle_due(self, ledger)
    }

    fn check_alert(
        &self,
        ledger: &mut Ledger,
        member: Member,
        evidence: Binary,
        _: Option<Draw>,
    ) -> Result<Incident> {
        ballots::check_alert(self, ledger, member, evidence)
    }

    fn commit(
        &self,
        ledger: &mut Ledger,
        member: Member,
        round: Round,
        commitment: &HexBinary,
    ) -> Result<()> {
        ballots::commit(self, ledger, member, round, commitment)
    }

    fn reveal(
        &self,
        ledger: &mut Ledger,
        member: Member,
        action: Action,
        nonce: &HexBinary,
        signature: Option<&HexBinary>,
    ) -> Result<()> {
        ballots::reveal(self, ledger, member, action, nonce, signature)
    }

    fn commitment(&self, ledger: &Ledger, node: &Addr) -> Result<CommitmentResponse> {
        let commitment = ballots::latest(ledger, node)?.map(|published| PublishedCommitment {
            round: published.round,
            height: published.height,
            commitment: published.commitment.0.into(),
            revealed: published.revealed,
        });
        Ok(CommitmentResponse { commitment })
    }

    fn register_enclave(&self, ledger: &mut Ledger, node: Addr, document: Binary) -> Result<()> {
        self.attested()?.register(ledger, node, document)
    }

    fn enclave(&self, ledger: &Ledger, node: &Addr) -> Result<Option<Enclave>> {
        self.attested()?.enclave(ledger, node)
    }

    fn move_checkpoint(&self, ledger: &mut Ledger, to: &Checkpoint) -> Result<()> {
        self.attested()?.move_checkpoint(ledger, to)
    }

    fn checkpoint(&self, ledger: &Ledger) -> Result<Checkpoint> {
        self.attested()?.checkpoint(ledger)
    }
}
