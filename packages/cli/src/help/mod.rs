//! What `--help` adds to `-h`: what each command does and refuses, and the keys of its JSON.
//!
//! The texts are made of sections, which are printed as they are written. A section begins with a
//! line such as `== keys new, keys show`, which names the commands that show it. A flag there stands
//! for every command that takes it.

use clap::Command;

/// A command shows its sections in this order, so what many commands share comes last.
const TEXTS: [&str; 9] = [
    include_str!("models.txt"),
    include_str!("setup.txt"),
    include_str!("conditions.txt"),
    include_str!("deploying.txt"),
    include_str!("reading.txt"),
    include_str!("node.txt"),
    include_str!("upkeep.txt"),
    include_str!("guardian.txt"),
    include_str!("shared.txt"),
];

pub fn attach(root: Command) -> Command {
    root.mut_subcommands(|command| explain(command, &[], &[]))
}

/// clap hands a family's flags down to its members only when it parses, so this does it too.
fn explain(command: Command, parents: &[String], inherited: &[String]) -> Command {
    let path = [parents, &[command.get_name().into()]].concat();
    let own = command.get_arguments().filter_map(|it| it.get_long());
    let mut names = inherited.to_vec();
    names.extend(own.map(|flag| format!("--{flag}")));
    if command.has_subcommands() {
        return command.mut_subcommands(|member| explain(member, &path, &names));
    }
    names.push(path.join(" "));
    command.after_long_help(text_for(&names))
}

fn text_for(names: &[String]) -> String {
    let is_wanted = |name: &str| names.iter().any(|it| it == name);
    let shown = sections().filter(|(heading, _)| heading.split(", ").any(is_wanted));
    Vec::from_iter(shown.map(|(_, body)| body.trim())).join("\n\n")
}

/// Each heading with its body.
fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    let sections = (TEXTS.iter()).flat_map(|text| text.trim_start_matches("== ").split("\n== "));
    sections.filter_map(|section| section.split_once('\n'))
}
