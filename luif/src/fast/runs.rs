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
    // Many runs are empty, and a predicted branch finds that out sooner than a vector can.
    if !bytes.get(position).is_some_and(belongs) {
        return position;
    }
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    while let Some(block) = bytes.get(position..).and_then(<[u8]>::first_chunk) {
        // SAFETY: the function's one requirement is SSE2, which the `cfg` above says this build has.
        #[expect(unsafe_code, reason = "the gain is in docs/performance.md")]
        let inside = unsafe { members(block, ranges) };
        let ends = if INSIDE { !inside } else { inside };
        if ends != 0 {
            return position + ends.trailing_zeros() as usize;
        }
        position += block.len();
    }
    while bytes.get(position).is_some_and(belongs) {
        position += 1;
    }
    position
}

/// A bit for each byte of `block` that is in one of `ranges`.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[target_feature(enable = "sse2")]
#[inline]
fn members<const N: usize>(block: &[u8; 16], ranges: [(u8, u8); N]) -> u16 {
    use core::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128, _mm_set_epi64x, _mm_set1_epi8,
        _mm_setzero_si128, _mm_sub_epi8,
    };

    let whole = u128::from_le_bytes(*block);
    let bytes = _mm_set_epi64x((whole >> 64) as i64, whole as i64);
    let mut inside = _mm_setzero_si128();
    for (first, last) in ranges {
        let offsets = _mm_sub_epi8(bytes, _mm_set1_epi8(first as i8));
        inside =
            _mm_or_si128(inside, _mm_cmpeq_epi8(_mm_min_epu8(offsets, _mm_set1_epi8((last - first) as i8)), offsets));
    }
    _mm_movemask_epi8(inside) as u16
}
