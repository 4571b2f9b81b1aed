//! What differs between the protocols.

use std::num::NonZeroU64;

use cosmwasm_std::{Addr, Binary, HexBinary, Storage};
use lookout_api::commitment::Action;
use lookout_api::config::{Params, Rules};
use lookout_api::enclave::Checkpoint;
use lookout_api::response::{CommitmentResponse, Enclave, Phase};
use lookout_api::validator::Incident;
use lookout_api::vrf::Draw;
use lookout_game::{Game, Round, Window};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Error, Ledger, Member, Result, Seat};

/// A round's phases in order, with their heights.
pub type Timetable = Vec<(Phase, Window)>;

/// A protocol's rules, as they are stored. The messages that it does not define are refused.
pub trait Protocol: Serialize + DeserializeOwned {
    /// The protocol's name in errors.
    const NAME: &'static str;
    /// The cw2 name and version of its contract.
    const CONTRACT: (&'static str, &'static str);

    /// Checks the rules, and gives the period in blocks.
    fn period(&self, params: &Params) -> Result<NonZeroU64>;

    fn rules(&self) -> Rules;

    /// The game that prices silence, as far as the rules alone show.
    fn game(&self) -> Game;

    /// The game that prices silence, given what other contracts say now.
    fn game_on_chain(&self, _ledger: &Ledger) -> Game {
        self.game()
    }

    /// Runs once, at instantiation.
    fn begin(&self, _ledger: &mut Ledger) -> Result<()> {
        Ok(())
    }

    /// Runs at each migration, given the major, minor and patch version that wrote the storage.
    fn migrate(&self, _storage: &mut dyn Storage, _from: [u64; 3]) -> Result<()> {
        Ok(())
    }

    /// Refuses the stake of a node that could not do its duty.
    fn admit(&self, _ledger: &Ledger, _node: &Addr) -> Result<()> {
        Ok(())
    }

    /// The phases of the current round. They must end within its period.
    fn timetable(&self, ledger: &Ledger) -> Result<Timetable>;

    /// Settles every round whose last window is over. Runs before each message and query.
    fn settle_due(&self, ledger: &mut Ledger) -> Result<()>;

    /// Checks the VRF proof that came with a message or a query about `round`, where one is due.
    fn draw(
        &self,
        _ledger: &Ledger,
        _round: Round,
        proof: Option<HexBinary>,
    ) -> Result<Option<Draw>> {
        proof.map_or(Ok(None), |_| Err(unsupported::<Self>("VRF")))
    }

    fn alert(
        &self,
        _ledger: &mut Ledger,
        _member: Member,
        _evidence: Binary,
        _draw: Option<Draw>,
    ) -> Result<Incident> {
        Err(unsupported::<Self>("alert message; send commit and reveal"))
    }

    /// What `evidence` from `member` would prove. The ledger is a scratch copy, so by default this
    /// simply alerts.
    fn check_alert(
        &self,
        ledger: &mut Ledger,
        member: Member,
        evidence: Binary,
        draw: Option<Draw>,
    ) -> Result<Incident> {
        self.alert(ledger, member, evidence, draw)
    }

    fn commit(
        &self,
        _ledger: &mut Ledger,
        _member: Member,
        _round: Round,
        _commitment: &HexBinary,
    ) -> Result<()> {
        Err(unsupported::<Self>("commit message; send alert"))
    }

    fn reveal(
        &self,
        _ledger: &mut Ledger,
        _member: Member,
        _action: Action,
        _nonce: &HexBinary,
        _signature: Option<&HexBinary>,
    ) -> Result<()> {
        Err(unsupported::<Self>("reveal message; send alert"))
    }

    /// The seats of `round` in slot order, each with its slot's heights.
    fn slots(
        &self,
        _ledger: &Ledger,
        _round: Round,
        _draw: Option<Draw>,
    ) -> Result<Vec<(Seat, Window)>> {
        Err(unsupported::<Self>("slots"))
    }

    fn commitment(&self, _ledger: &Ledger, _node: &Addr) -> Result<CommitmentResponse> {
        Err(unsupported::<Self>("commitments"))
    }

    fn register_enclave(&self, _ledger: &mut Ledger, _node: Addr, _document: Binary) -> Result<()> {
        Err(unsupported::<Self>("enclaves"))
    }

    fn enclave(&self, _ledger: &Ledger, _node: &Addr) -> Result<Option<Enclave>> {
        Err(unsupported::<Self>("enclaves"))
    }

    fn move_checkpoint(&self, _ledger: &mut Ledger, _to: &Checkpoint) -> Result<()> {
        Err(unsupported::<Self>("enclaves"))
    }

    fn checkpoint(&self, _ledger: &Ledger) -> Result<Checkpoint> {
        Err(unsupported::<Self>("enclaves"))
    }
}

fn unsupported<P: Protocol>(message: &'static str) -> Error {
    Error::Unsupported {
        protocol: P::NAME,
        message,
    }
}

impl Ledger<'_> {
    /// The phase of the current round, given its timetable.
    pub(crate) fn phase(&self, timetable: &Timetable) -> Result<Phase> {
        if self.height < self.config.start_height {
            return Ok(Phase::Pending);
        }
        // A sequential alert settles its round before the slots run out.
        if self.settlement(self.now())?.is_some() {
            return Ok(Phase::Closed);
        }
        let current = timetable
            .iter()
            .find(|(_, window)| window.contains(self.height));
        Ok(current.map_or(Phase::Closed, |(phase, _)| *phase))
    }

    /// Whether the current round can still pay an alerter.
    pub(crate) fn is_open(&self, timetable: &Timetable) -> Result<bool> {
        Ok(!matches!(
            self.phase(timetable)?,
            Phase::Pending | Phase::Closed
        ))
    }
}
