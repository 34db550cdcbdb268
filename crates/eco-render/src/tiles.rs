//! Finished pictures: all the passes of each tile are drawn, and read back while the next tile is drawn.

use eco_core::Picture;

use crate::frame::Tile;
use crate::passes::{Interruption, Passes, Step, unless_cancelled};
use crate::post::REACH_PIXELS;
use crate::readback::PictureReadback;
use crate::recorder::{DrawStats, Recorder};
use crate::{Error, Renderer, Scene, View};

/// The most samples along a side of one tile, which every adapter allows, and in all, which keeps a submission short.
const TILE_SIDE: u32 = 4096;
const TILE_SAMPLES: u32 = 2048 * 2048;

/// A finished picture, and the work that it took. Shadow maps that were cached are not counted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The picture, in sRGB.
    pub picture: Picture,
    /// The triangles sent to the GPU.
    pub triangles: u64,
    /// The draw calls that sent them.
    pub draw_calls: u32,
}

/// A tile, and the part of the picture that is taken from it.
#[derive(Clone, Copy)]
struct Piece {
    drawn: Tile,
    kept: Tile,
}

/// Tiles are all of one size, and few. Those of several passes overlap, since their pixels depend on their neighbours.
fn pieces_of(view: &View) -> Vec<Piece> {
    let [width, height] = view.size;
    let samples = view.samples_per_side();
    let margin = if view.pass_count() > 1 { REACH_PIXELS } else { 0 };
    // The pixels that are kept along a side, and those that are drawn.
    let divide = |side: u32, most_samples: u32| {
        let most = most_samples / samples;
        let kept = side.div_ceil(side.div_ceil(most - 2 * margin));
        if side <= most { [side; 2] } else { [kept, kept + 2 * margin] }
    };
    let across = divide(width, TILE_SIDE);
    let down = divide(height, (TILE_SAMPLES / (across[1] * samples)).min(TILE_SIDE));
    let piece = move |corner: [u32; 2]| Piece {
        drawn: Tile { corner: corner.map(|first| first.saturating_sub(margin)), size: [across[1], down[1]] },
        kept: Tile { corner, size: [across[0], down[0]] },
    };
    let row = |top| (0..width).step_by(across[0] as usize).map(move |left| piece([left, top]));
    (0..height).step_by(down[0] as usize).flat_map(row).collect()
}

fn paste(
    picture: &mut Picture,
    (Piece { drawn, kept }, readback): (Piece, PictureReadback),
) -> Result<(), Error> {
    let part = readback.wait()?;
    if [picture.width(), picture.height()] == kept.size {
        *picture = part;
        return Ok(());
    }
    let [left, top] = kept.corner.map(|pixels| pixels as usize);
    let [skipped_columns, skipped_rows] =
        [0, 1].map(|axis| (kept.corner[axis] - drawn.corner[axis]) as usize);
    let width = picture.width() as usize;
    let length = (kept.size[0] as usize).min(width - left);
    let rows = picture.pixels_mut().chunks_mut(width).skip(top).take(kept.size[1] as usize);
    for (row, tile_row) in rows.zip(part.pixels().chunks(drawn.size[0] as usize).skip(skipped_rows)) {
        row[left..][..length].copy_from_slice(&tile_row[skipped_columns..][..length]);
    }
    Ok(())
}

impl Renderer {
    /// Draws a picture and waits for it. A large one is drawn in tiles.
    pub fn render(&mut self, scene: Scene<'_>, view: &View) -> Result<Frame, Error> {
        self.render_with_progress(scene, view, |_| true)?
            .ok_or_else(|| Error::Device("the picture was not finished".to_owned()))
    }

    /// Like [`Renderer::render`], but calls `should_continue` with the fraction done before each pass of each tile.
    /// Returns `None` if that cancels it.
    #[doc(hidden)]
    pub fn render_with_progress(
        &mut self,
        scene: Scene<'_>,
        view: &View,
        should_continue: impl Fn(f32) -> bool,
    ) -> Result<Option<Frame>, Error> {
        view.check()?;
        unless_cancelled(self.render_tiles(scene, view, should_continue))
    }

    fn render_tiles(
        &mut self,
        scene: Scene<'_>,
        view: &View,
        should_continue: impl Fn(f32) -> bool,
    ) -> Result<Frame, Interruption> {
        let gpu = &self.context.gpu;
        let passes = Passes::new(&self.context, scene, view, &|| true);
        let pieces = pieces_of(view);
        let steps = pieces.len() as f32 * view.pass_count() as f32;
        let mut done = 0.0;
        let mut stats = DrawStats::default();
        let mut picture = Picture::filled(view.size[0], view.size[1], [0; 4]);
        let mut on_its_way = None;
        for piece in pieces {
            for pass in 0..view.pass_count() {
                if !should_continue(done / steps) {
                    return Err(Interruption::Cancelled);
                }
                let texture = passes.draw(
                    &mut Recorder::new(&self.context, &mut stats),
                    &mut self.targets,
                    piece.drawn,
                    Step::Still(pass),
                )?;
                done += 1.0;
                on_its_way.take().map(|earlier| paste(&mut picture, earlier)).transpose()?;
                let finished = texture.filter(|_| pass + 1 == view.pass_count());
                on_its_way = finished.map(|texture| (piece, PictureReadback::start(gpu, texture.texture())));
            }
        }
        on_its_way.map(|last| paste(&mut picture, last)).transpose()?;
        Ok(Frame { picture, draw_calls: stats.draw_calls, triangles: stats.wait_for_triangles(gpu)? })
    }
}
