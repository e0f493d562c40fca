//! Large grammars stay within rustc's default limits, and within a small stack. `.ci/real` does this for real ones.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

luif::include_parser!(mod ladder);
luif::include_parser!(mod ladder_with_rc);
luif::include_parser!(mod ladder_with_cell);
luif::include_parser!(mod wide);

/// Whether a type implements a trait.
macro_rules! implements {
    ($type:ty: $trait:path) => {{
        struct Probe<T>(T);
        #[allow(dead_code)]
        trait Otherwise {
            const ANSWER: bool = false;
        }
        impl<T> Otherwise for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $trait> Probe<T> {
            const ANSWER: bool = true;
        }
        Probe::<$type>::ANSWER
    }};
}

macro_rules! auto_traits {
    ($type:ty) => {
        [
            implements!($type: Send),
            implements!($type: Sync),
            implements!($type: Unpin),
            implements!($type: UnwindSafe),
            implements!($type: RefUnwindSafe),
        ]
    };
}

fn on_a_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

/// Returns how often its `Debug` text has the name `X`.
fn exercise(tree: impl Clone + Debug + PartialEq) -> usize {
    assert!(tree.clone() == tree);
    format!("{tree:?}").matches("\"X\"").count()
}

#[test]
fn a_long_cycle_of_types_has_the_auto_traits_of_what_it_holds() {
    assert_eq!(auto_traits!(ladder::E0<'static>), [true; 5]);
    assert_eq!(auto_traits!(ladder::E21<'static>), [true; 5]);
    assert_eq!(auto_traits!(ladder_with_rc::E0<'static>), [false, false, true, true, true]);
    assert_eq!(auto_traits!(ladder_with_rc::E21<'static>), [false, false, true, true, true]);
    assert_eq!(auto_traits!(ladder_with_cell::E0<'static>), [true, false, true, true, false]);
}

#[test]
fn forty_levels_nest_on_a_small_stack() {
    on_a_small_stack(|| {
        let input = "(Xo7".repeat(200) + "#" + &")".repeat(200);
        assert_eq!(exercise(ladder::parse(&input).unwrap()), 200);
    });
}

#[test]
fn hundreds_of_reductions_run_on_a_small_stack() {
    on_a_small_stack(|| {
        let row = "X".repeat(16);
        let input = format!("{}c3{row};d149{row}{}", "e5(e70(".repeat(100), ")".repeat(200));
        let tree = wide::parse(&input).unwrap();
        let text = format!("{tree:?}");
        assert!(
            text.contains("C3(C3 {") && text.contains("C149(D149 {"),
            "reductions that share code keep their variants"
        );
        assert_eq!(exercise(tree), 32);
    });
}
