//! The flags of every command that reads a network, and the summary of what was read.

use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Command};
use reknit_formats::internal::{ALONG_OPTION, Format, OPTIONS, ReadOption, Value};
use reknit_formats::{ReadOptions, Reading};
use reknit_network::Network;

use crate::destination::Input;
use crate::named_files::{id_file, table_file};
use crate::remarks::{counted, note, remark};

/// The flags of [`OPTIONS`]. They also take `--along` from a command that has added it with [`AlongFlag`].
pub struct ReaderFlags {
    pub options: ReadOptions,
}

/// Adds `--along` to a command.
#[derive(clap::Args)]
#[command(arg = flag(&ALONG_OPTION))]
pub struct AlongFlag;

fn flag(option: &'static ReadOption) -> Arg {
    let flag = Arg::new(option.name).long(option.name).help(option.help).conflicts_with_all(option.excludes);
    if option.value_name.is_empty() {
        return flag.action(ArgAction::SetTrue);
    }
    let checked = |text: &str| option.apply(&mut ReadOptions::default(), Value::Text(text)).map(|()| text.to_owned());
    let action = if option.is_repeatable { ArgAction::Append } else { ArgAction::Set };
    flag.value_name(option.value_name)
        .value_parser(checked)
        .action(action)
        .allow_hyphen_values(option.may_start_with_hyphen)
}

impl clap::Args for ReaderFlags {
    fn augment_args(command: Command) -> Command {
        command.next_help_heading("Reading the network").args(OPTIONS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ReaderFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self { options: ReadOptions::default() };
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for option in OPTIONS.iter().chain([&ALONG_OPTION]) {
            let texts = match option.value_name {
                "" => Vec::from_iter(matches.get_flag(option.name).then_some("")),
                _ => matches
                    .try_get_many::<String>(option.name)
                    .into_iter()
                    .flatten()
                    .flatten()
                    .map(String::as_str)
                    .collect(),
            };
            let applied = texts.into_iter().try_for_each(|text| option.apply(&mut self.options, Value::Text(text)));
            applied.map_err(|error| clap::Error::raw(clap::error::ErrorKind::InvalidValue, error))?;
        }
        Ok(())
    }
}

impl ReaderFlags {
    /// The files that reading the network at `path` takes.
    pub fn files<'a>(&'a self, path: &'a Path) -> Vec<Input<'a>> {
        let ReadOptions { nodes, centroids, .. } = &self.options;
        let nodes = nodes.as_deref().map(|text| Input { path: table_file(text).path(), what: "the file of nodes" });
        std::iter::once(Input::network(path)).chain(centroids.as_deref().and_then(id_file)).chain(nodes).collect()
    }

    pub fn read(&self, path: &Path) -> anyhow::Result<Network> {
        Ok(read(path, &self.options)?.network)
    }
}

/// Reads a network, and says on standard error what was understood.
pub fn read(path: &Path, options: &ReadOptions) -> anyhow::Result<Reading> {
    Ok(reknit_formats::read(path, options).inspect(|reading| describe(reading, options))?)
}

/// Fails, with the cause, if the network has no map.
pub fn check_map(reading: &mut Reading) -> anyhow::Result<()> {
    reading.account.map_error.take().map_or(Ok(()), Err)?;
    Ok(reading.network.map().map(drop)?)
}

/// Prints each choice that the reader made, except the obvious ones.
fn describe(reading @ Reading { network, format, account, .. }: &Reading, options: &ReadOptions) {
    let (arcs, tally) = (network.arc_count() as u64, network.tally());
    let (direction, link) = match network.is_directed() {
        true => ("directed".to_owned(), "parallel arc"),
        false => (format!("undirected ({})", counted(arcs / 2, "edge")), "parallel edge"),
    };
    let vertices = counted(network.vertex_count() as u64, "vertex");
    remark(format!("{}: {vertices}, {}, {direction}", format.title(), counted(arcs, "arc")));
    if let Some(ends) = &account.ends {
        remark(format!("ends: {ends}"));
    }
    if let Some(profile) = &account.profile {
        remark(format!("profile: {profile}"));
    }
    remark(format!("weight: {}", account.weight.as_deref().unwrap_or("1 for every link")));
    let quantities = network.quantities().iter().zip(&account.along);
    for (name, source) in quantities.filter(|(name, source)| **source != format!("column {name:?}")) {
        remark(format!("along: {name:?} is {source}"));
    }
    let is_osm = matches!(format, Format::OsmPbf | Format::OsmXml);
    if !is_osm {
        remark(format!("direction: {}", account.direction));
    }
    if network.zones().len() + network.closed_zone_count() > 0 {
        remark(format!("zones: {}; never passed through: {}", network.zones().len(), network.closed_zone_count()));
    }
    // Every map has loops and parallel roads. In a table they may be mistakes.
    let is_a_map = is_osm || format.is_layer();
    let changes = [
        (account.left_out, "link", "left out by --keep or --drop", true),
        // Only an assignment keeps the cells, and there parallel links share the trips.
        (tally.merged, link, "merged (the lightest is kept)", !is_a_map && !options.keeps_cells),
        (tally.loops, "loop", "dropped", !is_a_map),
        (tally.infinite, "infinite link", "dropped", true),
        (account.closed, "closed link", "dropped", !is_osm),
    ];
    let changes = changes.into_iter().filter(|&(count, .., matters)| count > 0 && matters);
    let changes: Vec<_> = changes.map(|(count, noun, verb, _)| format!("{} {verb}", counted(count, noun))).collect();
    if !changes.is_empty() {
        remark(changes.join(", "));
    }
    reading.notes().for_each(note);
}
