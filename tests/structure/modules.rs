//! Reads a crate into its modules: what each defines, and which names it mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use syn::{Expr, ExprLit, Ident, Item, ItemMod, Lit};

use crate::mentions::{Mentions, only_in_tests};

/// The names that lead from the crate's root to a module.
pub type Address = Vec<String>;

pub type Modules = BTreeMap<Address, Module>;

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    pub defines: BTreeSet<String>,
    pub mentions: Mentions,
}

pub fn read(root: &Path) -> Modules {
    let mut modules = Modules::new();
    let place = Place {
        address: Address::new(),
        file: root.to_owned(),
        children: root.with_file_name(""),
    };
    place.add_file(&mut modules);
    modules
}

struct Place {
    address: Address,
    file: PathBuf,
    /// The folder with the files of the modules that are declared here.
    children: PathBuf,
}

impl Place {
    fn add_file(&self, modules: &mut Modules) {
        let name = self.file.display();
        let text = fs::read_to_string(&self.file)
            .unwrap_or_else(|error| panic!("cannot read {name}: {error}"));
        let file =
            syn::parse_file(&text).unwrap_or_else(|error| panic!("cannot parse {name}: {error}"));
        if !only_in_tests(&file.attrs) {
            self.add_items(&file.items, modules);
        }
    }

    fn add_items(&self, items: &[Item], modules: &mut Modules) {
        let module = modules.entry(self.address.clone()).or_default();
        module.file.clone_from(&self.file);
        module.mentions = Mentions::among(items);
        let defined = items.iter().filter_map(defined_name);
        module.defines.extend(defined.map(Ident::to_string));
        for item in items {
            if let Item::Mod(child) = item
                && !only_in_tests(&child.attrs)
            {
                self.add_child(child, modules);
            }
        }
    }

    fn add_child(&self, child: &ItemMod, modules: &mut Modules) {
        let name = child.ident.to_string();
        let mut place = Place {
            file: self.file.clone(),
            children: self.children.join(&name),
            address: [self.address.as_slice(), &[name]].concat(),
        };
        if let Some((_, items)) = &child.content {
            return place.add_items(items, modules);
        }
        if let Some(path) = path_attribute(child) {
            place.file = self.file.with_file_name(path);
            place.children = place.file.with_file_name("");
        } else if place.children.join("mod.rs").is_file() {
            place.file = place.children.join("mod.rs");
        } else {
            place.file = place.children.with_extension("rs");
        }
        place.add_file(modules);
    }
}

fn path_attribute(module: &ItemMod) -> Option<String> {
    let mut attributes = module.attrs.iter();
    let path = attributes.find(|attribute| attribute.path().is_ident("path"))?;
    match &path.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) => Some(text.value()),
        _ => None,
    }
}

fn defined_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        _ => None,
    }
}
