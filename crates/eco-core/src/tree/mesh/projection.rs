//! Draws meshes from several sides into one picture, on the CPU, for quads that stand in for them.

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4};
use rayon::prelude::*;

use super::{Mesh, Vertex};
use crate::picture::quantise;
use crate::{Picture, linear_from_srgb};

/// The samples along each side of a texel.
const SUPERSAMPLING: u32 = 2;

/// The nearest surface at one sample of a view.
#[derive(Clone, Copy)]
struct Sample {
    nearness_m: f32,
    /// Linear, with alpha 0 where there is none.
    colour: Vec4,
    normal: Vec3,
}

/// An orthographic view of a bounding box.
pub(in crate::tree) struct Projection {
    right: Vec3,
    up: Vec3,
    /// Its upper left corner, and from there to the lower right one, along `right` and `up`.
    corner: Vec2,
    span: Vec2,
}

impl Projection {
    pub fn new([right, up]: [Vec3; 2], (low, high): (Vec3, Vec3)) -> Self {
        let [a, b] = [low, high].map(|corner| Vec2::new(corner.dot(right), corner.dot(up)));
        let size = (a - b).abs().max(Vec2::splat(1e-4));
        Self { right, up, corner: Vec2::new(a.x.min(b.x), a.y.max(b.y)), span: size * Vec2::new(1.0, -1.0) }
    }

    fn to_view(&self, vector: Vec3) -> Vec3 {
        Vec3::new(vector.dot(self.right), vector.dot(self.up), vector.dot(self.right.cross(self.up)))
    }

    /// Draws a mesh into `samples`, of which there are `size`.
    fn rasterise(&self, mesh: &Mesh, texture: &Picture, size: UVec2, samples: &mut [Sample]) {
        let linear: [f32; 256] = std::array::from_fn(|level| linear_from_srgb([level as u8; 3]).x);
        let texels = UVec2::new(texture.width(), texture.height());
        for corners in mesh.indices.as_chunks::<3>().0 {
            let vertices = corners.map(|index| mesh.vertices[index as usize]);
            let points = vertices.map(|vertex| self.to_view(vertex.position()));
            let [a, b, c] = points.map(|point| (point.xy() - self.corner) / self.span * size.as_vec2());
            let per_area = 1.0 / (b - a).perp_dot(c - a);
            let low = a.min(b).min(c).as_uvec2();
            let high = (a.max(b).max(c) + 1.0).as_uvec2().min(size);
            for (x, y) in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| (x, y))) {
                let point = UVec2::new(x, y).as_vec2() + 0.5;
                let weights =
                    [[b, c], [c, a], [a, b]].map(|[from, to]| (to - from).perp_dot(point - from) * per_area);
                let blend = |values: [Vec3; 3]| {
                    values.into_iter().zip(weights).map(|(value, weight)| value * weight).sum::<Vec3>()
                };
                let sample = &mut samples[(y * size.x + x) as usize];
                let is_inside = weights.iter().all(|weight| (0.0..=1.0).contains(weight));
                if !is_inside || blend(points).z < sample.nearness_m {
                    continue;
                }
                let uv = blend(vertices.map(|vertex| Vec2::from(vertex.uv()).extend(0.0))).xy();
                let place = (uv.fract_gl() * texels.as_vec2()).as_uvec2().min(texels - 1);
                let [red, green, blue, alpha] = texture.pixel(place.x, place.y);
                if alpha >= 128 {
                    let albedo = Vec3::from([red, green, blue].map(|level| linear[usize::from(level)]));
                    *sample = Sample {
                        nearness_m: blend(points).z,
                        colour: (albedo * blend(vertices.map(|vertex| vertex.shaded_tint()))).extend(1.0),
                        normal: self.to_view(blend(vertices.map(|vertex| vertex.normal()))),
                    };
                }
            }
        }
    }
}

/// Some projections, each drawn into a cell of a square picture.
pub(in crate::tree) struct Views<'a> {
    projections: &'a [Projection],
    drawn: Vec<Vec<Sample>>,
    grid: UVec2,
    side: u32,
}

impl<'a> Views<'a> {
    pub fn draw(projections: &'a [Projection], meshes: &[(&Mesh, &Picture)], grid: UVec2, side: u32) -> Self {
        let size = UVec2::splat(side) / grid * SUPERSAMPLING;
        let draw = |view: &Projection| {
            let empty = Sample { nearness_m: f32::MIN, colour: Vec4::ZERO, normal: Vec3::ZERO };
            let mut samples = vec![empty; size.element_product() as usize];
            meshes.iter().for_each(|(mesh, texture)| view.rasterise(mesh, texture, size, &mut samples));
            samples
        };
        Self { projections, drawn: projections.par_iter().map(draw).collect(), grid, side }
    }

    /// The sums of the colours and of the normals of a texel's samples.
    pub fn texel(&self, x: u32, y: u32) -> (Vec4, Vec3) {
        let cell = UVec2::splat(self.side) / self.grid;
        let place = UVec2::new(x, y) / cell;
        let samples =
            self.drawn.get((place.y * self.grid.x + place.x) as usize).filter(|_| place.x < self.grid.x);
        let first = UVec2::new(x, y) % cell * SUPERSAMPLING;
        let indices = (0..SUPERSAMPLING.pow(2))
            .map(|n| (first.y + n / SUPERSAMPLING) * cell.x * SUPERSAMPLING + first.x + n % SUPERSAMPLING);
        let samples = indices.filter_map(|index| samples?.get(index as usize));
        samples.fold((Vec4::ZERO, Vec3::ZERO), |sum, sample| (sum.0 + sample.colour, sum.1 + sample.normal))
    }

    /// The picture, with coverage in alpha.
    pub fn colours(&self) -> Picture {
        let mut colours = Picture::from_fn(self.side, self.side, |x, y| {
            let sum = self.texel(x, y).0;
            quantise((sum.truncate() / sum.w.max(1.0)).powf(1.0 / 2.2), sum.w / SUPERSAMPLING.pow(2) as f32)
        });
        colours.bleed();
        colours
    }

    /// One quad for each view. `offset` moves a quad with a normal away from the origin.
    pub fn quads(&self, offset: impl Fn(Vec3) -> Vec3) -> Mesh {
        let cell = UVec2::splat(self.side) / self.grid;
        let mut mesh = Mesh::default();
        for (index, view) in (0..).zip(self.projections) {
            let normal = view.right.cross(view.up);
            let first_texel = UVec2::new(index % self.grid.x, index / self.grid.x) * cell;
            mesh.indices.extend([0, 1, 2, 2, 1, 3].map(|corner| 4 * index + corner));
            mesh.vertices.extend([Vec2::Y, Vec2::ONE, Vec2::ZERO, Vec2::X].map(|corner| {
                let on_plane = view.corner + view.span * corner;
                let uv = (first_texel.as_vec2() + cell.as_vec2() * corner) / self.side as f32;
                Vertex::plain(view.right * on_plane.x + view.up * on_plane.y + offset(normal), normal, uv)
            }));
        }
        mesh
    }
}
