//! The LaTeX of reports, compiled.

use std::fs;

use crate::home::Home;

/// The problems that pdflatex reports for a document: errors, boxes that stick out, and bitmap fonts.
fn latex_problems(home: &Home, document: &str) -> Vec<String> {
    home.write("document.tex", document);
    let mut pdflatex = std::process::Command::new("pdflatex");
    let ended =
        pdflatex.args(["-interaction=nonstopmode", "document.tex"]).current_dir(home.path("")).output().unwrap();
    let log = String::from_utf8_lossy(&fs::read(home.path("document.log")).unwrap()).into_owned();
    assert!(log.contains("Output written") && ended.status.success(), "{log}");
    let is_problem =
        |line: &&str| ["Overfull", "too large", "Missing character", "pk>"].iter().any(|it| line.contains(it));
    log.lines().filter(is_problem).map(String::from).collect()
}

#[test]
#[ignore = "needs python3, and pdflatex with pgfplots and lmodern"]
fn the_example_goes_from_its_plan_to_a_paper_in_one_and_in_two_columns() {
    let (home, example) = (Home::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/experiment"));
    let file = |name: &str| fs::read_to_string(format!("{example}/{name}")).unwrap();
    ["plan.toml", "peers.toml", "peer.py"].into_iter().for_each(|name| home.write(name, &file(name)));
    home.ends("run plan.toml --out results", true);
    assert!(home.run_of("results").measurements.iter().all(|row| row.verified));
    for paper in [file("paper.tex"), file("paper.tex").replace("[twocolumn]", "")] {
        assert_eq!(latex_problems(&home, &paper), [""; 0]);
    }
}

#[test]
#[ignore = "needs pdflatex with pgfplots and lmodern"]
fn every_float_and_chart_of_the_published_reports_fits_a_page_whatever_the_labels() {
    let (home, mut body) =
        (Home::new(), String::from(r"\input{full-peers/macros}\reknitValue{U10}{paper}{seconds}\par"));
    for name in ["full-peers", "peers", "scaling", "study", "estimates", "targets"] {
        fs::create_dir(home.path(name)).unwrap();
        for file in ["run.toml", "graphs.csv", "measurements.csv"].map(|file| format!("{name}/{file}")) {
            fs::copy(format!("{}/../../reports/{file}", env!("CARGO_MANIFEST_DIR")), home.path(&file)).unwrap();
        }
        let label = if name == "estimates" { "dijkstra-4ary" } else { "sweep" };
        home.ends(&format!(r"report {name} --label {label}=A&B_50%#{{x}}\y,[Уфа]$^~"), true);
        let files = fs::read_dir(home.path(name)).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
        for file in files.filter(|file| file.ends_with(".tex") && file != "macros.tex" && !file.contains("-tabular")) {
            body += &format!("\n\\input{{{name}/{file}}}\\clearpage");
        }
    }
    body += r"\input{full-peers/table1-tabular}";
    for options in ["twocolumn", "onecolumn"] {
        let packages = r"\usepackage[T1]{fontenc}\usepackage{lmodern,booktabs,graphicx,pgfplots}";
        let document = format!(
            r"\documentclass[{options}]{{article}}{packages}\begin{{document}}\parindent0pt{body}\end{{document}}"
        );
        assert_eq!(latex_problems(&home, &document), [""; 0], "{options}");
    }
}
