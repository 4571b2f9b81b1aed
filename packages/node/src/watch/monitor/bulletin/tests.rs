//! The clock is made up, so these take no time.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::Bulletin;

const WELL: &[&str] = &[];
const ILL: &[&str] = &["no endpoint", "no stake"];

/// One run of a watcher.
struct Run {
    bulletin: Bulletin,
    now: Instant,
}

impl Run {
    fn start(dir: &Path) -> Self {
        let (bulletin, now) = (Bulletin::load(dir), Instant::now());
        Self { bulletin, now }
    }

    /// Looks once a second, and gives each message with the seconds from the first look to it.
    fn spend(&mut self, seconds: u64, problems: &[&str]) -> Vec<(u64, Value)> {
        let mut told = Vec::new();
        for second in 0..seconds {
            let problems = problems.iter().map(ToString::to_string).collect();
            let tell = |message| told.push((second, json!(message)));
            self.bulletin.note(problems, self.now, tell);
            self.now += Duration::from_secs(1);
        }
        told
    }
}

fn unhealthy() -> Value {
    json!({"event": "unhealthy", "reason": "no endpoint; no stake"})
}

fn recovered() -> Value {
    json!({"event": "recovered"})
}

/// The folder of a watcher that was stopped after it had sent `unhealthy`.
fn left_unhealthy() -> TempDir {
    let dir = TempDir::new().unwrap();
    assert_eq!(Run::start(dir.path()).spend(11, ILL), [(10, unhealthy())]);
    dir
}

#[test]
fn each_change_of_health_is_announced_once_after_ten_seconds() {
    let dir = TempDir::new().unwrap();
    let mut run = Run::start(dir.path());
    assert_eq!(run.spend(60, WELL), []);
    for _ in 0..2 {
        assert_eq!(run.spend(60, ILL), [(10, unhealthy())]);
        assert_eq!(run.spend(60, &["another problem"]), []);
        assert_eq!(run.spend(60, WELL), [(10, recovered())]);
    }
}

#[test]
fn a_flicker_is_not_announced_however_often_it_comes() {
    let dir = TempDir::new().unwrap();
    let mut run = Run::start(dir.path());
    for (other, usual, news) in [(ILL, WELL, unhealthy()), (WELL, ILL, recovered())] {
        for _ in 0..5 {
            assert_eq!(run.spend(9, other), []);
            assert_eq!(run.spend(1, usual), []);
        }
        assert_eq!(run.spend(60, other), [(10, news)]);
    }
}

#[test]
fn one_problem_after_another_counts_as_time_in_a_row() {
    let dir = TempDir::new().unwrap();
    let mut run = Run::start(dir.path());
    assert_eq!(run.spend(6, &["another problem"]), []);
    assert_eq!(run.spend(60, ILL), [(4, unhealthy())]);
}

#[test]
fn a_restart_that_cures_the_watcher_sends_recovered_and_the_next_does_not() {
    let dir = left_unhealthy();
    let mut run = Run::start(dir.path());
    // Every start is unhealthy until the first block.
    assert_eq!(run.spend(3, ILL), []);
    assert_eq!(run.spend(60, WELL), [(10, recovered())]);
    assert_eq!(Run::start(dir.path()).spend(60, WELL), []);
}

#[test]
fn recovered_is_still_owed_after_a_run_too_short_to_send_it() {
    let dir = left_unhealthy();
    assert_eq!(Run::start(dir.path()).spend(5, WELL), []);
    assert_eq!(Run::start(dir.path()).spend(60, WELL), [(10, recovered())]);
}

#[test]
fn a_restart_that_does_not_help_sends_unhealthy_again() {
    let dir = left_unhealthy();
    assert_eq!(Run::start(dir.path()).spend(60, ILL), [(10, unhealthy())]);
    assert_eq!(Run::start(dir.path()).spend(60, WELL), [(10, recovered())]);
}

#[test]
fn a_marker_counts_whatever_it_holds() {
    let dir = TempDir::new().unwrap();
    fs::write(dir.path().join("unhealthy"), b"\xff{").unwrap();
    assert_eq!(Run::start(dir.path()).spend(60, WELL), [(10, recovered())]);
    assert!(!dir.path().join("unhealthy").exists());
}

/// A folder that is missing stands for a full disk, as permissions would not stop root.
#[test]
fn a_folder_that_cannot_be_written_holds_up_no_event_and_is_marked_once_it_can() {
    let home = TempDir::new().unwrap();
    let dir = home.path().join("state");
    let mut run = Run::start(&dir);
    assert_eq!(run.spend(60, ILL), [(10, unhealthy())]);
    assert_eq!(run.spend(60, WELL), [(10, recovered())]);
    assert_eq!(run.spend(60, ILL), [(10, unhealthy())]);

    fs::create_dir(&dir).unwrap();
    assert_eq!(run.spend(1, ILL), []);
    assert_eq!(Run::start(&dir).spend(60, WELL), [(10, recovered())]);
}
