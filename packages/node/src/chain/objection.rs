//! The refusals that signing again can mend.

use super::{ChainError, log};
use crate::config::GasPrice;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Objection {
    /// With the one that is expected. It counts the mempool's transactions, which a query of the
    /// account does not.
    Sequence(Option<u64>),
    /// The account's number is another.
    Signature,
    /// With the fee that is required.
    Fee(Option<u128>),
}

impl Objection {
    pub fn of(error: &ChainError, denom: &str) -> Option<Self> {
        let ChainError::Refused { log, .. } = error else {
            return None;
        };
        if log.contains("incorrect account sequence") {
            Some(Self::Sequence(log::expected_sequence(log)))
        } else if log.contains("signature verification failed") {
            Some(Self::Signature)
        } else if log.contains("insufficient fee") {
            Some(Self::Fee(log::required_fee(log, denom)))
        } else {
            None
        }
    }
}

/// The price to offer next, after `refusal` of `price`. At the cap, the refusal with what to do about it.
pub(super) fn outbid(
    price: &GasPrice,
    required: Option<u128>,
    gas_limit: u64,
    refusal: ChainError,
) -> Result<GasPrice, ChainError> {
    let raised = price.raised(required, gas_limit);
    raised.ok_or_else(|| match refusal {
        ChainError::Refused { code, log } => {
            let cap = price.cap();
            let log = format!("{log}; to pay more than {cap} for gas, raise `max_gas_price`");
            ChainError::Refused { code, log }
        }
        other => other,
    })
}

#[cfg(test)]
mod tests {
    use super::{ChainError, Objection};

    #[test]
    fn the_required_fee_is_read_in_each_chains_words() {
        for (log, required) in [
            (
                "insufficient fees; got: 10uatom required: 25uatom",
                Some(25),
            ),
            (
                "insufficient fees; got: 1uatom required: 7stake,25uatom",
                Some(25),
            ),
            (
                "insufficient fees; got: 1uatom required: 7uatoms, 24.1uatom",
                Some(25),
            ),
            (
                "got: 9uatom which converts to 1uosmo. required: 3uosmo",
                None,
            ),
            (
                "error checking fee: got: 1uatom required: 25uatom, minGasPrice: 0.5uatom",
                Some(25),
            ),
            ("gas prices too low", None),
        ] {
            let refusal = ChainError::refused(13, &format!("{log}: insufficient fee"));
            let found = Objection::of(&refusal, "uatom");
            assert_eq!(found, Some(Objection::Fee(required)), "{log}");
        }
    }
}
