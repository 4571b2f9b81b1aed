//! Starting queries early, so that those of one step share a round trip. Each is only a hint.

use cosmwasm_std::Binary;
use lookout_api::QueryMsg;
use lookout_api::validator::ValidatorQuery;

use super::Link;
use super::view::View;

impl<L: Link> View<'_, L> {
    /// Starts [`Self::check_alert`], so that it is under way beside other queries.
    pub fn prefetch_check(&self, evidence: &Binary) {
        self.prefetch(self.check(evidence, self.next_height()));
    }

    /// Starts [`Self::verdict`] on the evidence by itself.
    pub fn prefetch_verdict(&self, evidence: &Binary) {
        let (evidence, proven) = (evidence.clone(), None);
        let query = ValidatorQuery::ValidateAlert { evidence, proven };
        (self.link).prefetch(&self.post.config.params.validator, &query, self.height);
    }

    /// Starts what the gas of a message, and the time for one, depend on.
    pub fn prefetch_pricing(&self) {
        self.prefetch([QueryMsg::Round {}, QueryMsg::Subscribers {}]);
    }

    /// Starts [`Self::node`], [`Self::subscribers`] and the latest of [`Self::alerts`].
    pub fn prefetch_standing(&self) {
        let (address, start_before, limit) = (self.post.node.clone(), None, Some(1));
        self.prefetch([
            QueryMsg::Node { address },
            QueryMsg::Subscribers {},
            QueryMsg::Alerts {
                start_before,
                limit,
            },
        ]);
    }

    fn prefetch(&self, queries: impl IntoIterator<Item = QueryMsg>) {
        for query in queries {
            (self.link).prefetch(&self.post.contract, &query, self.height);
        }
    }
}
