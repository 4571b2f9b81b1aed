//! Following a live chain, block by block.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tracing::info;

use super::live::{Needs, Vigil, Wire};
use super::monitor::{Bulletin, Server};
use super::{EvidenceSource, Live, Post, Result, WatchConfig, WatchOptions, Watcher};

/// How long a request to stop may go unnoticed.
const TICK: Duration = Duration::from_millis(100);
/// How long a breach that was found between two blocks may.
const NEWS_TICK: Duration = Duration::from_millis(10);
/// How often such news has one block's step done again.
const REPEATS: u32 = 2;

/// What a watcher on a live chain is started with.
pub struct Assignment {
    pub link: Live,
    pub contract: String,
    /// The node that a hot key acts for.
    pub node: Option<String>,
    pub config: WatchConfig,
    /// The environment variables that hold secrets.
    pub secrets: Vec<String>,
}

/// An assignment whose chain and contract have been found.
pub(super) struct Posting {
    pub wire: Wire,
    pub post: Post,
    pub needs: Needs,
    pub config: WatchConfig,
    pub secrets: Vec<String>,
}

impl Assignment {
    pub(super) fn locate(self) -> Result<Posting> {
        let reads_evidence = matches!(self.config.evidence, EvidenceSource::Chain);
        let poll = Duration::from_millis(self.config.poll_ms.get().into());
        let place = (self.contract.as_str(), self.node.as_deref());
        let (wire, post) = Wire::open(self.link, place, reads_evidence, poll)?;
        Ok(Posting {
            needs: Needs::of(&post.config, reads_evidence),
            wire,
            post,
            config: self.config,
            secrets: self.secrets,
        })
    }

    /// As [`Self::run_with`], with the default options.
    pub fn run(self, stop: &AtomicBool) -> Result<()> {
        self.run_with(&WatchOptions::default(), stop)
    }

    /// Watches until `stop` is set. Only starting can fail: from then on, trouble is logged, shown
    /// at `/health`, and retried.
    pub fn run_with(self, options: &WatchOptions, stop: &AtomicBool) -> Result<()> {
        let Posting {
            wire,
            post,
            needs,
            config,
            secrets,
        } = self.locate()?;
        let (network, rules) = (Arc::clone(&wire.network), post.config.rules.clone());
        let (contract, node, height) = (post.contract.clone(), post.node.clone(), network.height());
        let mut watcher = Watcher::with_options(wire, post, &config, options, &secrets, height)?;
        let (health, metrics) = (watcher.health().clone(), watcher.metrics().clone());
        let vigil = Vigil {
            network: Arc::clone(&network),
            needs,
            rules,
            health: health.clone(),
            metrics: metrics.clone(),
            webhook: watcher.webhook(),
            bulletin: Bulletin::load(&config.state_dir),
        };
        let vigil = vigil.start();
        let address = Server { health, metrics }.start(config.listen)?;
        info!(%address, "listening");
        info!(contract, node, height, endpoint = %network.rpc.endpoint(), "watching");

        let (mut done, mut repeats) = (0, 0);
        while !stop.load(Ordering::Relaxed) {
            let news = watcher.has_news();
            let patience = news.map_or(TICK, |_| NEWS_TICK);
            let again = (done > 0 && news == Some(true) && repeats < REPEATS).then_some(done);
            let Some(height) = network.next_block(done, patience).or(again) else {
                network.abandon_false_height();
                continue;
            };
            let is_overtaken = || network.height() > height && network.is_at_stake(height + 1);
            if let Some(stake_height) = watcher.follow(height, is_overtaken) {
                network.expect_stake(stake_height);
            }
            (done, repeats) = (height, if height == done { repeats + 1 } else { 0 });
        }
        drop(watcher);
        // It is the last to hold the notifications that are waiting.
        let _ = vigil.join();
        info!("stopped");
        Ok(())
    }
}
