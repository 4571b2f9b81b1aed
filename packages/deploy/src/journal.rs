//! What a deployment has created so far, so that one that stops halfway loses nothing.

use std::path::Path;

use anyhow::anyhow;
use lookout_toolkit::Progress;

pub struct Journal<'a> {
    /// For each table of the file, the line that names what exists of it.
    lines: Vec<(String, String)>,
    progress: &'a dyn Progress,
}

impl<'a> Journal<'a> {
    pub fn new(progress: &'a dyn Progress) -> Self {
        let lines = vec![];
        Self { lines, progress }
    }

    pub fn stored(&mut self, table: &str, code_id: u64) {
        self.record(table, format!("code_id = {code_id}"));
    }

    pub fn instantiated(&mut self, table: &str, address: &str) {
        self.record(table, format!("address = \"{address}\""));
    }

    /// Tells it at once, as a process that is killed gets no last word.
    fn record(&mut self, table: &str, line: String) {
        self.progress.tell(&format!("  {table}: {line}"));
        self.lines.retain(|(known, _)| known != table);
        self.lines.push((table.into(), line));
    }

    /// `error`, and how to go on from where it struck.
    pub fn explain(&self, error: anyhow::Error, file: &Path) -> anyhow::Error {
        if self.lines.is_empty() {
            return error;
        }
        let line = |(table, line): &(String, String)| format!("\n  {table}: {line}");
        anyhow!(
            "{error:#}\n\nWhat was created is not lost. To resume, mend the cause, put each line \
             below in place of that table's `code` or `code_id` in {}, and deploy again:{}",
            file.display(),
            self.lines.iter().map(line).collect::<String>()
        )
    }
}
