//! Tells the user which sources and targets of the question have no paths.

use reknit_network::{Length, Network, Side};

use crate::remarks::{counted, note, remark, some_of};

/// For a network in several parts, says how that affects the vertices among `sides`. Points get their notes when they are
/// snapped.
pub fn describe_parts(network: &Network, sides: [&Side; 2]) {
    let connectivity = network.connectivity();
    if connectivity.pairs_without_path == 0 || sides.iter().all(|side| side.vertices().is_none()) {
        return;
    }
    if connectivity.strong_components == 1 {
        if sides == [network.all(); 2] {
            let bound = if connectivity.exact { "" } else { "at least " };
            let pairs = counted(connectivity.pairs_without_path, "pair");
            remark(format!("{bound}{pairs} with no path, since zones are not passed through"));
        }
        return;
    }
    let is_in_main = network.largest_component();
    if sides.contains(&network.all()) {
        let main = is_in_main.iter().filter(|&&is_in_main| is_in_main).count();
        // Rounding down never calls a network in parts 100% connected.
        let percent = (1000 * main / is_in_main.len()) as f64 / 10.0;
        let parts = counted(connectivity.strong_components as u64 - 1, "other part");
        remark(format!("{percent}% of the vertices can all reach each other; the rest lie in {parts}"));
    }
    let roles = if sides[0] == sides[1] { &["source"][..] } else { &["source", "target"] };
    for (side, role) in sides.into_iter().zip(roles).filter(|(side, _)| *side != network.all()) {
        let vertices = side.vertices().unwrap_or_default();
        let outside: Vec<_> = vertices.iter().filter(|&&vertex| !is_in_main[vertex as usize]).collect();
        if !outside.is_empty() {
            remark(format!(
                "{} of {} outside the network's largest connected part, so some paths may be missing: {}",
                outside.len(),
                counted(vertices.len() as u64, role),
                some_of(outside.iter().map(|&&vertex| network.ids().get(vertex)))
            ));
        }
    }
}

/// Notes the sources for which `reaches_any` is false. `targets` is what messages call the targets.
pub fn note_stranded(sources: &Side, reaches_any: impl Iterator<Item = bool>, targets: &str, radius: Option<Length>) {
    let stranded: Vec<_> = sources.ids().zip(reaches_any).filter(|(_, reaches)| !reaches).map(|(id, _)| id).collect();
    if !stranded.is_empty() {
        let (all, verb) =
            (counted(sources.len() as u64, "source"), if stranded.len() == 1 { "reaches" } else { "reach" });
        let within = radius.map(|radius| format!(" within {radius}")).unwrap_or_default();
        note(format!("{} of {all} {verb} no {targets}{within}: {}", stranded.len(), some_of(stranded.iter())));
    }
}
