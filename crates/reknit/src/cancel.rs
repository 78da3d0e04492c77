//! Checks of the flag that a caller sets to cancel a long computation.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

#[inline]
pub(crate) fn is_set(cancel: Option<&AtomicBool>) -> bool {
    cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
}

#[inline]
pub(crate) fn proceed(cancel: Option<&AtomicBool>) -> ControlFlow<()> {
    if is_set(cancel) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
