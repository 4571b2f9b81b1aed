//! No files import each other in a circle: a file may not use, directly or through others, a file
//! that uses it.
//!
//! A file uses another if it names an item that the other defines, in a `use` line or in a path.
//! Declaring a module or re-exporting an item is no use of it, and a name that is taken through a
//! re-export is a use of the file that defines it. Code under `#[cfg(test)]` is left out.
//!
//! The check reads names and knows no types, so it does not see which file holds a method. It stays
//! within each crate, since Cargo refuses a circle of crates.

mod circles;
mod made_up;
mod mentions;
mod modules;
mod resolve;
mod roots;

use std::path::Path;

#[test]
fn no_files_import_each_other_in_a_circle() {
    // Cargo runs a test in the folder of its package.
    let roots = roots::under(Path::new(".."), &["contracts", "packages"]);
    assert!(!roots.is_empty(), "found no crate to check");

    let circles = roots.iter().flat_map(|root| circles::in_crate(root));
    let report: String = circles.map(|circle| format!("{circle}\n")).collect();
    assert!(
        report.is_empty(),
        "\n{report}Move what these files share down into a file that uses none of them."
    );
}
