//! Requests huge pages for working memory. With small pages, the page faults of the first touch can cost more than the
//! work that is done in those pages.
#![allow(unsafe_code)]

use std::ops::Range;

/// The usual size of a huge page.
const HUGE_PAGE: usize = 2 << 20;

/// Requests huge pages for the whole capacity of a list, if the list is about to grow to half of a huge page. `lengths`
/// runs from its present length to the length that it is about to have.
///
/// A short list keeps small pages, because the system then has fewer bytes to clear.
pub fn use_huge_pages_once_long<T>(list: &Vec<T>, lengths: Range<usize>) {
    let is_long = |length: usize| length * size_of::<T>() >= HUGE_PAGE / 2;
    if is_long(lengths.end) && !is_long(lengths.start) {
        advise(list.as_ptr().cast(), list.capacity() * size_of::<T>());
    }
}

#[cfg(target_os = "linux")]
fn advise(start: *const u8, bytes: usize) {
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let whole_pages = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if whole_pages > 0 {
        // SAFETY: the pages lie within the list, and this advice never changes what they hold. A refusal only costs
        // time.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast_mut().cast(), whole_pages, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise(_start: *const u8, _bytes: usize) {}
