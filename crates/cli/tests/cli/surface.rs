//! The commands and flags that scripts may rely on.

use crate::folder::Folder;

/// The lines of a short help's section that starts with `title`.
fn section<'a>(help: &'a str, title: &str) -> impl Iterator<Item = &'a str> {
    help.lines().skip_while(move |line| !line.starts_with(title)).skip(1).take_while(|line| !line.is_empty())
}

fn helps(folder: &Folder) -> Vec<(String, String)> {
    let overview = folder.run("-h").0;
    let names = section(&overview, "Commands:").filter_map(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(|name| (name.to_owned(), folder.run(&format!("{name} -h")).0)).collect()
}

#[test]
fn commands_and_flags_are_the_listed_ones() {
    let mut offered = String::new();
    for (name, help) in helps(&Folder::with("empty", "")) {
        offered += help.lines().find_map(|line| line.strip_prefix("Usage: ")).unwrap();
        offered += "\n";
        for flag in help.lines().map(str::trim).filter(|line| line.starts_with('-') && !line.starts_with("-h,")) {
            offered += &format!("reknit {name} {}\n", flag.split("  ").next().unwrap());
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
