//! Collects the paths that one module writes, as they are spelled there.

use proc_macro2::{TokenStream, TokenTree};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, ImplItem, Item, ItemUse, Meta, Token, UseTree, Visibility};

pub type Spelling = Vec<String>;

pub struct Mention {
    pub path: Spelling,
    pub line: usize,
}

#[derive(Default)]
pub struct Mentions {
    /// Each name that a `use` brings in, with the path that it stands for.
    pub imports: Vec<(String, Spelling)>,
    /// The paths before each `::*`.
    pub globs: Vec<Spelling>,
    /// Every path but those of re-exports.
    pub uses: Vec<Mention>,
    /// The variables in scope, which hide items of the same name.
    variables: Vec<String>,
}

impl Mentions {
    pub fn among(items: &[Item]) -> Self {
        let mut mentions = Self::default();
        items.iter().for_each(|item| mentions.visit_item(item));
        mentions
    }

    fn note(&mut self, path: &[Ident]) {
        let Some(last) = path.last() else { return };
        if path.len() > 1 || !self.variables.contains(&last.to_string()) {
            self.uses.push(Mention {
                path: spelling(path),
                line: last.span().start().line,
            });
        }
    }

    fn import(&mut self, mut path: Vec<Ident>, tree: &UseTree, is_use: bool) {
        let (name, rename) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.clone());
                return self.import(path, &step.tree, is_use);
            }
            UseTree::Group(group) => {
                let trees = group.items.iter();
                return trees.for_each(|tree| self.import(path.clone(), tree, is_use));
            }
            UseTree::Glob(_) => (None, None),
            UseTree::Name(leaf) => (Some(&leaf.ident), None),
            UseTree::Rename(leaf) => (Some(&leaf.ident), Some(&leaf.rename)),
        };
        path.extend(name.filter(|name| *name != "self").cloned());
        match name.and(rename.or(path.last())) {
            Some(known_as) => self.imports.push((known_as.to_string(), spelling(&path))),
            None => self.globs.push(spelling(&path)),
        }
        if is_use {
            self.note(&path);
        }
    }

    /// Macros and attributes have no fixed grammar, so whatever looks like a path is taken for one.
    fn scan(&mut self, tokens: TokenStream) {
        let mut path = Vec::new();
        let mut marks = String::new();
        for token in tokens {
            match token {
                TokenTree::Punct(mark) => {
                    marks.push(mark.as_char());
                    continue;
                }
                TokenTree::Ident(name) if marks == "::" => path.push(name),
                other => {
                    if marks != ":" || path.len() > 1 {
                        self.note(&path);
                    }
                    path = self.start_of_path(other, &marks).into_iter().collect();
                }
            }
            marks.clear();
        }
        self.note(&path);
    }

    fn start_of_path(&mut self, token: TokenTree, marks_before: &str) -> Option<Ident> {
        let is_member = marks_before.ends_with('.') && !marks_before.ends_with("..");
        match token {
            TokenTree::Ident(name) if !is_member => return Some(name),
            TokenTree::Group(group) => self.scan(group.stream()),
            _ => {}
        }
        None
    }

    /// Serde takes paths as text, as in `#[serde(with = "crate::hex")]`.
    fn scan_quoted(&mut self, tokens: TokenStream) {
        for token in tokens {
            if let Ok(text) = syn::parse2::<syn::LitStr>(token.into())
                && let Ok(mut path) = text.parse::<syn::Path>()
                && path.segments.len() > 1
            {
                // `with` names a module, and means the functions in it.
                path.segments.push(Ident::new("_", text.span()).into());
                self.visit_path(&path);
            }
        }
    }

    fn in_scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.variables.len();
        visit(self);
        self.variables.truncate(outer);
    }
}

impl Visit<'_> for Mentions {
    fn visit_item(&mut self, item: &Item) {
        if !matches!(item, Item::Mod(_)) && !only_in_tests(attributes(item)) {
            self.in_scope(|this| visit::visit_item(this, item));
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !matches!(item, ImplItem::Fn(method) if only_in_tests(&method.attrs)) {
            self.in_scope(|this| visit::visit_impl_item(this, item));
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        let is_use = matches!(item.vis, Visibility::Inherited);
        self.import(Vec::new(), &item.tree, is_use);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names: Vec<_> = path.segments.iter().map(|s| s.ident.clone()).collect();
        self.note(&names);
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.scan(call.tokens.clone());
    }

    fn visit_meta_list(&mut self, list: &syn::MetaList) {
        self.scan(list.tokens.clone());
        if list.path.is_ident("serde") {
            self.scan_quoted(list.tokens.clone());
        }
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.in_scope(|this| visit::visit_block(this, block));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        // In `let plan = plan();` the variable does not hide the function yet.
        if let Some(value) = &local.init {
            self.visit_local_init(value);
        }
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        // Only its case tells a constant in a pattern from a new variable.
        let name = pattern.ident.to_string();
        if name.starts_with(char::is_uppercase) {
            self.note(std::slice::from_ref(&pattern.ident));
        } else {
            self.variables.push(name);
        }
        visit::visit_pat_ident(self, pattern);
    }
}

fn spelling(path: &[Ident]) -> Spelling {
    path.iter().map(Ident::to_string).collect()
}

pub fn only_in_tests(attributes: &[Attribute]) -> bool {
    attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg"))
        .filter_map(|attribute| attribute.parse_args().ok())
        .any(|condition| needs_test(&condition))
}

fn needs_test(condition: &Meta) -> bool {
    match condition {
        Meta::List(list) if list.path.is_ident("all") => list
            .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
            .is_ok_and(|parts| parts.iter().any(needs_test)),
        other => other.path().is_ident("test"),
    }
}

fn attributes(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(item) => &item.attrs,
        Item::Enum(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Macro(item) => &item.attrs,
        Item::Static(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Trait(item) => &item.attrs,
        Item::Type(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => &[],
    }
}
