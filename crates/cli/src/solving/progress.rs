//! A progress bar over pairs, on standard error if that is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use reknit_network::Question;

use crate::remarks::is_quiet;

/// With fewer pairs than this, the work ends too soon to need a progress bar.
const FEWEST_PAIRS: u64 = 10_000_000;

/// A bar that vanishes when it is dropped.
pub fn bar(activity: &'static str, question: &Question<'_>) -> ProgressBar {
    let pairs = question.shape().0 as u64 * question.shape().1 as u64;
    if pairs < FEWEST_PAIRS || is_quiet() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%, {eta} left");
    let style = style.expect("the template is well formed");
    let bar = ProgressBar::new(pairs).with_style(style).with_message(activity).with_finish(ProgressFinish::AndClear);
    bar.tick();
    bar
}
