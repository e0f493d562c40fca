//! Passing over long runs of bytes: the insides of strings, white space, comments and digits.
//!
//! Callers give constant ranges, so that each call compiles to its own few instructions. A run is read a block
//! at a time: with SSE2 or NEON where the target has them, and otherwise in machine words.
//! `--cfg luif_portable` chooses words on any target, so that they can be measured.

#![allow(unexpected_cfgs, reason = "`luif_portable` is no feature, since no dependent should be able to set it")]

#[cfg(not(luif_portable))]
use vectors::Best;
#[cfg(luif_portable)]
use words::Words as Best;

/// The end of the run, from `position`, of bytes that are in one of the inclusive `ranges`.
#[inline(always)]
pub fn run_of<const N: usize>(bytes: &[u8], position: usize, ranges: [(u8, u8); N]) -> usize {
    run(Best, bytes, position, ranges, true)
}

/// The end of the run, from `position`, of bytes that are in none of the inclusive `ranges`.
#[inline(always)]
pub fn run_until<const N: usize>(bytes: &[u8], position: usize, ranges: [(u8, u8); N]) -> usize {
    run(Best, bytes, position, ranges, false)
}

/// A way to test `WIDTH` bytes at once.
trait Stride<const WIDTH: usize> {
    /// The index of the byte of `block` that ends a run `inside` the ranges, or outside them.
    fn end<const N: usize>(&self, block: &[u8; WIDTH], ranges: [(u8, u8); N], inside: bool) -> Option<usize>;
}

#[inline(always)]
fn run<const WIDTH: usize, const N: usize>(
    stride: impl Stride<WIDTH>,
    bytes: &[u8],
    mut position: usize,
    ranges: [(u8, u8); N],
    inside: bool,
) -> usize {
    let belongs = |byte: &u8| ranges.iter().any(|&(first, last)| byte.wrapping_sub(first) <= last - first) == inside;
    // Many runs are empty, and a predicted branch finds that out sooner than a block can.
    if !bytes.get(position).is_some_and(belongs) {
        return position;
    }
    while let Some(block) = bytes.get(position..).and_then(<[u8]>::first_chunk) {
        if let Some(end) = stride.end(block, ranges, inside) {
            return position + end;
        }
        position += WIDTH;
    }
    while bytes.get(position).is_some_and(belongs) {
        position += 1;
    }
    position
}

#[cfg(all(not(luif_portable), target_arch = "x86_64", target_feature = "sse2"))]
mod vectors {
    use core::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128, _mm_set_epi64x, _mm_set1_epi8,
        _mm_setzero_si128, _mm_sub_epi8,
    };

    pub(super) struct Best;

    impl super::Stride<16> for Best {
        #[inline(always)]
        fn end<const N: usize>(&self, block: &[u8; 16], ranges: [(u8, u8); N], inside: bool) -> Option<usize> {
            // SAFETY: the function's one requirement is SSE2, which the module's `cfg` says this build has.
            #[expect(unsafe_code, reason = "the gain is in docs/performance.md")]
            let members = unsafe { members(block, ranges) };
            let ends = if inside { !members } else { members };
            if ends == 0 { None } else { Some(ends.trailing_zeros() as usize) }
        }
    }

    /// A bit for each byte of `block` that is in one of `ranges`.
    #[target_feature(enable = "sse2")]
    #[inline]
    fn members<const N: usize>(block: &[u8; 16], ranges: [(u8, u8); N]) -> u16 {
        let whole = u128::from_le_bytes(*block);
        let bytes = _mm_set_epi64x((whole >> 64) as i64, whole as i64);
        let mut members = _mm_setzero_si128();
        for (first, last) in ranges {
            let offsets = _mm_sub_epi8(bytes, _mm_set1_epi8(first as i8));
            let clamped = _mm_min_epu8(offsets, _mm_set1_epi8((last - first) as i8));
            members = _mm_or_si128(members, _mm_cmpeq_epi8(clamped, offsets));
        }
        _mm_movemask_epi8(members) as u16
    }
}

// The casts between lanes of different widths assume that the first byte is the lowest.
#[cfg(all(not(luif_portable), target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod vectors {
    use core::arch::aarch64::{
        vcleq_u8, vcombine_u8, vcreate_u8, vdupq_n_u8, vget_lane_u64, vorrq_u8, vreinterpret_u64_u8,
        vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
    };

    pub(super) struct Best;

    impl super::Stride<16> for Best {
        #[inline(always)]
        fn end<const N: usize>(&self, block: &[u8; 16], ranges: [(u8, u8); N], inside: bool) -> Option<usize> {
            // SAFETY: the function's one requirement is NEON, which the module's `cfg` says this build has.
            #[expect(unsafe_code, reason = "it is the counterpart of SSE2; see docs/platforms.md")]
            let members = unsafe { members(block, ranges) };
            let ends = if inside { !members } else { members };
            if ends == 0 { None } else { Some(ends.trailing_zeros() as usize / 4) }
        }
    }

    /// Four bits for each byte of `block` that is in one of `ranges`.
    #[target_feature(enable = "neon")]
    #[inline]
    fn members<const N: usize>(block: &[u8; 16], ranges: [(u8, u8); N]) -> u64 {
        let whole = u128::from_le_bytes(*block);
        let bytes = vcombine_u8(vcreate_u8(whole as u64), vcreate_u8((whole >> 64) as u64));
        let mut members = vdupq_n_u8(0);
        for (first, last) in ranges {
            members = vorrq_u8(members, vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(first)), vdupq_n_u8(last - first)));
        }
        // NEON cannot gather a bit from each byte, but it can keep the middle of each pair of bytes:
        //
        //     bbbbbbbb aaaaaaaa  ->  bbbbaaaa
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(members))))
    }
}

#[cfg(not(any(
    luif_portable,
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
mod vectors {
    pub(super) use super::words::Words as Best;
}

/// Each byte of a word is a lane, whose top bit holds the answer for it. With that bit cleared, adding `128 - bound`
/// sets it again if the other seven are at least `bound`, and never carries into the next lane:
///
/// ```text
/// bytes           '/'        '0'        '9'
/// seven bits      0_0101111  0_0110000  0_0111001
/// + 128 - '0'     0_1111111  1_0000000  1_0001001
/// ```
#[allow(dead_code, reason = "a target with vectors has it for the tests")]
mod words {
    const WIDTH: usize = size_of::<usize>();
    const ONES: usize = usize::MAX / 0xff;
    const TOPS: usize = ONES * 0x80;

    pub(super) struct Words;

    impl super::Stride<WIDTH> for Words {
        #[inline(always)]
        fn end<const N: usize>(&self, block: &[u8; WIDTH], ranges: [(u8, u8); N], inside: bool) -> Option<usize> {
            // The first byte is the lowest lane, whichever way the target orders bytes.
            let word = usize::from_le_bytes(*block);
            let sevens = word & !TOPS;
            // Seven bits cannot tell the two halves of the bytes apart, so each has its own answer.
            let (mut if_ascii, mut if_high) = (0, 0);
            for (first, last) in ranges {
                if first < 0x80 {
                    if_ascii |= between(sevens, first, last.min(0x7f));
                }
                if last >= 0x80 {
                    if_high |= between(sevens, first.saturating_sub(0x80), last - 0x80);
                }
            }
            let members = if_ascii & !word | if_high & word;
            let ends = TOPS & if inside { !members } else { members };
            if ends == 0 { None } else { Some(ends.trailing_zeros() as usize / 8) }
        }
    }

    /// Sets the top bit of each lane that is from `first` to `last`. The other bits mean nothing.
    #[inline(always)]
    fn between(sevens: usize, first: u8, last: u8) -> usize {
        debug_assert!(sevens & TOPS == 0 && first <= last && last < 0x80);
        let from_first = if first == 0 { usize::MAX } else { sevens + ONES * usize::from(0x80 - first) };
        let past_last = if last == 0x7f { 0 } else { sevens + ONES * usize::from(0x7f - last) };
        from_first ^ past_last
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn is_member(byte: u8, ranges: &[(u8, u8)]) -> bool {
        ranges.iter().any(|&(first, last)| (first..=last).contains(&byte))
    }

    /// Holds words, and the target's best, to a plain loop. Returns the end of the run.
    fn check<const N: usize>(bytes: &[u8], start: usize, ranges: [(u8, u8); N], inside: bool) -> usize {
        let length = bytes.iter().skip(start).take_while(|&&byte| is_member(byte, &ranges) == inside).count();
        let best = if inside { run_of(bytes, start, ranges) } else { run_until(bytes, start, ranges) };
        let ends = [best, run(words::Words, bytes, start, ranges, inside)];
        assert_eq!(ends, [start + length; 2], "{bytes:?} from {start}, in {ranges:?}: {inside}");
        best
    }

    #[test]
    fn every_range_is_right_about_every_byte() {
        // The padding keeps the last values away from the loop that reads single bytes.
        let bytes: Vec<u8> = (0..=255).chain(0..16).collect();
        for first in 0..=255 {
            for last in first..=255 {
                let mut position = 0;
                for inside in [false, true, false] {
                    position = check(&bytes, position, [(first, last)], inside);
                }
            }
        }
    }

    #[test]
    fn a_run_ends_at_any_place_in_a_block_or_after_the_last() {
        for length in 0..50 {
            for end in 0..=length {
                // With no room to spare, a sanitizer sees any read past the end.
                let bytes: Vec<u8> = (0..length).map(|index| if index == end { b'"' } else { 0xff }).collect();
                for start in 0..length + 2 {
                    check(&bytes, start, [(b'"', b'"')], false);
                    check(&bytes, start, [(b'#', 0xff)], true);
                }
            }
        }
    }

    #[test]
    fn several_ranges_are_right_whatever_the_neighbouring_bytes() {
        fn rounds<const N: usize>(random: &mut impl FnMut() -> u8) {
            for round in 0..500 {
                let ranges: [(u8, u8); N] = core::array::from_fn(|_| {
                    let first = random();
                    (first, first.saturating_add(random() >> (random() % 8)))
                });
                let inside = round % 2 == 0;
                // Nearly every byte belongs, so that runs are long.
                let candidates: Vec<u8> = (0..400).map(|_| random()).collect();
                let bytes: Vec<u8> =
                    candidates.into_iter().filter(|&byte| is_member(byte, &ranges) == inside || random() < 8).collect();
                let mut position = 0;
                while position < bytes.len() {
                    position = check(&bytes, position, ranges, inside) + 1;
                }
            }
        }
        let mut state = 1_u32;
        let mut random = || {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            state.to_be_bytes()[0]
        };
        rounds::<0>(&mut random);
        rounds::<2>(&mut random);
        rounds::<3>(&mut random);
        rounds::<8>(&mut random);
    }
}
