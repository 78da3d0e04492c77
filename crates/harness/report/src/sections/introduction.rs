//! Tells a reader who does not have the manual what the run's graphs and contenders are.

use reknit_harness_records::Kind;

use crate::document::Document;
use crate::escape::markdown;
use crate::methods::{description, sorted};
use crate::view::View;

/// Says above the summary what the groups are, since the findings may name them.
pub fn add_groups(document: &mut Document, view: &View) {
    if view.run.metadata.kind != Kind::Bench {
        let mut sentences = vec!["The graphs come in groups, and a time is the mean over a group's graphs.".to_owned()];
        sentences.extend(view.notes_on_groups());
        document.introduce(&sentences.join(" "));
        document.gave_notes(view.notes_on_groups());
    }
}

/// Adds the section that describes each contender.
pub fn add_contenders(document: &mut Document, view: &View) {
    let describe = |name: &str| {
        let (label, description) = (view.methods.label(name), description(name));
        let own_name = if label == name { String::new() } else { format!(" ({})", markdown(name)) };
        // For our own Dijkstra, the run records the heap in place of a version, and the description has that already.
        let version = view.run.metadata.contenders.get(name).filter(|_| !name.starts_with("dijkstra-"));
        let version = version.map(|version| format!(" Version: {}.", markdown(version))).unwrap_or_default();
        format!("**{}**{own_name}: {description}.{version}", markdown(label.trim()))
    };
    if view.variants.is_empty() {
        return;
    }
    document.heading("The contenders");
    document.paragraph(
        "A contender is a method or program that was timed. Its name in the CSV files follows its \
    label.",
    );
    document.list(&sorted(view.contenders()).into_iter().map(describe).collect::<Vec<_>>());
    document.paragraph(&format!(
        "{} A predecessor is the vertex before the target on a shortest path, so the predecessors give the routes \
         themselves. A time includes any preprocessing, but not reading the graph.",
        view.note_on_outputs()
    ));
    document.gave_notes([view.note_on_outputs()]);
}
