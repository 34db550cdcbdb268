use glam::Vec3;
use rayon::prelude::*;

/// An image of 8-bit RGBA pixels with straight alpha, top row first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// Makes a picture by calling `pixel` with each column and row.
    pub fn from_fn(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Self {
        let pixel = &pixel;
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| pixel(x, y))).collect();
        Self { width, height, pixels }
    }

    /// [`Self::from_fn`] on all threads.
    #[doc(hidden)]
    pub fn par_from_fn(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4] + Sync) -> Self {
        let mut picture = Self::filled(width, height, [0; 4]);
        picture.pixels.par_chunks_mut(width.max(1) as usize).enumerate().for_each(|(y, row)| {
            (0..).zip(row).for_each(|(x, own)| *own = pixel(x, y as u32));
        });
        picture
    }

    /// Makes a picture of one colour.
    pub fn filled(width: u32, height: u32, colour: [u8; 4]) -> Self {
        Self { width, height, pixels: vec![colour; width as usize * height as usize] }
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The pixel in column `x` of row `y`.
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        self.pixels[y as usize * self.width as usize + x as usize]
    }

    /// All pixels, row after row.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// All pixels, mutably.
    pub fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        &mut self.pixels
    }

    /// All pixels as bytes.
    pub fn bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// The mean colour of the mostly opaque pixels.
    #[doc(hidden)]
    pub fn mean_colour(&self) -> [u8; 3] {
        const HALF_OPAQUE: u8 = 128;
        let mut sum = [0_u64; 3];
        let mut count = 0;
        for pixel in self.pixels.iter().filter(|pixel| pixel[3] >= HALF_OPAQUE) {
            (0..3).for_each(|channel| sum[channel] += u64::from(pixel[channel]));
            count += 1;
        }
        sum.map(|total| (total / count.max(1)) as u8)
    }

    /// Alpha bleeding: gives transparent pixels the mean colour, so that texture filtering draws no dark
    /// fringe round a cut-out.
    #[doc(hidden)]
    pub fn bleed(&mut self) {
        let [r, g, b] = self.mean_colour();
        self.pixels.iter_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = [r, g, b, 0]);
    }
}

/// Decodes an sRGB colour to linear light, by the standard sRGB transfer function.
#[doc(hidden)]
pub fn linear_from_srgb(colour: [u8; 3]) -> Vec3 {
    unit_colour(colour).map(|c| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) })
}

/// The colour at `t` in 0–1 along a colour ramp of evenly spaced `stops`.
#[doc(hidden)]
pub fn ramp_colour(stops: &[[u8; 3]], t: f32) -> [u8; 3] {
    let Some(last) = stops.len().checked_sub(1) else { return [0; 3] };
    let position = t.clamp(0.0, 1.0) * last as f32;
    let below = position as usize;
    let colour = unit_colour(stops[below]).lerp(unit_colour(stops[(below + 1).min(last)]), position.fract());
    let [r, g, b, _] = quantise(colour, 1.0);
    [r, g, b]
}

/// Scales 8-bit channels to 0–1, without decoding sRGB.
pub(crate) fn unit_colour(colour: [u8; 3]) -> Vec3 {
    Vec3::from(colour.map(f32::from)) / 255.0
}

/// Rounds channels in 0–1 to 8-bit RGBA.
pub(crate) fn quantise(colour: Vec3, alpha: f32) -> [u8; 4] {
    colour.extend(alpha).to_array().map(|channel| (channel * 255.0 + 0.5) as u8)
}
