//! A macro that compiles generic code in this crate, once for each weight type. Without it, every crate that calls the
//! code would compile its own copy.
//!
//! This shortens builds. It also means that the benchmark times the same machine code that the command and the Python
//! package run.

/// Turns a function that is generic over the weight type `W` into a pointer to this crate's copy of it.
///
/// It works because a `static` is compiled in the crate that defines it, together with the functions that it points to.
macro_rules! compiled_once {
    ($function:path as $pointer:ty) => {{
        struct Compiled<W: $crate::Weight>($pointer);
        static ALL: [&(dyn std::any::Any + Sync); 3] =
            [&Compiled::<u32>($function), &Compiled::<u64>($function), &Compiled::<f64>($function)];
        let own = ALL.iter().find_map(|&compiled| (compiled as &dyn std::any::Any).downcast_ref::<Compiled<W>>());
        own.expect("the list has every weight type").0
    }};
}

pub(crate) use compiled_once;
