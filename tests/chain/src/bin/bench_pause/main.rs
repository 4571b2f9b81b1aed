//! Measures the blocks from a provable incident to a paused market. `scripts/bench.sh pause` runs it,
//! and docs/performance.md has the method.

mod scene;
mod tally;
mod terms;

use std::process::ExitCode;
use std::thread;
use std::time::Instant;

use lookout_chain_tests::chain;

use crate::scene::Scene;
use crate::tally::Tally;
use crate::terms::Protocol;

fn main() -> ExitCode {
    let incidents = std::env::args().nth(1).and_then(|count| count.parse().ok());
    let Some(incidents @ 1..) = incidents else {
        eprintln!("usage: bench-pause INCIDENTS, which is at least 1");
        return ExitCode::FAILURE;
    };
    let (started, first_height) = (Instant::now(), chain().height());
    let tallies = measure(incidents);
    let block_time = (started.elapsed()).div_f64((chain().height() - first_height) as f64);

    println!(
        "block time: {} ms\n\n{}",
        block_time.as_millis(),
        Tally::HEADER
    );
    tallies.iter().for_each(|tally| println!("{tally}"));
    let misses = Vec::from_iter(tallies.iter().filter(|tally| !tally.meets_the_goal()));
    for Tally { setting, .. } in &misses {
        eprintln!("{setting} misses the goal: one block in 95%, and never over two");
    }
    ExitCode::from(u8::from(!misses.is_empty()))
}

/// Plays the protocols at once. None begins until all are set up, as storing code stalls the chain.
fn measure(incidents: usize) -> Vec<Tally> {
    let mut scenes = in_parallel(Protocol::ALL, Scene::new);
    let mut tallies = in_parallel(&scenes, |scene| scene.play(incidents));
    scenes.iter_mut().for_each(Scene::leave_it_to_a_reporter);
    tallies.extend(in_parallel(&scenes, |scene| scene.play(incidents)));
    tallies
}

fn in_parallel<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    thread::scope(|scope| {
        let threads = Vec::from_iter(items.into_iter().map(|item| scope.spawn(|| work(item))));
        (threads.into_iter().map(|each| each.join().unwrap())).collect()
    })
}
