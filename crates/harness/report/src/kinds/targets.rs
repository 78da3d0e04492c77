//! The project's speed targets: ratios within one run, each with a bound that it must meet and one that it aims at.

use reknit_harness_records::{Memory, Outputs};

use crate::Error;
use crate::document::Document;
use crate::figure::Figure;
use crate::group::Group;
use crate::number::{counted, exact};
use crate::published;
use crate::series::Series;
use crate::setup::{BOOST_FOUR_ARY, Demand, FILL, FOUR_ARY, PHAST, SWEEP, Setup};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub const INTRODUCTION: &str = "\
    This run checks reknit's algorithm for all shortest paths, `sweep`, against the project's targets for speed and \
    memory. Most targets are ratios of two times from this same run, so that they depend less on the machine. Each \
    has a required value, and some also have a more ambitious aim.";

const LARGE: [&str; 3] = ["U10", "U15", "U20"];
/// In the unit of NY's weights, which is a tenth of a metre.
const TEN_KILOMETRES: u64 = 100_000;

#[derive(Clone, Copy)]
enum Bound {
    AtLeast(f64),
    AtMost(f64),
}
use Bound::{AtLeast, AtMost};

struct Target {
    work: String,
    group: String,
    measured: Option<Figure>,
    must: Bound,
    aim: Option<Bound>,
}

impl Bound {
    fn level(self) -> f64 {
        let (AtLeast(level) | AtMost(level)) = self;
        level
    }

    fn is_met_by(self, figure: &Figure) -> bool {
        match self {
            AtLeast(level) => figure.value >= level,
            AtMost(level) => figure.value <= level,
        }
    }

    fn text(self) -> String {
        format!("{} {}", if matches!(self, AtLeast(_)) { "≥" } else { "≤" }, exact(self.level()))
    }
}

impl Target {
    fn new(work: &str, group: &str, measured: Option<Figure>, must: Bound, aim: Option<Bound>) -> Self {
        Self { work: work.into(), group: group.into(), measured, must, aim }
    }

    /// Whether the required bound is met, or `None` if nothing was measured.
    /// A figure that leaves out failed timings never meets it.
    fn is_met(&self) -> Option<bool> {
        self.measured.as_ref().map(|figure| !figure.partial && self.must.is_met_by(figure))
    }

    fn is_close_call(&self) -> bool {
        let interval = self.measured.as_ref().filter(|figure| !figure.partial).and_then(Figure::interval);
        interval.is_some_and(|(low, high)| (low..=high).contains(&self.must.level()))
    }

    fn verdict(&self) -> String {
        match (&self.measured, self.aim) {
            (None, _) => "not measured".into(),
            (Some(figure), _) if figure.partial => "missed: timings failed".into(),
            (Some(figure), _) if !self.must.is_met_by(figure) => figure.qualify("missed", self.must.level()),
            (Some(figure), Some(aim)) if aim.is_met_by(figure) => figure.qualify("aim met", aim.level()),
            (Some(figure), _) => figure.qualify("met", self.must.level()),
        }
    }
}

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    let groups = &view.groups[..];
    let timings = Timings(groups);
    let targets: Vec<_> = timings.of_matrices().into_iter().chain(timings.of_whole_network()).collect();
    let count = |outcome| targets.iter().filter(|target| target.is_met() == outcome).count();
    document.finding(format!(
        "Of {}, reknit met {} and missed {}; {} could not be measured in this run.",
        counted(targets.len(), "target"),
        count(Some(true)),
        count(Some(false)),
        count(None)
    ));
    let close_calls = targets.iter().filter(|target| target.is_close_call()).count();
    if close_calls > 0 {
        document.finding(format!(
            "For {}, the required value lies within the confidence interval, so another run could give the other \
             verdict.",
            counted(close_calls, "target")
        ));
    }

    document.heading("Each target");
    let mut table = Table::new(
        "The targets of reknit's algorithm, sweep",
        &[
            ("target", "Target", Plain),
            ("group", "Group", Plain),
            ("must", "Required", Plain),
            ("aim", "Aim", Plain),
            ("measured", "Measured", Measured),
            ("verdict", "Verdict", Plain),
        ],
    );
    for target in targets {
        let (verdict, aim) = (target.verdict(), target.aim.map(Bound::text));
        let work = Cell::Named { label: in_words(view, &target.work), name: target.work };
        table.row(cells![work, target.group, target.must.text(), aim, target.measured, verdict]);
    }
    view.explain_groups(&mut table);
    table.note(
        "Unless a row says otherwise, sweep computes all distances and predecessors on one thread, and its time \
         includes its preprocessing. For the summaries of a whole network, the rival computes the distances instead.",
    );
    view.notes_on_terms().into_iter().for_each(|note| table.note(note));
    table.note(
        "The verdicts met and missed refer to the required value. Within noise means that the confidence interval \
         includes the value that decided the verdict, so another run could give another verdict.",
    );
    let table = document.printable_table("targets", table);
    document.show_in_terminal(table);
    Ok(())
}

/// Rewords a target's name for readers, with the contenders' labels in place of their names. The CSV keeps the name,
/// since programs may match it.
fn in_words(view: &View, work: &str) -> String {
    let phrases = [
        ("over fill's", "relative to only writing the result"),
        ("for want of Boost", "as Boost was not timed"),
        ("over plain U10's", "relative to that on the unchanged U10"),
        ("Two threads: speedup over one", "Speedup of two threads over one thread"),
        ("Peak memory beyond the matrices, over theirs", "Peak extra memory relative to the size of the result"),
        ("Summary:", "Summary of each source:"),
        ("5,000:", "5,000 submatrix:"),
    ];
    let work = phrases.iter().fold(work.to_owned(), |work, (name, words)| work.replace(name, words));
    [BOOST_FOUR_ARY, FOUR_ARY, PHAST].iter().fold(work, |work, name| work.replace(name, &view.methods.label(name)))
}

struct Timings<'g>(&'g [Group<'g>]);

impl<'g> Timings<'g> {
    fn find(&self, group: &str, fits: impl Fn(&Setup) -> bool) -> Option<&'g Series<'g>> {
        self.0.iter().find(|candidate| candidate.name == group)?.find(fits)
    }

    fn timed(&self, group: &str, contender: &str, threads: usize, memory: Memory) -> Option<&'g Series<'g>> {
        let demand = Demand { memory, ..Demand::default() };
        self.find(group, |setup| setup.contender == contender && setup.threads == threads && setup.demand == demand)
    }

    fn plain(&self, group: &str, contender: &str) -> Option<&'g Series<'g>> {
        self.timed(group, contender, 1, Memory::Mapped)
    }

    /// The speedup over Boost's Dijkstra, or over ours where Boost's is missing, under a name that says which.
    fn over_boost(&self, group: &str, sweep: Option<&Series>) -> (String, Option<Figure>) {
        let is_whole = |demand: Demand| demand.submatrix.is_none() && demand.radius.is_none();
        let rival = |contender| {
            self.find(group, |setup| setup.contender == contender && setup.threads == 1 && is_whole(setup.demand))
        };
        match (rival(BOOST_FOUR_ARY), rival(FOUR_ARY)) {
            (None, ours @ Some(_)) => (format!("over {FOUR_ARY}, for want of Boost"), ratio(ours, sweep)),
            (boost, _) => (format!("over {BOOST_FOUR_ARY}"), ratio(boost, sweep)),
        }
    }

    fn of_matrices(&self) -> Vec<Target> {
        let mut targets = Vec::new();
        let mut add =
            |work: &str, group, measured, must, aim| targets.push(Target::new(work, group, measured, must, aim));
        let sweep = |group| self.plain(group, SWEEP);
        for (groups, must, aim) in [(&LARGE[..], 150.0, 250.0), (&["U1", "R"], 60.0, 100.0)] {
            for group in groups {
                let (rival, speedup) = self.over_boost(group, sweep(group));
                add(&format!("Speedup {rival}"), *group, speedup, AtLeast(must), Some(AtLeast(aim)));
            }
        }
        for group in LARGE {
            add(
                "Time over fill's",
                group,
                ratio(sweep(group), self.plain(group, FILL)),
                AtMost(2.5),
                Some(AtMost(1.5)),
            );
        }
        for group in published::TABLE_1.iter().map(|row| row.group.as_str()) {
            let speedup = ratio(self.plain(group, PHAST), sweep(group));
            add("Speedup over phast", group, speedup, AtLeast(1.0), Some(AtLeast(3.0)));
        }

        // Two threads pass if they are fast enough relative to one thread, or relative to `fill`. The second ratio is
        // shown only if it is the one that passes.
        let on_two = |contender| self.timed("U20", contender, 2, Memory::Mapped);
        let (speedup, over_fill) = (ratio(sweep("U20"), on_two(SWEEP)), ratio(on_two(SWEEP), on_two(FILL)));
        let meets =
            |figure: &Option<Figure>, bound: Bound| figure.as_ref().is_some_and(|figure| bound.is_met_by(figure));
        if !meets(&speedup, AtLeast(1.5)) && meets(&over_fill, AtMost(1.5)) {
            let speedup = speedup.map(|speedup| format!(" (speedup over one thread: {})", speedup.marked()));
            add(
                &format!("Two threads: time over fill's{}", speedup.unwrap_or_default()),
                "U20",
                over_fill,
                AtMost(1.5),
                None,
            );
        } else {
            add("Two threads: speedup over one", "U20", speedup, AtLeast(1.5), None);
        }

        for group in ["U10-f64", "U10-one-way", "U10-zero"] {
            // A one-way variant has other arcs, so the two groups share no graph in the strict sense.
            let times = sweep(group).and_then(Series::seconds).zip(sweep("U10").and_then(Series::seconds));
            let measured = times.map(|(variant, plain)| variant.over(plain));
            add("Time over plain U10's", group, measured, AtMost(2.5), Some(AtMost(2.0)));
        }
        let fresh = |contender| self.timed("U20", contender, 1, Memory::Fresh);
        add("Fresh memory: time over fill's", "U20", ratio(fresh(SWEEP), fresh(FILL)), AtMost(2.0), Some(AtMost(1.3)));

        let rows = sweep("U20").into_iter().flat_map(|series| &series.rows);
        let share =
            rows.filter_map(|row| Some(row.peak_bytes? as f64 / row.matrix_bytes?.max(1) as f64)).reduce(f64::max);
        add(
            "Peak memory beyond the matrices, over theirs",
            "U20",
            share.map(Figure::without_interval),
            AtMost(0.1),
            None,
        );
        targets
    }

    fn of_whole_network(&self) -> [Target; 4] {
        let find = |contender, fits: fn(Demand) -> bool| {
            self.find("NY", |setup| setup.contender == contender && setup.threads == 1 && fits(setup.demand))
        };
        let summary = find(SWEEP, |demand| demand.outputs == Outputs::Summary && demand.submatrix.is_none());
        let (rival, speedup) = self.over_boost("NY", summary);
        let gigabytes = summary.and_then(Series::peak_megabytes).map(|peak| Figure::without_interval(peak / 1e3));
        let submatrix = |contender| find(contender, |demand| demand.submatrix == Some((5000, 5000)));
        let submatrix_speedup = ratio(submatrix(FOUR_ARY), submatrix(SWEEP));
        let mass = |contender| {
            find(contender, |demand| demand.outputs == Outputs::Mass && demand.radius == Some(TEN_KILOMETRES))
        };
        let mass_speedup = ratio(mass(FOUR_ARY), mass(SWEEP));
        [
            Target::new(&format!("Summary: speedup {rival}"), "NY", speedup, AtLeast(250.0), None),
            Target::new("Summary: peak memory in GB", "NY", gigabytes, AtMost(2.0), None),
            Target::new(
                &format!("5,000 × 5,000: speedup over {FOUR_ARY}"),
                "NY",
                submatrix_speedup,
                AtLeast(100.0),
                None,
            ),
            Target::new(
                &format!("Mass within 10 km: speedup over {FOUR_ARY}"),
                "NY",
                mass_speedup,
                AtLeast(15.0),
                Some(AtLeast(50.0)),
            ),
        ]
    }
}

fn ratio(time: Option<&Series>, divisor: Option<&Series>) -> Option<Figure> {
    time?.time_over(divisor?)
}
