//! Sixteen numbers at a time, on the widest vector instructions that the processor has. Every set of instructions gives
//! the same bits, and so does [`plain`], which uses none.

pub(crate) use fearless_simd::prelude::*;
use fearless_simd::{Fallback, u8x64, u32x8, u64x8};
pub(crate) use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};

pub(crate) const LANES: usize = 16;

/// Evaluates `$kernel` with `$simd` as the best instructions. Only what is inlined into it is compiled for them. SSE4.2 is
/// left out, since each set is another copy to compile.
#[cfg(target_arch = "x86_64")]
macro_rules! with_simd {
    ($simd:ident => $kernel:expr) => {{
        let level = fearless_simd::Level::new();
        if let Some($simd) = level.as_avx512() {
            $simd.vectorize(
                #[inline(always)]
                || $kernel,
            )
        } else if let Some($simd) = level.as_avx2() {
            $simd.vectorize(
                #[inline(always)]
                || $kernel,
            )
        } else if let Some($simd) = level.as_sse2() {
            $kernel
        } else {
            unreachable!("every x86-64 processor has SSE2")
        }
    }};
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! with_simd {
    ($simd:ident => $kernel:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $kernel)
    };
}
pub(crate) use with_simd;

pub(crate) fn plain() -> Fallback {
    Fallback::new()
}

/// Each of the eight words of sixteen records, as a vector.
#[inline(always)]
pub(crate) fn transpose<S: Simd>(simd: S, records: [&[u32; 8]; LANES]) -> [u32x16<S>; 8] {
    let mut rows = [u32x16::splat(simd, 0); 8];
    for (row, pair) in rows.iter_mut().zip(records.as_chunks::<2>().0) {
        *row = simd.combine_u32x8(u32x8::load_array_ref(simd, pair[0]), u32x8::load_array_ref(simd, pair[1]));
    }
    deinterleave(deinterleave(deinterleave(rows)))
}

/// The even words of all the rows, and then the odd ones.
#[inline(always)]
fn deinterleave<S: Simd>([a, b, c, d, e, f, g, h]: [u32x16<S>; 8]) -> [u32x16<S>; 8] {
    let [ab, cd, ef, gh] = [a.deinterleave(b), c.deinterleave(d), e.deinterleave(f), g.deinterleave(h)];
    [ab.0, cd.0, ef.0, gh.0, ab.1, cd.1, ef.1, gh.1]
}

/// The first sixteen of `records`, which must not be empty, transposed. The last is repeated if there are fewer.
#[inline(always)]
pub(crate) fn transpose_first<S: Simd, T: bytemuck::NoUninit>(simd: S, records: &[T]) -> [u32x16<S>; 8] {
    const { assert!(size_of::<T>() == 32 && cfg!(target_endian = "little")) };
    let records: &[[u32; 8]] = bytemuck::cast_slice(records);
    match records.first_chunk::<LANES>() {
        Some(full) => transpose(simd, full.each_ref()),
        None => {
            let mut padded = [records[records.len() - 1]; LANES];
            padded[..records.len()].copy_from_slice(records);
            transpose(simd, padded.each_ref())
        }
    }
}

/// Up to sixteen numbers, with 0 in the spare lanes.
#[inline(always)]
pub(crate) fn padded<S: Simd>(simd: S, numbers: &[f32]) -> f32x16<S> {
    let mut lanes = [0.0; LANES];
    match numbers.first_chunk() {
        Some(full) => lanes = *full,
        None => lanes[..numbers.len()].copy_from_slice(numbers),
    }
    f32x16::load_array(simd, lanes)
}

/// The `width` bits of each word from bit `first` on, as numbers.
#[inline(always)]
pub(crate) fn field<S: Simd>(words: u32x16<S>, first: u32, width: u32) -> f32x16<S> {
    ((words >> first) & ((1 << width) - 1)).cast_signed().to_float()
}

/// Rounds toward zero. The numbers must be within the range of the result.
#[inline(always)]
pub(crate) fn truncate<S: Simd>(numbers: f32x16<S>) -> i32x16<S> {
    numbers.to_int()
}

/// Zero in the lanes that are not in `mask`.
#[inline(always)]
pub(crate) fn only<S: Simd>(mask: mask32x16<S>, numbers: f32x16<S>) -> f32x16<S> {
    mask.select(numbers, f32x16::splat(numbers.simd, 0.0))
}

#[inline(always)]
pub(crate) fn clamp<S: Simd>(numbers: f32x16<S>, [low, high]: [f32; 2]) -> f32x16<S> {
    numbers.max(low).min(high)
}

/// A bit for each of the first `count` lanes that is in `mask`.
#[inline(always)]
pub(crate) fn first_bits<S: Simd>(mask: mask32x16<S>, count: usize) -> u64 {
    mask.to_bitmask() & ((1 << count) - 1)
}

/// The lanes whose bits are set, from the first.
#[inline(always)]
pub(crate) fn lanes_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % LANES);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// One number for each of sixteen indices.
#[inline(always)]
pub(crate) fn gather<S: Simd>(indices: u32x16<S>, value: impl Fn(usize) -> f32) -> f32x16<S> {
    let mut values = [0.0; LANES];
    for (slot, index) in values.iter_mut().zip(indices.to_array()) {
        *slot = value(index as usize);
    }
    f32x16::load_array(indices.simd, values)
}

/// A number for each species.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Table([f32; 2 * LANES]);

impl Table {
    pub(crate) fn of<T>(items: &[T], value: impl Fn(&T) -> f32) -> Self {
        Self(std::array::from_fn(|index| items.get(index).map_or(0.0, &value)))
    }

    /// The entry for each of `indices`.
    #[inline(always)]
    pub(crate) fn at<S: Simd>(&self, indices: u32x16<S>) -> f32x16<S> {
        let simd = indices.simd;
        if <S::f32s as SimdBase<S>>::LEN < LANES {
            return gather(indices, |index| self.0[index % self.0.len()]);
        }
        // Two registers hold it all, and one shuffle of their bytes looks it up.
        let bytes: u8x64<S> = (indices * 0x0404_0404 + 0x0302_0100).bitcast();
        let (low, high) = self.0.split_at(LANES);
        f32x16::from_slice(simd, low).concat_swizzle_dyn(f32x16::from_slice(simd, high), bytes)
    }
}

/// Sixteen numbers of 64 bits, as their low halves and their high ones.
pub(crate) type Halves<S> = [u32x16<S>; 2];

#[inline(always)]
pub(crate) fn join<S: Simd>([low, high]: Halves<S>) -> [u64x8<S>; 2] {
    let (first, second) = low.interleave(high);
    [first.bitcast(), second.bitcast()]
}

#[inline(always)]
pub(crate) fn halve<S: Simd>([first, second]: [u64x8<S>; 2]) -> Halves<S> {
    let first: u32x16<S> = first.bitcast();
    let second: u32x16<S> = second.bitcast();
    first.deinterleave(second).into()
}

/// Runs a check with the plain instructions and with each set that the processor has.
#[cfg(test)]
macro_rules! with_every_simd {
    ($simd:ident => $check:expr) => {{
        let $simd = $crate::simd::plain();
        $check;
        #[cfg(target_arch = "x86_64")]
        if let Some($simd) = fearless_simd::Level::new().as_avx2() {
            $check;
        }
        #[cfg(target_arch = "x86_64")]
        if let Some($simd) = fearless_simd::Level::new().as_sse2() {
            $check;
        }
        $crate::simd::with_simd!($simd => $check);
    }};
}
#[cfg(test)]
pub(crate) use with_every_simd;

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    #[test]
    fn records_are_transposed_and_the_last_fills_the_spare_lanes() {
        let records: Vec<[u32; 8]> =
            (0..20).map(|record| from_fn(|word| 100 * record + word as u32)).collect();
        for count in [1, 11, 16, 20] {
            let expected: [[u32; LANES]; 8] =
                from_fn(|word| from_fn(|lane| records[lane.min(count - 1)][word]));
            with_every_simd!(simd => assert_eq!(transpose_first(simd, &records[..count]).map(|row| row.to_array()), expected));
        }
    }

    #[test]
    fn a_table_gives_each_of_its_32_entries() {
        let table = Table::of(&Vec::from_iter(0..32_u8), |&index| 0.1 * f32::from(index));
        for first in 0..2 {
            let indices: [u32; LANES] = from_fn(|lane| 31 - first - 2 * lane as u32);
            let expected = indices.map(|index| 0.1 * index as f32);
            with_every_simd!(simd => assert_eq!(table.at(u32x16::load_array(simd, indices)).to_array(), expected));
        }
    }
}
