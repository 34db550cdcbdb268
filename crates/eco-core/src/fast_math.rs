//! Polynomial `exp`, `ln` and `sin` for inner loops. They use only IEEE arithmetic, so every platform gives the same
//! bits. [`simd`] has the first two for sixteen numbers at once.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E, TAU};

const MANTISSA_BITS: u32 = 23;

/// Adding this rounds to a whole number, and leaves it in the low bits.
const ROUNDER: f32 = (3 << (MANTISSA_BITS - 1)) as f32;

const MAX_EXPONENT: f32 = 80.0;

/// The greater of two numbers, without the handling of NaN that makes `f32::max` several instructions.
#[inline(always)]
pub(crate) fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// The lesser, likewise.
#[inline(always)]
pub(crate) fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// eˣ to 6 digits. It levels off beyond ±80.
#[inline(always)]
pub(crate) fn exp(x: f32) -> f32 {
    let x = min(max(x, -MAX_EXPONENT), MAX_EXPONENT);
    let rounded = x * LOG2_E + ROUNDER;
    let r = x - (rounded - ROUNDER) * LN_2;
    let r2 = r * r;
    let series = (1.0 + r) + r2 * ((1.0 / 2.0 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0)));
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
}

/// The natural logarithm of a positive number, to 6 digits. That of zero is about −88.
#[inline(always)]
pub(crate) fn ln(x: f32) -> f32 {
    let exponent = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i32 >> MANTISSA_BITS;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << MANTISSA_BITS) as u32));
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let s2 = s * s;
    exponent as f32 * LN_2 + s * ((2.0 + s2 * (2.0 / 3.0)) + s2 * s2 * (2.0 / 5.0 + s2 * (2.0 / 7.0)))
}

/// `base` to a power, or 0 if `base` is not above 0.
#[inline(always)]
pub(crate) fn powf(base: f32, exponent: f32) -> f32 {
    if base > 0.0 { exp(exponent * ln(base)) } else { 0.0 }
}

/// The sine to 3 decimals, for noise: a parabola for each half turn, and a correction.
#[inline(always)]
pub(crate) fn rough_sin(x: f32) -> f32 {
    const CORRECTION: f32 = 0.224;
    let turns = x * TAU.recip();
    let turns = turns - ((turns + ROUNDER) - ROUNDER);
    let parabola = 16.0 * turns * (0.5 - min(turns.abs(), 0.5));
    parabola + CORRECTION * parabola * (parabola.abs() - 1.0)
}

/// Runs `kernel`, compiled for AVX2 where the processor has it. The arithmetic is the same either way. Only
/// what is inlined into the kernel gains.
#[inline(never)]
pub(crate) fn with_best_instructions<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi2,popcnt")]
        fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
        {
            // SAFETY: the processor has just been found to have the features that the function is compiled for.
            #[allow(unsafe_code)]
            return unsafe { with_avx2(kernel) };
        }
    }
    kernel()
}

pub(crate) mod simd {
    use super::{FRAC_1_SQRT_2, LN_2, LOG2_E, MANTISSA_BITS, MAX_EXPONENT, ROUNDER};
    use crate::simd::*;

    #[inline(always)]
    pub(crate) fn exp<S: Simd>(x: f32x16<S>) -> f32x16<S> {
        let x = clamp(x, [-MAX_EXPONENT, MAX_EXPONENT]);
        let rounded = x * LOG2_E + ROUNDER;
        let r = x - (rounded - ROUNDER) * LN_2;
        let r2 = r * r;
        let series = (1.0 + r) + r2 * ((1.0 / 2.0 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0)));
        f32x16::from_bits(series.to_bits() + (rounded.to_bits() << MANTISSA_BITS))
    }

    #[inline(always)]
    pub(crate) fn ln<S: Simd>(x: f32x16<S>) -> f32x16<S> {
        let exponent = (x.to_bits() - FRAC_1_SQRT_2.to_bits()).cast_signed() >> MANTISSA_BITS;
        let mantissa = f32x16::from_bits(x.to_bits() - (exponent.cast_unsigned() << MANTISSA_BITS));
        let s = (mantissa - 1.0) / (mantissa + 1.0);
        let s2 = s * s;
        exponent.to_float::<f32x16<S>>() * LN_2
            + s * ((2.0 + s2 * (2.0 / 3.0)) + s2 * s2 * (2.0 / 5.0 + s2 * (2.0 / 7.0)))
    }
}

#[cfg(test)]
mod tests {
    use crate::simd::*;

    #[test]
    fn they_agree_with_libm() {
        for step in -3000..3000 {
            let x = step as f32 / 100.0;
            let power = libm::expf(x);
            assert!((super::exp(x) / power - 1.0).abs() < 6e-6, "exp {x}");
            assert!((super::ln(power) - x).abs() < 4e-6, "ln {power}");
            assert!((super::rough_sin(x) - libm::sinf(x)).abs() < 1e-3, "sin {x}");
            with_every_simd!(simd => {
                assert_eq!(super::simd::exp(f32x16::splat(simd, x)).to_array(), [super::exp(x); LANES]);
                assert_eq!(super::simd::ln(f32x16::splat(simd, power)).to_array(), [super::ln(power); LANES]);
            });
        }
        assert_eq!(super::exp(0.0), 1.0);
        assert_eq!(super::ln(1.0), 0.0);
        assert_eq!(super::powf(-1.0, 0.5), 0.0);
    }
}
