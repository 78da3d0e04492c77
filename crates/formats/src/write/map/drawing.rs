//! What a map shows: its values, and the words that explain them.

/// Which end of the values means that a source is well served. That end has the same colour on every map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Better {
    /// As for a distance.
    Low,
    /// As for the jobs in reach.
    High,
}

/// A value for each source, and the words that explain the values. All texts are plain, and are escaped when written.
#[derive(Clone, Debug)]
pub struct Drawing {
    /// It stands above the map, and is wrapped to fit. A line break is kept, and an empty title takes no room.
    pub title: String,
    /// The legend's heading, which gives the values' unit.
    pub heading: String,
    /// One for each source. Infinity means that the source has no path, and NaN that it has no value.
    pub values: Vec<f64>,
    /// Which values are the good ones.
    pub better: Better,
    /// Whether the values are whole by nature. Their classes then read "5 to 9" instead of "5 to under 10".
    pub are_counts: bool,
    /// What the legend calls the sources whose value is infinite.
    pub no_path_label: String,
}

impl Drawing {
    /// Puts the user's own title, if there is one, in the place of the usual title.
    #[must_use]
    pub fn titled(self, title: Option<&str>) -> Self {
        Self { title: title.map_or(self.title, str::to_owned), ..self }
    }
}
