//! Ends the command with an error, and without partial files, when the system refuses memory.
//!
//! Large allocations are checked beforehand and give better messages. This catches all the others, at which Rust would
//! abort. Nothing here may allocate.

use std::cell::Cell;
use std::sync::Once;

use reknit_output::{remark, remove_unfinished_files};
use reknit_system::ReportingAllocator;

#[global_allocator]
static ALLOCATOR: ReportingAllocator = ReportingAllocator(give_up);

extern "C" fn give_up(bytes: usize) -> ! {
    static CLEAN_UP: Once = Once::new();
    thread_local!(static IS_GIVING_UP: Cell<bool> = const { Cell::new(false) });
    // Other threads wait here for the first. If that one runs out of memory again, it must not wait for itself.
    if !IS_GIVING_UP.replace(true) {
        CLEAN_UP.call_once(|| {
            remove_unfinished_files();
            remark(format_args!(
                "error: this needs more memory than the system allows, which has refused another {bytes} bytes; raise \
                 the limit, or give fewer --threads or a smaller --memory"
            ));
            std::process::exit(1);
        });
    }
    std::process::exit(1)
}
