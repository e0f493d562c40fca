//! Keeps page faults out of the timings.
//!
//! glibc hands freed memory back to the system by thresholds that move with the largest block
//! freed so far. Left alone, a parser's time would depend on which parsers ran before it.

/// Makes the allocator keep all freed memory for reuse, for the rest of the process.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn keep_freed_memory() {
    const NEVER: libc::c_int = -1;
    for (parameter, value) in [(libc::M_TRIM_THRESHOLD, NEVER), (libc::M_MMAP_MAX, 0)] {
        // SAFETY: `mallopt` takes no pointers, and both values are documented for their
        // parameters. They only set the policy for later calls, so live blocks stay valid.
        let status = unsafe { libc::mallopt(parameter, value) };
        assert_eq!(status, 1, "glibc refused allocator parameter {parameter}");
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn keep_freed_memory() {}
