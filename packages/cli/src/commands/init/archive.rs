//! Where a release archive has its Wasm and their checksums.

use std::env;
use std::path::{Path, PathBuf};

/// In an archive as in a checkout.
pub const ARTIFACTS: &str = "artifacts";

/// The folder in `near`, or else that of the archive which this program runs from.
pub fn artifacts(near: &Path) -> Option<PathBuf> {
    let program = env::current_exe().unwrap_or_default();
    let archive = program.ancestors().nth(2);
    let mut folders = [near]
        .into_iter()
        .chain(archive)
        .map(|it| it.join(ARTIFACTS));
    folders.find(|folder| has_wasm(folder))
}

pub fn has_wasm(folder: &Path) -> bool {
    folder.join("sequential.wasm").is_file()
}
