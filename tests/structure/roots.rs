//! Finds the file at which each library and each program starts.

use std::fs;
use std::path::{Path, PathBuf};

/// The roots of the packages in these folders of a workspace, by Cargo's default layout.
pub fn under(workspace: &Path, folders: &[&str]) -> Vec<PathBuf> {
    folders
        .iter()
        .flat_map(|folder| entries(&workspace.join(folder)))
        .filter(|package| package.join("Cargo.toml").is_file())
        .flat_map(|package| of_package(&package))
        .collect()
}

fn of_package(package: &Path) -> Vec<PathBuf> {
    let source = package.join("src");
    let mut roots = vec![source.join("lib.rs"), source.join("main.rs")];
    if source.join("bin").is_dir() {
        for program in entries(&source.join("bin")) {
            roots.extend([program.join("main.rs"), program]);
        }
    }
    roots.retain(|root| root.is_file() && root.extension().is_some_and(|kind| kind == "rs"));
    assert!(!roots.is_empty(), "no crate in {}", source.display());
    roots
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder)
        .unwrap_or_else(|error| panic!("cannot list {}: {error}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}
