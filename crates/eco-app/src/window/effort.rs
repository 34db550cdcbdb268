//! Chooses the resolution of a moving viewport from its frame times, with hysteresis.

/// The samples along a side of a frame, for each pixel of the viewport. Below 1 the frame is a draft.
const SCALES: [f32; 6] = [0.5, 0.625, 0.75, 0.875, 1.0, 2.0];

/// The effort falls after frames that took more than the first multiple of the target, and rises after frames from which
/// the next step is predicted to take less than the second. Between the two it stays.
const TOO_SLOW: f32 = 1.35;
const FAST_ENOUGH: f32 = 0.9;

/// The frames in a row that it takes to fall, and at first to rise. One slow frame may only have compiled a shader.
const FRAMES_TO_FALL: u32 = 2;
const FRAMES_TO_RISE: u32 = 3;

/// A step that proves too slow within this many frames takes this many times as long to be tried again.
const TRIAL_FRAMES: u32 = 10;
const BACK_OFF: u32 = 8;
const MAX_FRAMES_TO_RISE: u32 = 2000;

pub struct Effort {
    /// A position in [`SCALES`].
    step: usize,
    frames_at_step: u32,
    slow_frames: u32,
    fast_frames: u32,
    /// For each step, the fast frames that it takes to rise to it.
    frames_to_rise: [u32; SCALES.len()],
}

impl Default for Effort {
    fn default() -> Self {
        Self::at(0, [FRAMES_TO_RISE; SCALES.len()])
    }
}

impl Effort {
    fn at(step: usize, frames_to_rise: [u32; SCALES.len()]) -> Self {
        Self { step, frames_at_step: 0, slow_frames: 0, fast_frames: 0, frames_to_rise }
    }

    pub fn scale(&self) -> f32 {
        SCALES[self.step]
    }

    /// Takes the time of a frame at the present scale, over the target.
    pub fn record(&mut self, relative_time: f32) {
        let scale = self.scale();
        let predicted = |step: usize| relative_time * (SCALES[step] / scale).powi(2);
        let next = self.step + 1;
        let count = |frames: u32, holds: bool| if holds { frames + 1 } else { 0 };
        self.frames_at_step = self.frames_at_step.saturating_add(1);
        self.slow_frames = count(self.slow_frames, self.step > 0 && relative_time > TOO_SLOW);
        self.fast_frames = count(self.fast_frames, next < SCALES.len() && predicted(next) < FAST_ENOUGH);

        if self.slow_frames >= FRAMES_TO_FALL {
            let wait = &mut self.frames_to_rise[self.step];
            let has_failed = self.frames_at_step <= TRIAL_FRAMES;
            *wait = if has_failed { (*wait * BACK_OFF).min(MAX_FRAMES_TO_RISE) } else { FRAMES_TO_RISE };
            let step = (0..self.step).rev().find(|&step| predicted(step) <= 1.0).unwrap_or(0);
            *self = Self::at(step, self.frames_to_rise);
        } else if self.frames_to_rise.get(next).is_some_and(|&frames| self.fast_frames >= frames) {
            *self = Self::at(next, self.frames_to_rise);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TARGET_MS: f32 = 20.0;

    /// The scale of each of 1,000 frames, whose times vary by a tenth about `milliseconds` of their number and scale.
    fn scales(milliseconds: impl Fn(usize, f32) -> f32) -> Vec<f32> {
        let mut effort = Effort::default();
        let frame = |number: usize| {
            let scale = effort.scale();
            let jitter = 1.0 + 0.1 * (2.4 * number as f32).sin();
            effort.record(jitter * milliseconds(number, scale) / TARGET_MS);
            scale
        };
        (0..1000).map(frame).collect()
    }

    fn changes(scales: &[f32]) -> usize {
        scales.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    #[test]
    fn ten_milliseconds_plain_and_thirty_supersampled_stay_plain() {
        let scales = scales(|_, scale| 10.0 / 3.0 + 20.0 / 3.0 * scale * scale);
        assert!(scales[20..].iter().all(|&scale| scale == 1.0));
    }

    #[test]
    fn in_any_steady_scene_it_rises_to_near_the_target_and_never_falls() {
        for plain_ms in (1..=150).map(|ms| ms as f32) {
            for fixed_share in [0.0, 0.3, 0.9] {
                let milliseconds =
                    |scale: f32| plain_ms * (fixed_share + (1.0 - fixed_share) * scale * scale);
                let scales = scales(|_, scale| milliseconds(scale));
                assert!(scales.is_sorted(), "{plain_ms} ms, {fixed_share}");
                assert!(scales[999] == SCALES[0] || milliseconds(scales[999]) < TARGET_MS);
                assert!(scales[999] == 2.0 || milliseconds(scales[999]) > 0.2 * TARGET_MS);
            }
        }
    }

    #[test]
    fn a_step_that_costs_far_more_than_its_pixels_is_seldom_tried() {
        let scales = scales(|_, scale| if scale < 1.0 { 5.0 } else { 60.0 });
        assert!(scales.iter().filter(|&&scale| scale >= 1.0).count() <= 3 * FRAMES_TO_FALL as usize);
    }

    #[test]
    fn it_ignores_one_slow_frame_and_follows_a_lasting_change() {
        let scales = scales(|number, scale| {
            scale * scale * if number == 100 || (200..300).contains(&number) { 70.0 } else { 2.0 }
        });
        assert_eq!(changes(&scales[50..200]), 0);
        assert_eq!([scales[199], scales[202], scales[330]], [2.0, 0.5, 2.0]);
    }
}
