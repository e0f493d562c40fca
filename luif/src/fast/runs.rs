//! Passing over long runs of bytes: the insides of strings, white space, comments and digits.
//!
//! Callers give constant ranges, so that each call compiles to its own few instructions.

/// The end of the run, from `position`, of bytes that are in one of the inclusive `ranges`.
#[inline(always)]
pub fn run_of<const N: usize>(bytes: &[u8], position: usize, ranges: [(u8, u8); N]) -> usize {
    run::<N, true>(bytes, position, ranges)
}

/// The end of the run, from `position`, of bytes that are in none of the inclusive `ranges`.
#[inline(always)]
pub fn run_until<const N: usize>(bytes: &[u8], position: usize, ranges: [(u8, u8); N]) -> usize {
    run::<N, false>(bytes, position, ranges)
}

#[inline(always)]
fn run<const N: usize, const INSIDE: bool>(bytes: &[u8], mut position: usize, ranges: [(u8, u8); N]) -> usize {
    let belongs = |byte: &u8| ranges.iter().any(|&(first, last)| byte.wrapping_sub(first) <= last - first) == INSIDE;
    while bytes.get(position).is_some_and(belongs) {
        position += 1;
    }
    position
}
