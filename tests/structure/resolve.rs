//! Follows a path through imports and re-exports to the file that defines what it names.

use std::path::Path;

use crate::modules::{Address, Modules};

/// The files that define the items which `path` names when it is written in the module `from`.
///
/// There are none for a module or for another crate's item, and several where a type and a function
/// share a name.
pub fn defining_files<'a>(modules: &'a Modules, from: &Address, path: &[String]) -> Vec<&'a Path> {
    let mut resolver = Resolver {
        modules,
        pending: Vec::new(),
    };
    let meanings = resolver.path(from, path).into_iter();
    meanings
        .filter_map(|meaning| match meaning {
            Meaning::ItemOf(address) => Some(modules[&address].file.as_path()),
            Meaning::Module(_) | Meaning::Foreign => None,
        })
        .collect()
}

enum Meaning {
    Module(Address),
    ItemOf(Address),
    Foreign,
}

struct Resolver<'a> {
    modules: &'a Modules,
    /// The look-ups under way. One that meets itself again, as two globs can make it, finds nothing.
    pending: Vec<(Address, String)>,
}

impl Resolver<'_> {
    fn path(&mut self, from: &Address, path: &[String]) -> Vec<Meaning> {
        let Some((last, before)) = path.split_last() else {
            return vec![Meaning::Foreign];
        };
        if before.is_empty() {
            return self.name(from, last).unwrap_or(vec![Meaning::Foreign]);
        }
        let owners = self.path(from, before);
        // A module wins over a function of the same name, which has no members.
        match owners.iter().find_map(as_module) {
            // A name that is missing from the module's text was defined there by a macro.
            Some(module) => self
                .name(module, last)
                .unwrap_or_else(|| vec![Meaning::ItemOf(module.clone())]),
            None => owners,
        }
    }

    fn name(&mut self, within: &Address, name: &str) -> Option<Vec<Meaning>> {
        let module = match name {
            "crate" => &[][..],
            "self" => within,
            "super" => within.split_last()?.1,
            _ => return self.look_up(within, name),
        };
        Some(vec![Meaning::Module(module.to_vec())])
    }

    fn look_up(&mut self, within: &Address, name: &str) -> Option<Vec<Meaning>> {
        let mut found = self.declared(within, name);
        let question = (within.clone(), name.to_owned());
        if !self.pending.contains(&question) {
            self.pending.push(question);
            found.extend(self.imported(within, name));
            if found.is_empty() {
                found = self.globbed(within, name);
            }
            self.pending.pop();
        }
        (!found.is_empty()).then_some(found)
    }

    fn declared(&self, within: &Address, name: &str) -> Vec<Meaning> {
        let child = [within.as_slice(), &[name.to_owned()]].concat();
        let mut found = Vec::new();
        if self.modules.contains_key(&child) {
            found.push(Meaning::Module(child));
        }
        if self.modules[within].defines.contains(name) {
            found.push(Meaning::ItemOf(within.clone()));
        }
        found
    }

    fn imported(&mut self, within: &Address, name: &str) -> Vec<Meaning> {
        let imports = self.modules[within].mentions.imports.iter();
        imports
            .filter(|(known_as, _)| known_as == name)
            .flat_map(|(_, path)| self.path(within, path))
            .collect()
    }

    fn globbed(&mut self, within: &Address, name: &str) -> Vec<Meaning> {
        let globs = self.modules[within].mentions.globs.iter();
        let sources: Vec<_> = globs.flat_map(|glob| self.path(within, glob)).collect();
        let modules = sources.iter().filter_map(as_module);
        modules
            .filter_map(|module| self.look_up(module, name))
            .flatten()
            .collect()
    }
}

fn as_module(meaning: &Meaning) -> Option<&Address> {
    match meaning {
        Meaning::Module(address) => Some(address),
        Meaning::ItemOf(_) | Meaning::Foreign => None,
    }
}
