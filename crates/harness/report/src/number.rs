//! Formats numbers, figures and lists for readers.

use crate::figure::Figure;

/// Plain decimal notation, with `digits` significant digits or the whole integer part.
pub fn significant(value: f64, digits: usize) -> String {
    // Rounding goes first, since it can carry into another digit.
    let scientific = format!("{value:.*e}", digits - 1);
    let exponent: isize = scientific.split_once('e').and_then(|(_, exponent)| exponent.parse().ok()).unwrap_or(0);
    format!("{value:.*}", (digits as isize - 1 - exponent).max(0) as usize)
}

/// Six significant digits and no trailing zeros, for CSV.
pub fn precise(value: f64) -> String {
    let text = significant(value, 6);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// Three significant digits, and commas between thousands.
pub fn rounded(value: f64) -> String {
    with_commas(significant(value, 3))
}

/// Formats a count, or a figure that someone else has rounded, with commas between thousands.
pub fn exact(value: f64) -> String {
    with_commas(precise(value))
}

fn with_commas(mut text: String) -> String {
    let mut position = text.find('.').unwrap_or(text.len());
    while position > 3 + usize::from(text.starts_with('-')) {
        position -= 3;
        text.insert(position, ',');
    }
    text
}

/// A ratio as a change: 1.25 is `+25.0%`.
pub fn change(ratio: f64) -> String {
    let percent = ((ratio - 1.0) * 1000.0).round() / 10.0;
    if percent == 0.0 { "0.0%".into() } else { format!("{percent:+.1}%") }
}

/// `a`, `a and b`, `a, b and c`. If an item has a comma of its own, semicolons separate the items.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    let has_commas = items.iter().any(|item| item.contains(", "));
    match items.split_last() {
        Some((last, others @ [_, ..])) if has_commas => format!("{}; and {last}", others.join("; ")),
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// `1 graph`, `2 graphs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", exact(count as f64), if count == 1 { "" } else { "s" })
}

impl Figure {
    /// The marks for an estimate, for one that may repeat preprocessing, and for failed timings.
    pub fn marks(&self) -> String {
        let marks = [(self.estimated, '†'), (self.scaled_whole, '§'), (self.partial, '‡')];
        marks.into_iter().filter_map(|(is_set, mark)| is_set.then_some(mark)).collect()
    }

    pub fn marked(&self) -> String {
        rounded(self.value) + &self.marks()
    }

    /// A speedup in a sentence: `is 4.95 (4.86–5.05) times as fast as`, or `takes 2.10 (…) times as long as`.
    pub fn as_comparison(&self) -> String {
        match Self::combine(std::slice::from_ref(self), |speedup| speedup[0].recip()) {
            Some(slowdown) if self.value < 1.0 => format!("takes {} times as long as", slowdown.with_interval()),
            _ => format!("is {} times as fast as", self.with_interval()),
        }
    }

    pub fn interval_text(&self) -> Option<String> {
        self.interval().map(|(low, high)| format!("{}–{}", rounded(low), rounded(high)))
    }

    /// Adds ", within noise" to a verdict if the figure's interval includes the bound that decided it.
    pub fn qualify(&self, verdict: &str, bound: f64) -> String {
        let is_open = self.interval().is_some() && self.is_above(bound).is_none();
        if is_open { format!("{verdict}, within noise") } else { verdict.into() }
    }

    pub fn with_interval(&self) -> String {
        self.interval_text().map_or_else(|| self.marked(), |interval| format!("{} ({interval})", self.marked()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_keeps_three_digits_across_a_carry() {
        let shown = [0.000_123_49, 0.099_96, 9.996, 999.6, 1_234_567.0, 0.0].map(rounded);
        assert_eq!(shown, ["0.000123", "0.100", "10.0", "1,000", "1,234,567", "0.00"]);
        assert_eq!([1000.0, 0.25, -100.0, 0.0].map(exact), ["1,000", "0.25", "-100", "0"]);
        assert_eq!([1.25, 0.5, 0.999_99].map(change), ["+25.0%", "-50.0%", "0.0%"]);
    }
}
