//! Tests a figure against a claimed level, and checks that the answer stays the same if any one group is left out.

use crate::figure::Figure;
use crate::group::ByGroup;
use crate::number::listed;

/// How a verdict starts if leaving out a single group changes it. The names of such groups follow.
pub const DEPENDS_ON: &str = "depends on ";

pub struct Ruling {
    /// The figure of all groups together.
    pub figure: Figure,
    /// Whether the figure's interval is above the level or below it. `None` if it includes the level.
    pub is_above: Option<bool>,
    /// Each group whose removal changes `is_above`, with the figure of the remaining groups. The group that matters
    /// most comes first.
    carriers: Vec<(String, Figure)>,
}

impl Ruling {
    pub fn of<'g>(
        groups: &ByGroup<'g>,
        level: f64,
        statistic: impl Fn(&ByGroup<'g>) -> Option<Figure>,
    ) -> Option<Self> {
        let figure = statistic(groups)?;
        let is_above = figure.is_above(level);
        let without = |left_out: usize| {
            let others = [&groups[..left_out], &groups[left_out + 1..]].concat();
            Some((groups[left_out].0.name.clone(), statistic(&others)?))
        };
        let overturns = |(_, figure): &(String, Figure)| is_above.is_some() && figure.is_above(level) != is_above;
        let mut carriers: Vec<_> = (0..groups.len()).filter_map(without).filter(overturns).collect();
        let shift =
            |other: &Figure| (other.value / figure.value).ln() * if is_above == Some(true) { 1.0 } else { -1.0 };
        carriers.sort_by(|a, b| shift(&a.1).total_cmp(&shift(&b.1)));
        Some(Self { figure, is_above, carriers })
    }

    /// The side of the level on which the figure lies, whichever group is left out.
    pub fn firm_side(&self) -> Option<bool> {
        self.is_above.filter(|_| self.carriers.is_empty())
    }

    /// Returns a verdict such as `depends on U1`, if leaving out a single group changes the answer.
    pub fn dependence(&self) -> Option<String> {
        let names: Vec<_> = self.carriers.iter().map(|(name, _)| name).collect();
        (!names.is_empty()).then(|| format!("{DEPENDS_ON}{}", listed(&names)))
    }

    /// Returns a sentence, with a space before it, that gives the figure without the group that matters most. The text
    /// is empty if no single group changes the answer.
    pub fn caveat(&self, figure_in_words: &str) -> String {
        let sentence = |(group, figure): &(String, Figure)| {
            format!(
                " This finding relies on group {group}: without that group, {figure_in_words} is {}.",
                figure.with_interval()
            )
        };
        self.carriers.first().map(sentence).unwrap_or_default()
    }
}
