//! The commands and flags that scripts may rely on.

use crate::folder::Folder;

/// The lines of a short help's section that starts with `title`.
fn section<'a>(help: &'a str, title: &str) -> impl Iterator<Item = &'a str> {
    help.lines().skip_while(move |line| !line.starts_with(title)).skip(1).take_while(|line| !line.is_empty())
}

/// The command or flag that a line of help lists. A line that only continues a description is indented further.
fn entry(line: &str) -> Option<&str> {
    let text = line.trim_start();
    text.split("  ").next().filter(|_| line.len() - text.len() <= "  -o, ".len())
}

fn helps(folder: &Folder) -> Vec<(String, String)> {
    let overview = folder.run("-h").0;
    let names = section(&overview, "Commands:").filter_map(entry);
    names.filter(|&name| name != "help").map(|name| (name.to_owned(), folder.run(&format!("{name} -h")).0)).collect()
}

#[test]
fn commands_and_flags_are_the_listed_ones() {
    let mut offered = String::new();
    for (name, help) in helps(&Folder::with("empty", "")) {
        offered += help.lines().find_map(|line| line.strip_prefix("Usage: ")).unwrap();
        offered += "\n";
        for flag in help.lines().filter_map(entry).filter(|flag| flag.starts_with('-') && !flag.starts_with("-h,")) {
            offered += &format!("reknit {name} {flag}\n");
        }
    }
    let listed = include_str!("../../../../surface/command-line.txt");
    assert!(offered == listed, "surface/command-line.txt may gain lines and never lose one; offered are\n{offered}");
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let folder = Folder::with("empty", "");
    let scripts =
        ["bash", "zsh", "fish", "elvish", "powershell"].map(|shell| folder.run(&format!("completions {shell}")).0);
    for (name, help) in helps(&folder) {
        assert!(section(&help, "Example").any(|line| line.contains(&format!("reknit {name} "))), "{help}");
        assert!(scripts.iter().all(|script| script.contains(&name)), "{name}");
    }
    assert!(scripts.iter().all(|script| !script.contains("worker")));
}

/// Whether a line of today's lists still offers what a line of the release's did.
fn still_offers(today: &str, released: &str) -> bool {
    // A command may gain its first option.
    let [today, released] = [today, released].map(|line| line.replace(" [OPTIONS]", ""));
    // A table may gain columns at its end, and a Python function may gain arguments with defaults at its end.
    let Some(added) = today.strip_prefix(released.trim_end_matches(')')) else { return false };
    let is_optional = |argument: &str| argument.contains('=') || argument.trim() == "*";
    match added.strip_prefix(',') {
        Some(arguments) if released.ends_with(')') => arguments.split(',').all(is_optional),
        Some(_) => released.contains(".csv "),
        None => today == released,
    }
}

/// Other tests hold the code to today's lists. Without this one, a flag could be deleted together with its line.
#[test]
fn the_lists_have_all_that_the_release_listed() {
    let surface = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../surface");
    for list in std::fs::read_dir(surface.join("released")).unwrap() {
        let name = list.unwrap().file_name().into_string().unwrap();
        let [today, released] = [surface.clone(), surface.join("released")]
            .map(|folder| std::fs::read_to_string(folder.join(&name)).unwrap());
        let lost: Vec<_> = released.lines().filter(|old| !today.lines().any(|new| still_offers(new, old))).collect();
        assert!(lost.is_empty(), "surface/{name} has lost what the release offered: {lost:#?}");
    }
}

#[test]
fn a_listed_name_may_grow_only_in_ways_that_break_no_program() {
    for (released, today, is_kept) in [
        ("reknit report <DIR>", "reknit report [OPTIONS] <DIR>", true),
        ("reknit solve --zone", "reknit solve --zones", false),
        ("Bench a.csv x,y", "Bench a.csv x,y,z", true),
        ("Bench a.csv x,y", "Bench a.csv x,z,y", false),
        ("reknit.f(a)", "reknit.f(a, *, b=None)", true),
        ("reknit.f(a)", "reknit.f(a, b)", false),
        ("reknit.f(a, b=1)", "reknit.f(a, b=10)", false),
    ] {
        assert_eq!(still_offers(today, released), is_kept, "{today}");
    }
}
