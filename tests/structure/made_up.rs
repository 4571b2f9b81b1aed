//! The check itself, on small made-up crates.

use std::fs;

use tempfile::TempDir;

use crate::{circles, roots};

const NONE: [&str; 0] = [];

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// Each circle of the crate that starts at `lib.rs`, as the names of its files.
fn circles_in(files: &[(&str, &str)]) -> Vec<String> {
    let folder = folder_with(files);
    let names = |circle: &circles::Circle| {
        let files = circle.files();
        let names = files.map(|file| file.strip_prefix(&folder).unwrap().to_str().unwrap());
        names.collect::<Vec<_>>().join(" ")
    };
    let found = circles::in_crate(&folder.path().join("lib.rs"));
    found.iter().map(names).collect()
}

/// Whether this text of `b.rs` uses `a.rs`, which uses it.
fn closes_a_circle(text: &str) -> bool {
    let circles = circles_in(&[
        ("lib.rs", "mod a; mod b; pub use a::{A as Renamed, run};"),
        ("a.rs", "pub struct A(crate::b::B); pub fn run() {}"),
        ("b.rs", &format!("pub struct B; {text}")),
    ]);
    circles == ["a.rs b.rs"]
}

#[test]
fn every_way_to_name_an_item_is_a_use() {
    for text in [
        "use crate::a::A;",
        "use super::{a::{A as Other}};",
        "use crate::a::{self as other}; fn f(_: other::A) {}",
        "use crate::a::*; fn f(_: A) {}",
        "use crate::Renamed;",
        "use crate::a::MadeByMacro;",
        "pub use crate::a::A; fn f(_: Vec<A>) {}",
        "fn f() { use crate::a::run; }",
        "fn f() { super::a::A::new(); }",
        "pub use crate::run; fn f() { let run = run(); }",
        "pub use crate::run; fn f(run: u8) {} fn g() { run() }",
        "fn f() { vec![(1, crate::a::run())]; }",
        "macro_rules! m { () => { $crate::a::run() } }",
        "enum Query { #[returns(crate::a::A)] Get }",
        r#"struct S(#[serde(with = "crate::a")] u8);"#,
        "mod inner { use super::super::a::A; }",
        "#[cfg(not(test))] use crate::a::A;",
        r#"#[cfg(any(test, feature = "mock"))] use crate::a::A;"#,
    ] {
        assert!(closes_a_circle(text), "missed: {text}");
    }
}

#[test]
fn re_exports_tests_and_namesakes_are_no_use() {
    for text in [
        "pub use crate::a::A;",
        "pub(crate) use crate::a::*;",
        "#[cfg(test)] use crate::a::A;",
        "#[cfg(test)] mod tests { use crate::a::A; }",
        "#[cfg(test)] mod in_a_file_that_is_never_read;",
        "#[cfg(all(unix, test))] fn f(_: crate::a::A) {}",
        "impl B { #[cfg(test)] fn f(_: crate::a::A) {} }",
        "/// See [`crate::a::A`].\nconst TEXT: &str = \"crate::a::A\";",
        "use other_crate::a::A;",
        "use crate::a::*; struct A; fn f(_: A) {}",
        "pub use crate::run; fn f(run: u8) -> u8 { run }",
        "pub use crate::run; fn f(b: B) { vec![b.run(), C { run: 1 }]; }",
    ] {
        assert!(!closes_a_circle(text), "counted: {text}");
    }
}

#[test]
fn circle_through_other_files_is_found_once_and_without_bystanders() {
    let circles = circles_in(&[
        ("lib.rs", "mod a; mod b; mod c; mod d; use a::A;"),
        ("a.rs", "pub struct A(crate::c::C, crate::d::D);"),
        ("b.rs", "pub struct B(crate::a::A);"),
        ("c.rs", "pub struct C(crate::b::B);"),
        ("d.rs", "pub struct D;"),
    ]);
    assert_eq!(circles, ["a.rs c.rs b.rs"]);
}

#[test]
fn child_may_take_from_its_parent_only_if_the_parent_does_not_use_it() {
    let with_parent = |text| {
        circles_in(&[
            ("lib.rs", "mod room;"),
            ("room/mod.rs", text),
            ("room/child.rs", "pub fn run(_: super::Shared) {}"),
        ])
    };
    let exports = "mod child; pub use child::run; struct Shared;";
    let calls = "mod child; struct Shared; fn f() { child::run(Shared) }";
    assert_eq!(with_parent(exports), NONE);
    assert_eq!(with_parent(calls), ["room/child.rs room/mod.rs"]);
}

#[test]
fn name_taken_through_the_parent_is_no_use_of_the_parent() {
    let circles = circles_in(&[
        (
            "lib.rs",
            "mod a; mod b; pub use b::B; use a::A; use std::fmt;",
        ),
        ("a.rs", "use super::{B, fmt}; pub struct A(B, fmt::Error);"),
        ("b.rs", "pub struct B;"),
    ]);
    assert_eq!(circles, NONE);
}

#[test]
fn function_may_share_the_name_of_its_module() {
    let circles = circles_in(&[
        ("lib.rs", "mod run; pub use run::run; mod user;"),
        ("run.rs", "pub fn run(_: crate::user::User) {}"),
        ("user.rs", "pub struct User; fn f() { crate::run(User) }"),
    ]);
    assert_eq!(circles, ["run.rs user.rs"]);
}

#[test]
fn globs_that_lead_to_each_other_come_to_an_end() {
    let circles = circles_in(&[
        ("lib.rs", "mod a; pub use a::*;"),
        ("a.rs", "use super::*; pub struct A(String);"),
    ]);
    assert_eq!(circles, NONE);
}

#[test]
fn modules_are_found_wherever_rust_looks_for_them() {
    let circles = circles_in(&[
        ("lib.rs", r#"mod a; #[path = "far/away.rs"] mod c;"#),
        ("a.rs", "pub mod b;"),
        ("a/b.rs", "pub struct B(crate::c::C);"),
        ("far/away.rs", "pub struct C(crate::a::b::B);"),
    ]);
    assert_eq!(circles, ["a/b.rs far/away.rs"]);
}

#[test]
fn report_names_the_files_and_the_imports() {
    let folder = folder_with(&[
        ("lib.rs", "mod a;\nuse a::A;\nconst ID: A = A::new();"),
        ("a.rs", "pub struct A;\n\nfn f() { crate::ID; }"),
    ]);
    let report = circles::in_crate(&folder.path().join("lib.rs"))[0].to_string();
    assert_eq!(
        report.replace(&format!("{}/", folder.path().display()), ""),
        "A circle of 2 files:
  a.rs uses lib.rs
    line 3: crate::ID
  lib.rs uses a.rs
    line 2: a::A
"
    );
}

#[test]
fn every_library_and_program_of_a_package_is_checked() {
    let expected = [
        "packages/p/src/lib.rs",
        "packages/p/src/main.rs",
        "packages/p/src/bin/large/main.rs",
        "packages/p/src/bin/small.rs",
    ];
    let others = ["packages/p/Cargo.toml", "packages/web/src/index.ts"];
    let files: Vec<_> = expected.iter().chain(&others).map(|f| (*f, "")).collect();
    let folder = folder_with(&files);
    assert_eq!(
        roots::under(folder.path(), &["packages"]),
        expected.map(|root| folder.path().join(root))
    );
}
