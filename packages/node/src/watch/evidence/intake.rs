//! From what a source gives, to what is worth putting to the validator.

use cosmwasm_std::Binary;

use super::fetch::require_size;
use super::outages::Outages;
use super::reports::{Found, Reports};
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

#[derive(Default)]
pub(in crate::watch) struct Intake {
    /// Once a RedStone report has come, if the validator is `price-deviation`.
    reports: Option<Reports>,
    /// How many trusted signers the latest report had.
    signers: usize,
    is_shortfall_announced: bool,
    outages: Outages,
}

impl Intake {
    /// The evidence in `samples`, and any that earlier reports have become. A failure comes beside
    /// it, as what is found all the same may still save the node.
    pub fn digest(
        &mut self,
        view: &View<impl Link>,
        samples: Vec<Binary>,
    ) -> (Vec<Found>, Result<()>) {
        let mut found = Vec::new();
        let searched = self.search(view, samples, &mut found);
        let max_bytes = view.post.config.params.max_evidence_bytes as usize;
        let fits = (found.iter()).try_for_each(|(evidence, _)| require_size(evidence, max_bytes));
        found.retain(|(evidence, _)| evidence.len() <= max_bytes);
        (found, searched.and(fits.map_err(WatchError::Evidence)))
    }

    /// A sample that is not understood is passed on as it is.
    fn search(
        &mut self,
        view: &View<impl Link>,
        samples: Vec<Binary>,
        found: &mut Vec<Found>,
    ) -> Result<()> {
        let as_it_is = |sample| (sample, view.height);
        let is_report = |sample: &Binary| lookout_redstone::parse(sample).is_ok();
        let mut outcome = Ok(());
        if self.reports.is_none() && samples.iter().any(is_report) {
            outcome = Reports::find(view).map(|reports| self.reports = reports);
        }
        let Some(reports) = &mut self.reports else {
            let is_quiet = samples.is_empty();
            found.extend(samples.into_iter().map(as_it_is));
            if !is_quiet {
                found.extend(self.outages.current(view)?.into_iter().map(as_it_is));
            }
            return outcome;
        };
        let (whole, short): (Vec<_>, Vec<_>) = samples.into_iter().partition(|sample| {
            self.signers = reports.add(sample, view.height);
            self.signers >= reports.threshold()
        });
        found.extend(short.into_iter().map(as_it_is));
        match reports.accuse(view) {
            Ok(Some(accusations)) => found.extend(accusations),
            failed => {
                found.extend(whole.into_iter().map(as_it_is));
                failed?;
            }
        }
        Ok(())
    }

    /// The first [`Self::shortfall`] alone, as a source may lack a signer now and then.
    pub fn take_shortfall(&mut self) -> Option<String> {
        let news = self.shortfall().filter(|_| !self.is_shortfall_announced)?;
        self.is_shortfall_announced = true;
        Some(news)
    }

    /// Says so if the latest report lacked a signer whose package another node may have.
    pub fn shortfall(&self) -> Option<String> {
        let (signers, trusted) = (self.signers, self.reports.as_ref()?.trusted_signers());
        (signers < trusted).then(|| {
            format!(
                "the source gives {signers} of the {trusted} trusted signers, and a node that has \
                 the others may prove what this one cannot"
            )
        })
    }
}
