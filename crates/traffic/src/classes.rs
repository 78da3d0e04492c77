//! The user's description of the classes of traffic, such as cars and lorries, and the parser for a TOML file of
//! classes. Python gives the same description directly.

use std::path::Path;

use reknit_formats::internal::Keep;
use serde::Deserialize;

use crate::error::Error;
use crate::link_values::Values;

const FORMAT_VERSION: u32 = 1;

/// Everything that describes a class, apart from its trips.
#[derive(Clone, Debug)]
pub struct ClassOptions {
    /// The class's name. It is `None` if there is only one class and the user has not named it.
    pub name: Option<String>,
    /// The passenger-car equivalent (PCE): the number of cars that one vehicle counts as.
    pub pce: f64,
    /// The class's own fixed cost for each link, which replaces the fixed cost that all classes share.
    pub fixed_cost: Option<Values>,
    /// The filters to keep and to drop links. The class may use a link only if it matches every filter of the first
    /// list and none of the second.
    pub filters: [Vec<Keep>; 2],
    /// For each link, whether the class may use it.
    pub allowed: Option<Vec<bool>>,
}

impl Default for ClassOptions {
    fn default() -> Self {
        Self { name: None, pce: 1.0, fixed_cost: None, filters: Default::default(), allowed: None }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format_version: Option<u32>,
    #[serde(default)]
    class: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    trips: String,
    pce: Option<f64>,
    fixed_cost: Option<Cost>,
    #[serde(default)]
    keep: Filters,
    #[serde(default)]
    drop: Filters,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "give a formula in quotes, or a number")]
enum Cost {
    Formula(String),
    Constant(f64),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "give a list such as [\"allowed_uses=truck,all\"]")]
enum Filters {
    One(String),
    Several(Vec<String>),
}

impl Default for Filters {
    fn default() -> Self {
        Self::Several(Vec::new())
    }
}

impl Filters {
    fn parsed(self) -> Result<Vec<Keep>, String> {
        match self {
            Self::One(text) => Ok(vec![text.parse()?]),
            Self::Several(texts) => texts.iter().map(|text| text.parse()).collect(),
        }
    }
}

/// Reads a TOML file of classes. Returns each class with the path of its file of trips. A relative path is resolved
/// against the folder of the file of classes.
pub fn read_classes(path: &Path) -> Result<Vec<(ClassOptions, String)>, Error> {
    let read = || -> Result<_, String> {
        let text = std::fs::read_to_string(path).map_err(|error| error.to_string())?;
        let file: File = toml::from_str(&text).map_err(|error| {
            let line = error.span().map(|span| format!("line {}: ", text[..span.start].matches('\n').count() + 1));
            line.unwrap_or_default() + error.message()
        })?;
        if let Some(version) = file.format_version.filter(|&version| version != FORMAT_VERSION) {
            return Err(format!(
                "the file has format {version}, and this version of reknit reads format {FORMAT_VERSION}"
            ));
        } else if file.class.is_empty() {
            return Err("there is no [[class]]".into());
        }
        file.class.into_iter().map(|entry| entry.resolved(path.parent().unwrap_or(Path::new("")))).collect()
    };
    read().map_err(|cause| Error::Invalid(format!("{}: {cause}", path.display())))
}

impl Entry {
    fn resolved(self, folder: &Path) -> Result<(ClassOptions, String), String> {
        let Self { name, trips, pce, fixed_cost, keep, drop } = self;
        let [keep, drop] =
            [keep, drop].map(|it| it.parsed().map_err(|cause| format!("in the class {name:?}, {cause}")));
        let fixed_cost = fixed_cost.map(|cost| match cost {
            Cost::Formula(text) => Values::Text(text),
            Cost::Constant(number) => Values::Text(number.to_string()),
        });
        let options = ClassOptions {
            name: Some(name),
            pce: pce.unwrap_or(1.0),
            fixed_cost,
            filters: [keep?, drop?],
            allowed: None,
        };
        Ok((options, folder.join(trips).to_string_lossy().into_owned()))
    }
}
