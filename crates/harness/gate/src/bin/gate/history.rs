//! Charts the figures of many commits: the committed baselines, or a range of commits that is measured here.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::baseline::{Baseline, OLDER_PATH, PATH, RATIO};
use crate::command::output_of;
use crate::commits;
use crate::setup::Setup;

const COLUMNS: usize = 3;
/// An axis reaches this factor beyond the figures, so that a step of 3% shows and one of 0.1% does not.
const MARGIN: f64 = 1.1;

struct Version {
    commit: String,
    baseline: Baseline,
}

pub fn chart_baselines(repository: &Path, chart: &Path) -> Result<()> {
    let title = "The accepted baselines (synthetic graphs; a gap marks another compiler or machine)";
    write_chart(title, &committed_versions(repository)?, chart)
}

/// Measures and charts a range of commits, and writes the figures to a CSV file beside the chart.
pub fn chart_range(first: &str, last: &str, chart: &Path) -> Result<()> {
    let (setup, mut versions) = (Setup::here()?, Vec::new());
    for commit in commits::range(first, last)? {
        match commits::measure_once(&commit, &setup) {
            Ok(baseline) => versions.push(Version { commit: commits::short(&commit).to_owned(), baseline }),
            Err(error) => println!("Skipping a commit: {error:#}"),
        }
    }
    ensure!(!versions.is_empty(), "none of the commits could be measured");
    write_chart("Each commit, measured on this machine (synthetic graphs)", &versions, chart)?;

    let (path, mut table) = (chart.with_extension("csv"), "commit,workload,value\n".to_owned());
    for Version { commit, baseline } in &versions {
        table.extend(baseline.figures().iter().map(|(name, figure)| format!("{commit},{name},{figure}\n")));
    }
    fs::write(&path, table).with_context(|| format!("cannot write {}", path.display()))?;
    println!("The figures are in {}.", path.display());
    Ok(())
}

fn write_chart(title: &str, versions: &[Version], chart: &Path) -> Result<()> {
    fs::create_dir_all(chart.parent().unwrap_or(chart))?;
    fs::write(chart, draw(title, versions)?).with_context(|| format!("cannot write {}", chart.display()))?;
    println!("Wrote {}. Commits in the chart: {}.", chart.display(), versions.len());
    Ok(())
}

/// Returns every committed version of the baseline, oldest first.
fn committed_versions(repository: &Path) -> Result<Vec<Version>> {
    let git = |arguments: &[&str]| output_of(Command::new("git").current_dir(repository).args(arguments));
    let log = git(&["log", "--reverse", "--find-renames", "--diff-filter=AM", "--format=%h", "--", PATH, OLDER_PATH])?;
    ensure!(!log.is_empty(), "no commit has {PATH}");
    let read = |commit: &str| {
        let baseline = commits::baseline_in(repository, commit);
        Ok(Version { commit: commit.to_owned(), baseline: baseline.with_context(|| format!("{PATH} at {commit}"))? })
    };
    log.lines().map(read).collect()
}

fn draw(title: &str, versions: &[Version]) -> Result<String> {
    let names: BTreeSet<_> = versions.iter().flat_map(|version| version.baseline.instructions.keys()).collect();
    let rows = (names.len() + 1).div_ceil(COLUMNS);
    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (380 * COLUMNS as u32, 40 + 190 * rows as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    let panels = page.titled(title, ("sans-serif", 20))?.split_evenly((rows, COLUMNS));
    draw_panel(&panels[0], (RATIO, "ratio of times"), versions, Setup::time_differences, |baseline| {
        Some(baseline.sweep_to_fill)
    })?;
    for (panel, name) in panels[1..].iter().zip(names) {
        draw_panel(panel, (name, "million instructions"), versions, Setup::count_differences, |baseline| {
            baseline.instructions.get(name).map(|&count| count as f64 / 1e6)
        })?;
    }
    page.present()?;
    drop((panels, page));
    Ok(svg)
}

fn draw_panel(
    panel: &DrawingArea<SVGBackend<'_>, Shift>,
    (title, unit): (&str, &str),
    versions: &[Version],
    differences: fn(&Setup, &Setup) -> Vec<String>,
    figure: impl Fn(&Baseline) -> Option<f64>,
) -> Result<()> {
    let points: Vec<_> = versions.iter().zip(0..).filter_map(|(at, x)| Some((x, figure(&at.baseline)?))).collect();
    let highest = points.iter().map(|point| point.1).fold(0.0, f64::max);
    let lowest = points.iter().map(|point| point.1).fold(highest, f64::min);
    let mut chart = ChartBuilder::on(panel)
        .caption(title, ("sans-serif", 16))
        .margin(8)
        .x_label_area_size(24)
        .y_label_area_size(56)
        .build_cartesian_2d(-1..versions.len() as i32, lowest / MARGIN..highest * MARGIN)?;
    let commit = |&x: &i32| versions.get(x as usize).map_or(String::new(), |version| version.commit.clone());
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .x_labels(6)
        .y_labels(5)
        .x_label_formatter(&commit)
        .y_desc(unit)
        .draw()?;
    let setup = |point: &(i32, f64)| &versions[point.0 as usize].baseline.setup;
    let stretches = points.chunk_by(|a, b| differences(setup(a), setup(b)).is_empty());
    chart.draw_series(stretches.map(|stretch| PathElement::new(stretch, BLACK.stroke_width(2))))?;
    chart.draw_series(points.iter().map(|&point| Circle::new(point, 3, BLACK.filled())))?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chart_has_a_point_for_each_committed_figure() {
        let folder = std::env::temp_dir().join(format!("reknit-gate-history-{}", std::process::id()));
        let git = |arguments: &str| {
            let settings = "-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false";
            let arguments = settings.split(' ').chain(arguments.split(' '));
            output_of(Command::new("git").current_dir(&folder).args(arguments)).unwrap()
        };
        let file = folder.join(PATH);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        git("init --quiet");
        let baselines =
            [900, 700, 800].map(|count| Baseline::new(Setup::default(), 2.0, [("paper".into(), count)].into()));
        for baseline in &baselines {
            fs::write(&file, baseline.to_text().unwrap()).unwrap();
            git("add .");
            git("commit --quiet --no-verify --message accept");
        }
        let versions = committed_versions(&folder).unwrap();
        assert!(versions.iter().map(|version| &version.baseline).eq(&baselines));
        let svg = draw("", &versions).unwrap();
        assert_eq!(svg.matches("<circle").count(), 6);
        assert!(svg.contains(&git("log -1 --format=%h")));
        fs::remove_dir_all(folder).unwrap();
    }
}
