//! Sets the zones of a network that has been read, from the list of centroids or the table of nodes that the options
//! name.

use reknit_network::Ids;
use reknit_network::settings::{CENTROIDS, NODES, ZONES};

use super::id_file::IdFile;
use crate::error::{Fault, ReadError};
use crate::links::Reading;
use crate::lists::find_ids;
use crate::lists::zones::Zones;
use crate::options::ReadOptions;

pub fn add_to(mut reading: Reading, name: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    let (network, notes) = (&reading.network, &mut reading.account.notes);
    let nodes = options.nodes.as_deref().map(IdFile::named);
    let lacks_zones = options.needs_zones && options.centroids.is_none() && network.zones().is_empty();
    let zones = match (options.centroids.as_deref().map(|list| (list, list.strip_prefix('@'))), &nodes) {
        (Some((_, Some(file))), _) => Some(IdFile::named(file).centroids(network.ids(), options, notes)?),
        (Some((list, None)), _) => {
            Some(typed_ids(network.ids(), list).map_err(|it| Fault::new(it).in_file(CENTROIDS))?.into())
        }
        (None, Some(nodes)) if lacks_zones => Some(nodes.zones(network.ids(), options, notes)?),
        (None, None) if lacks_zones => {
            let cause = format!("{ZONES} needs a TNTP file that has zones, or {CENTROIDS}, or {NODES}");
            return Err(Fault::new(cause).in_file(name));
        }
        (None, _) => None,
    };
    if let Some(nodes) = nodes.filter(|_| !options.wants_map && !lacks_zones) {
        notes.push(format!(
            "{NODES} is not used; it is needed only for points and maps, and for {ZONES} if nothing else names the \
             zones"
        ));
        if !options.has_zones() && nodes.zones(network.ids(), options, &mut Vec::new()).is_ok() {
            let file = nodes.path().display();
            notes.push(format!(
                "{file} marks zones, and paths may pass through them; to prevent that, give `{CENTROIDS} @{file}`"
            ));
        }
    }
    if let Some(Zones { vertices, ids }) = zones {
        let zoned = network.select_vertices(&vertices).and_then(|zones| network.with_centroids(&zones));
        reading.network = zoned.map_err(|error| Fault::from(error).in_file(name))?;
        // A node that is listed twice is only one zone. The ids would then not line up with the zones, so we drop them.
        reading.account.zone_ids = ids.filter(|ids| ids.len() == reading.network.zones().len());
    }
    Ok(reading)
}

/// Looks up a list of ids that the user has typed directly. If that fails and the text is a file's name, the error
/// suggests writing `@` before it.
pub fn typed_ids(ids: &Ids, list: &str) -> Result<Vec<u32>, String> {
    find_ids(ids, list).map_err(|cause| match IdFile::named(list).path().is_file() {
        true => format!("{cause}; for the ids in that file, write @{list}"),
        false => cause,
    })
}
