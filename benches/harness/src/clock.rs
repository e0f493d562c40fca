//! The clock that parsers are timed by.

use std::time::Duration;

/// How long the processor spent on `work`, in the kernel too. On a busy machine, a wall clock would charge
/// a slow parser for more interruptions than a quick one.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub fn time(work: impl FnOnce()) -> Duration {
    use rustix::time::{ClockId, clock_gettime};

    let start = clock_gettime(ClockId::ProcessCPUTime);
    work();
    (clock_gettime(ClockId::ProcessCPUTime) - start).try_into().expect("the clock does not run backwards")
}

/// How long `work` took by the wall clock.
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub fn time(work: impl FnOnce()) -> Duration {
    let start = std::time::Instant::now();
    work();
    start.elapsed()
}
