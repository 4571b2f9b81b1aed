//! The manual stays short enough to read, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

const MAX_WORDS: usize = 20_000;
/// Cargo runs a test in the folder of its package.
const README: &str = "../README.md";

fn docs() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir("../docs").unwrap();
    let paths = files.map(|file| file.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "md"))
}

fn pages() -> impl Iterator<Item = PathBuf> {
    docs().chain([README.into()])
}

/// The page without its blocks of code.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap();
    text.split("```").step_by(2).collect()
}

fn links(page: &Path) -> Vec<String> {
    let target = |rest: &str| rest.split_once(')').unwrap().0.to_owned();
    prose(page).split("](").skip(1).map(target).collect()
}

/// As GitHub makes it of a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    let is_kept = |c: &char| c.is_alphanumeric() || "-_".contains(*c);
    words.replace(' ', "-").chars().filter(is_kept).collect()
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, section) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.with_file_name(file),
    };
    let is_section = |line: &str| line.starts_with('#') && anchor(line) == section;
    target.exists() && (section.is_empty() || prose(&target).lines().any(is_section))
}

#[test]
fn the_manual_has_under_twenty_thousand_words() {
    let words = |page| fs::read_to_string(page).unwrap().split_whitespace().count();
    let words: usize = pages().map(words).sum();
    assert!(words < MAX_WORDS, "it has {words}");
}

#[test]
fn every_link_within_the_project_leads_to_a_file_and_a_heading() {
    for page in pages() {
        for link in links(&page).iter().filter(|link| !link.contains("://")) {
            assert!(leads_somewhere(&page, link), "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_readme_links_to_every_page() {
    let links = links(README.as_ref());
    for page in docs() {
        let link = format!("docs/{}", page.file_name().unwrap().display());
        assert!(links.contains(&link), "no link to {link}");
    }
}
