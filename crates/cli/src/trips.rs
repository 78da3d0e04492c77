//! Reads a file of trips, and says what became of them.

use reknit_formats::ReadOptions;
use reknit_formats::internal::Demand;
use reknit_network::Side;
use reknit_traffic::{TripAccount, axes};

use crate::destination::Input;
use crate::named_files::table_file;
use crate::remarks::{note, noting, remark};
use crate::selection::{Chosen, SelectionFlags};

pub const TRIPS_HELP: &str = "The origin-destination demand: a TNTP or OMX file, a square table, or a table with the \
                              columns from,to,trips. FILE:MATRIX chooses one of several matrices, and \
                              FILE:FROM,TO,AMOUNT names the columns";

pub fn input(file: &str) -> Input<'_> {
    Input { path: table_file(file).path(), what: "the file of trips" }
}

pub fn read(file: &str, chosen: &Chosen, flags: &SelectionFlags, options: &ReadOptions) -> anyhow::Result<Demand> {
    let (reading, [names_sources, names_targets]) = (&chosen.reading, flags.names_sides());
    let sides = [names_sources.then_some(&chosen.sources), names_targets.then_some(&chosen.targets)];
    Ok(noting(|notes| {
        let axes = axes(&reading.network, sides, reading.account.zone_ids.as_deref(), None, notes);
        table_file(file).trips(axes, options, notes)
    })?)
}

/// Reports what happened to the trips from `sources`, for one `class` or for all traffic.
pub fn tell(class: Option<&str>, account: &TripAccount, sources: &Side, radius: Option<f64>) {
    let of_class = class.map(|name| format!("class {name:?}: ")).unwrap_or_default();
    remark(format!("{of_class}{}", account.summary()));
    account.note(|source| sources.id(source).to_string(), radius).inspect(|text| note(format!("{of_class}{text}")));
}
