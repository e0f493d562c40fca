//! Property tests on random grammars: the Earley engine is held to exhaustive search, and the hybrid to it.
//!
//! The cases are the same on every run. For a longer hunt, `LUIF_SCALE=50` runs fifty times as many,
//! and `LUIF_SEED=1000000` starts from another seed. A failure names its seed; started from that, it comes first.

mod cases;
mod exhaustive;
mod forests;
mod hybrid;
mod recovery;
mod second_edition;
