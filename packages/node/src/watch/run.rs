//! Following a live chain, block by block.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use tracing::{info, warn};

use super::monitor::{Concern, Server};
use super::{Live, Post, Result, WatchConfig, WatchOptions, Watcher};
use crate::chain::Rpc;

const COMPARE_ENDPOINTS_EVERY: Duration = Duration::from_secs(5);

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

impl Assignment {
    /// The latest height, and the contract's config.
    pub(super) fn locate(&self) -> Result<(u64, Post)> {
        let height = self.link.sender.rpc().height()?;
        let post = Post::find(&self.link, &self.contract, self.node.as_deref(), height)?;
        Ok((height, post))
    }

    /// As [`Self::run_with`], with the default options.
    pub fn run(self, stop: &AtomicBool) -> Result<()> {
        self.run_with(&WatchOptions::default(), stop)
    }

    /// Watches until `stop` is set. Only starting can fail: from then on, trouble is logged, shown
    /// at `/health`, and retried.
    pub fn run_with(self, options: &WatchOptions, stop: &AtomicBool) -> Result<()> {
        let (height, post) = self.locate()?;
        let (rpc, config) = (self.link.sender.rpc().clone(), self.config);
        let (contract, node) = (post.contract.clone(), post.node.clone());
        let mut watcher =
            Watcher::with_options(self.link, post, &config, options, &self.secrets, height)?;
        let (health, metrics) = (watcher.health().clone(), watcher.metrics().clone());
        let server = Server {
            health: health.clone(),
            metrics: metrics.clone(),
        };
        let address = server.start(config.listen)?;
        info!(%address, "listening");
        info!(contract, node, height, endpoint = %rpc.endpoint(), "watching");

        let _scout = scout(rpc.clone());
        let poll = Duration::from_millis(config.poll_ms.get().into());
        let stall = Duration::from_secs(config.stall_seconds.get().into());
        let (mut done, mut waiting_since) = (None, Instant::now());
        while !stop.load(Ordering::Relaxed) {
            // An endpoint that lags behind the last one has nothing new to tell.
            match health.note(Concern::Rpc, rpc.height()) {
                Some(height) if done < Some(height) => {
                    watcher.step(height);
                    (done, waiting_since) = (Some(height), Instant::now());
                }
                _ if waiting_since.elapsed() > stall => {
                    warn!(endpoint = %rpc.endpoint(), "no new block; trying the next endpoint");
                    rpc.fail_over();
                    waiting_since = Instant::now();
                }
                _ => thread::sleep(poll),
            }
            let uncounted = rpc.failovers().saturating_sub(metrics.failovers.get());
            metrics.failovers.inc_by(uncounted);
        }
        drop(watcher);
        info!("stopped");
        Ok(())
    }
}

/// Compares the endpoints until the result is dropped. It has a thread of its own, so that a spare
/// endpoint that hangs does not cost the node its window.
fn scout(rpc: Rpc) -> mpsc::Sender<()> {
    let (handle, dropped) = mpsc::channel();
    thread::spawn(move || {
        loop {
            rpc.leave_if_lagging();
            if dropped.recv_timeout(COMPARE_ENDPOINTS_EVERY) != Err(RecvTimeoutError::Timeout) {
                return;
            }
        }
    });
    handle
}
