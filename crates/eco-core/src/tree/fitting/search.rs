//! An evolution strategy that adapts its covariance: CMA-ES (Hansen and Ostermeier 2001) with the rank-μ update alone, and
//! with its step size cooled on a schedule. It needs no gradient, and bears a noisy cost.

use crate::random::SubjectRng;

/// The share of the covariance that each generation replaces.
const LEARNING_RATE: f32 = 0.09;

pub(super) struct Search<const N: usize> {
    pub mean: [f32; N],
    covariance: [[f32; N]; N],
}

impl<const N: usize> Search<N> {
    pub(super) fn new(mean: [f32; N]) -> Self {
        Self {
            mean,
            covariance: std::array::from_fn(|row| std::array::from_fn(|column| f32::from(row == column))),
        }
    }

    /// The lower Cholesky factor of the covariance.
    fn factor(&self) -> [[f32; N]; N] {
        let mut factor = [[0.0; N]; N];
        for row in 0..N {
            for column in 0..=row {
                let known: f32 = (0..column).map(|k| factor[row][k] * factor[column][k]).sum();
                let rest = self.covariance[row][column] - known;
                factor[row][column] =
                    if row == column { rest.max(1e-6).sqrt() } else { rest / factor[column][column] };
            }
        }
        factor
    }

    /// Draws `count` candidates at the scale of `step`, has `costs` rate them, and moves toward the best third.
    pub(super) fn advance(
        &mut self,
        count: usize,
        step: f32,
        rng: &mut SubjectRng,
        costs: impl FnOnce(&[[f32; N]]) -> Vec<f32>,
    ) {
        let factor = self.factor();
        let mut draw = |_| {
            let normal: [f32; N] = std::array::from_fn(|_| rng.normal_pair().x);
            factor.map(|row| row.iter().zip(normal).map(|(a, b)| a * b).sum::<f32>())
        };
        let offsets: Vec<[f32; N]> = (0..count).map(&mut draw).collect();
        let candidates: Vec<[f32; N]> =
            offsets.iter().map(|offset| std::array::from_fn(|n| self.mean[n] + step * offset[n])).collect();
        let mut ranked: Vec<_> = costs(&candidates).into_iter().zip(offsets).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));

        let parents = count / 3;
        let weight = |rank: usize| (parents - rank) as f32 / (parents * (parents + 1) / 2) as f32;
        self.covariance.as_flattened_mut().iter_mut().for_each(|entry| *entry *= 1.0 - LEARNING_RATE);
        for (rank, (_, offset)) in ranked.iter().take(parents).enumerate() {
            for (row, &along) in offset.iter().enumerate() {
                self.mean[row] += step * weight(rank) * along;
                self.covariance[row]
                    .iter_mut()
                    .zip(offset)
                    .for_each(|(entry, across)| *entry += LEARNING_RATE * weight(rank) * along * across);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Purpose;

    #[test]
    fn it_finds_the_bottom_of_a_narrow_slanting_valley() {
        let cost =
            |&[x, y, z]: &[f32; 3]| 100.0 * (x + y - 1.0).powi(2) + (x - y - 3.0).powi(2) + (z + 0.5).powi(2);
        let mut search = Search::new([0.0; 3]);
        let mut rng = SubjectRng::new(1, Purpose::Fitting, 0, 0);
        for _ in 0..80 {
            search.advance(24, 0.5, &mut rng, |candidates| candidates.iter().map(cost).collect());
        }
        assert!(
            glam::Vec3::from(search.mean).abs_diff_eq(glam::Vec3::new(2.0, -1.0, -0.5), 0.02),
            "{:?}",
            search.mean
        );
    }
}
