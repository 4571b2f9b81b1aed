//! The file that is being written. What comes from outside enters it only through [`quoted`].

use std::fmt::{Display, Write as _};
use std::fs::{self, OpenOptions};
use std::io::Write as _;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub struct Draft {
    pub path: PathBuf,
    /// What the user must still fill in.
    pub blanks: Vec<&'static str>,
    /// Whether only its owner may read it.
    pub is_private: bool,
    text: String,
}

impl Draft {
    pub fn new(path: PathBuf) -> Result<Self> {
        ensure!(
            path.symlink_metadata().is_err(),
            "{} exists, and is left as it is; choose another name with --file",
            path.display()
        );
        Ok(Self {
            path,
            blanks: vec![],
            is_private: false,
            text: String::new(),
        })
    }

    pub fn line(&mut self, line: impl Display) {
        writeln!(self.text, "{line}").expect("a string takes any text");
    }

    pub fn set(&mut self, key: &str, value: &str) {
        self.line(format_args!("{key} = {}", quoted(value)));
    }

    /// Marks the next line as one that the user must complete.
    pub fn blank(&mut self, what: &'static str) {
        self.line(format_args!("# FILL IN: {what}."));
        self.blanks.push(what);
    }

    /// Where the file's relative paths start.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// How the file must name what the command line calls `path`.
    pub fn name_for(&self, path: &Path) -> Result<String> {
        let (folder, path) = (
            path::absolute(self.folder().join("."))?,
            path::absolute(path)?,
        );
        let name = path.strip_prefix(folder).unwrap_or(&path).to_str();
        Ok(name
            .context("TOML cannot hold a path that is not UTF-8")?
            .into())
    }

    /// Creates the file, and keeps it only if `read` takes it.
    pub fn save<T>(&self, read: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        let failure = || format!("cannot write {}", self.path.display());
        let mut file = OpenOptions::new()
            .write(true)
            .create_new(true)
            .mode(if self.is_private { 0o600 } else { 0o666 })
            .open(&self.path)
            .with_context(failure)?;
        let outcome = (file.write_all(self.text.as_bytes()).with_context(failure)).and_then(|()| {
            read(&self.path).context("the file would not be usable, so none is kept")
        });
        if outcome.is_err() {
            // The first failure is the one to tell.
            let _ = fs::remove_file(&self.path);
        }
        outcome
    }
}

/// As a TOML string.
pub fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// As one part of a TOML key.
pub fn key(name: &str) -> String {
    match name.chars().all(|c| c.is_ascii_alphanumeric()) {
        true => name.into(),
        false => quoted(name),
    }
}

pub fn list<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    format!(
        "[{}]",
        Vec::from_iter(items.into_iter().map(quoted)).join(", ")
    )
}
