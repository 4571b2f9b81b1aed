//! Finds the circles among a crate's files.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt;
use std::path::{Path, PathBuf};

use crate::modules::{self, Modules};
use crate::resolve::defining_files;

/// What one file takes from another: the first line with each name, and the path as written there.
type Imports = BTreeMap<String, (usize, String)>;

/// For each file, the files that it uses.
type Graph<'a> = BTreeMap<&'a Path, BTreeMap<&'a Path, Imports>>;

/// Files of which each uses the next, and the last uses the first.
pub struct Circle(Vec<(PathBuf, Imports)>);

/// The shortest circle through each use that lies on one.
pub fn in_crate(root: &Path) -> Vec<Circle> {
    let modules = modules::read(root);
    let graph = graph(&modules);
    let mut rounds = BTreeSet::new();
    for (&user, used) in &graph {
        for mut round in used.keys().filter_map(|used| way(&graph, used, user)) {
            let first = (0..round.len()).min_by_key(|&at| round[at]).unwrap();
            round.rotate_left(first);
            rounds.insert(round);
        }
    }
    let circles = rounds.iter().map(|round| Circle::along(round, &graph));
    circles.collect()
}

fn graph(modules: &Modules) -> Graph<'_> {
    let mut graph = Graph::new();
    for (address, module) in modules {
        let uses = graph.entry(&module.file).or_default();
        for mention in &module.mentions.uses {
            let files = defining_files(modules, address, &mention.path);
            for file in files.into_iter().filter(|file| *file != module.file) {
                let imports = uses.entry(file).or_default();
                // `Round::new` says nothing more once `Round` is listed.
                if !mention.path.iter().any(|name| imports.contains_key(name)) {
                    let name = mention.path.last().unwrap().clone();
                    imports.insert(name, (mention.line, mention.path.join("::")));
                }
            }
        }
    }
    graph
}

/// The shortest chain of uses from one file to another, with both ends.
fn way<'a>(graph: &Graph<'a>, from: &'a Path, to: &Path) -> Option<Vec<&'a Path>> {
    let mut seen = BTreeSet::from([from]);
    let mut ways = VecDeque::from([vec![from]]);
    while let Some(way) = ways.pop_front() {
        let end = *way.last()?;
        if end == to {
            return Some(way);
        }
        for &next in graph[end].keys() {
            if seen.insert(next) {
                ways.push_back([way.as_slice(), &[next]].concat());
            }
        }
    }
    None
}

impl Circle {
    fn along(files: &[&Path], graph: &Graph) -> Self {
        let pairs = files.iter().zip(files.iter().cycle().skip(1));
        let steps = pairs.map(|(user, used)| (user.to_path_buf(), graph[user][used].clone()));
        Self(steps.collect())
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> + Clone {
        self.0.iter().map(|(file, _)| file.as_path())
    }
}

impl fmt::Display for Circle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "A circle of {} files:", self.0.len())?;
        for ((user, imports), used) in self.0.iter().zip(self.files().cycle().skip(1)) {
            writeln!(f, "  {} uses {}", user.display(), used.display())?;
            for (line, path) in imports.values().collect::<BTreeSet<_>>() {
                writeln!(f, "    line {line}: {path}")?;
            }
        }
        Ok(())
    }
}
