//! Random streams that are derived, never shared, so that no result depends on the order of work.

use glam::{Vec2, Vec3};
use rand::RngExt;
use rand_pcg::Pcg32;

use crate::simd::*;

/// What a stream is for. The numbers are part of every seeded result: add to them, never renumber.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Branching = 1,
    Leaves = 2,
    Painting = 3,
    Landform = 4,
    Fecundity = 5,
    SeedRain = 6,
    Death = 7,
    Events = 8,
    Dispersal = 9,
    LifeSpan = 10,
    Sampling = 11,
    Weather = 12,
    Establishment = 13,
    Browsing = 14,
    Beetles = 15,
    Fitting = 16,
    Mutation = 17,
}

const MIX_OFFSET: u64 = 0x632b_e59b_d9b4_e019;

/// The part of [`mix`] that depends on its first number.
fn mix_first(a: u64) -> u64 {
    a.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23)
}

const MIX_FACTORS: [u64; 2] = [0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb];

/// Scrambles two numbers into one, by the SplitMix64 finaliser.
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let mut x = mix_first(a) ^ b.wrapping_add(MIX_OFFSET);
    x = (x ^ (x >> 30)).wrapping_mul(MIX_FACTORS[0]);
    x = (x ^ (x >> 27)).wrapping_mul(MIX_FACTORS[1]);
    x ^ (x >> 31)
}

/// A number in 0–1 that depends only on its two arguments.
pub(crate) fn hash_unit(a: u64, b: u64) -> f32 {
    (mix(a, b) >> 40) as f32 / (1 << 24) as f32
}

/// The counter-based random stream of one seed, purpose and year. Each subject, a plant or a branch, has its
/// own draws from it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RandomStream {
    key: u64,
    purpose: u64,
}

impl RandomStream {
    pub(crate) fn new(seed: u64, purpose: Purpose, year: u32) -> Self {
        Self { key: mix(seed, (purpose as u64) << 32 | u64::from(year)), purpose: purpose as u64 }
    }

    pub(crate) fn key(self, subject: u64) -> u64 {
        mix(self.key, subject)
    }

    /// A subject's one draw, from 0 up to 1.
    pub(crate) fn unit(self, subject: u64) -> f32 {
        hash_unit(self.key, subject)
    }

    /// [`Self::key`] of sixteen subjects.
    #[inline(always)]
    pub(crate) fn keys<S: Simd>(self, subjects: Halves<S>) -> Halves<S> {
        let mut keys = join(subjects);
        for x in &mut keys {
            *x = (*x + MIX_OFFSET) ^ mix_first(self.key);
            *x = (*x ^ (*x >> 30)) * MIX_FACTORS[0];
            *x = (*x ^ (*x >> 27)) * MIX_FACTORS[1];
            *x = *x ^ (*x >> 31);
        }
        halve(keys)
    }

    /// [`Self::unit`] of sixteen subjects.
    #[inline(always)]
    pub(crate) fn units<S: Simd>(self, subjects: Halves<S>) -> f32x16<S> {
        field(self.keys(subjects)[1], 8, 24) * (1.0 / (1 << 24) as f32)
    }

    pub(crate) fn stream(self, subject: u64) -> SubjectRng {
        SubjectRng(Pcg32::new(self.key(subject), self.purpose))
    }
}

/// A sequential random number generator (PCG) for one subject.
pub(crate) struct SubjectRng(Pcg32);

impl SubjectRng {
    /// The stream of one `subject` (a plant, a branch) in one `year`.
    pub(crate) fn new(seed: u64, purpose: Purpose, subject: u64, year: u32) -> Self {
        RandomStream::new(seed, purpose, year).stream(subject)
    }

    /// Uniform from 0 up to, but not including, 1.
    pub(crate) fn unit(&mut self) -> f32 {
        self.0.random()
    }

    /// Uniform from −1 to 1.
    pub(crate) fn signed(&mut self) -> f32 {
        self.unit() * 2.0 - 1.0
    }

    /// Uniform in a cube of side 2 about the origin.
    pub(crate) fn offset(&mut self) -> Vec3 {
        Vec3::new(self.signed(), self.signed(), self.signed())
    }

    /// Two independent standard normal numbers (Marsaglia's polar method), the same on every platform.
    pub(crate) fn normal_pair(&mut self) -> Vec2 {
        loop {
            let point = Vec2::new(self.signed(), self.signed());
            let square = point.length_squared();
            if square > 0.0 && square < 1.0 {
                return point * (-2.0 * libm::logf(square) / square).sqrt();
            }
        }
    }

    /// Stochastic rounding: a whole number whose expected value is `mean`.
    pub(crate) fn round(&mut self, mean: f64) -> u64 {
        (mean + f64::from(self.unit())) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sixteen_subjects_draw_together_what_each_draws_alone() {
        let stream = RandomStream::new(7, Purpose::Death, 31);
        let subjects: [u64; LANES] = std::array::from_fn(|lane| u64::MAX / 15 * lane as u64);
        with_every_simd!(simd => {
            let halves = [0, 32].map(|shift| u32x16::load_array(simd, subjects.map(|id| (id >> shift) as u32)));
            assert_eq!(stream.units(halves).to_array(), subjects.map(|id| stream.unit(id)));
            assert_eq!(stream.keys(halves)[0].to_array(), subjects.map(|id| stream.key(id) as u32));
        });
    }
}
