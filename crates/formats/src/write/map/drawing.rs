//! The content of a map that shows a value for each source: the values, and the texts that explain them.

/// Says whether low or high values mean that a source is well served. The good end has the same colour on every map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Better {
    /// Low values are better, as for a distance.
    Low,
    /// High values are better, as for the number of jobs within reach.
    High,
}

/// A value for each source, and the texts that explain the values. All texts are plain, and are escaped when written.
#[derive(Clone, Debug)]
pub struct Drawing {
    /// The title above the map. It is wrapped to fit, and its line breaks are kept. An empty title takes no room.
    pub title: String,
    /// The legend's heading, which gives the values' unit.
    pub heading: String,
    /// The value of each source. Infinity means that the source has no path, and NaN means that it has no value.
    pub values: Vec<f64>,
    /// Which values are the good ones.
    pub better: Better,
    /// Whether the values are integers by nature. Their classes then read "5 to 9" instead of "5 to under 10".
    pub are_counts: bool,
    /// What the legend calls the sources whose value is infinite.
    pub no_path_label: String,
}

impl Drawing {
    /// Replaces the default title with the user's title, if there is one.
    #[must_use]
    pub fn titled(self, title: Option<&str>) -> Self {
        Self { title: title.map_or(self.title, str::to_owned), ..self }
    }
}
