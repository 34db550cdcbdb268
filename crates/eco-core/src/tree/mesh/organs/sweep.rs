//! Meshes parts: an outline swept along an arc, as a strip for a blade and as a tube otherwise.

use std::collections::BTreeMap;
use std::f32::consts::{PI, TAU};

use bytemuck::Zeroable;
use glam::{Mat3A, Vec2, Vec3A};
use rayon::prelude::*;

use super::bounds_of;
use super::paint::Palette;
use crate::tree::components::{ComponentGraph, Kind, Part, outline_at};
use crate::tree::mesh::vertex::SharedAttributes;
use crate::tree::mesh::{Mesh, Vertex};

/// The number of quads along and across a part, from the finest level to the coarsest.
const STEM_GRIDS: [[usize; 2]; 5] = [[12, 8], [6, 6], [3, 4], [2, 3], [1, 3]];
const BLADE_GRIDS: [[usize; 2]; 5] = [[20, 6], [9, 4], [6, 2], [4, 2], [2, 1]];
const BODY_GRIDS: [[usize; 2]; 5] = [[14, 16], [8, 10], [5, 7], [4, 5], [2, 4]];
/// A part of this share of the whole's size, or more, has the finest grid. Each halving is one level.
const FINEST_SHARE: f32 = 0.06;
const COARSEST_FOR_SIZE: f32 = 2.0;
/// A component with more parts than this is a level coarser, and so on for each factor of four.
const MANY_PARTS: f32 = 1000.0;
/// The number of waves on the edge of a ruffled blade.
const RUFFLES: f32 = 3.5;
/// How much the tip of a blade flutters, per metre of its length.
const FLUTTER_PER_M: f32 = 2.0;
/// The most that parts are widened to make up for those that a budget leaves out.
const MAX_WIDENING: f32 = 6.0;
/// The most that a coarse grid is widened to give it the area of its outline.
const MAX_AREA_CORRECTION: f32 = 2.0;
const AREA_SAMPLES: usize = 32;
const BISECTION_STEPS: u32 = 16;

/// The longest side of the box round some parts.
pub(super) fn extent_m(parts: &[Part]) -> f32 {
    let (low, high) = bounds_of(parts.iter().map(|part| part.base));
    let largest_m = parts.iter().map(Part::size_m).fold(0.0, f32::max);
    (high - low).max_element() + largest_m
}

/// The grid that each component of a graph is meshed on.
pub(super) struct Tessellation {
    grids: Vec<Option<Grid>>,
}

impl Tessellation {
    /// The coarsening at which every component has its coarsest grid.
    pub const COARSEST: u32 = 4;

    pub fn new(graph: &ComponentGraph, parts: &[Part], coarsening: u32) -> Self {
        let mut sizes_m = vec![(0.0_f32, 0.0_f32); graph.components.len()];
        for part in parts {
            let (largest_m, count) = &mut sizes_m[part.component as usize];
            (*largest_m, *count) = (largest_m.max(part.size_m()), *count + 1.0);
        }
        let extent_m = extent_m(parts);
        let grids = graph.components.iter().zip(sizes_m).map(|(component, (largest_m, count))| {
            let for_size = (FINEST_SHARE * extent_m / largest_m).log2().ceil().min(COARSEST_FOR_SIZE);
            let for_count = (0.5 * (count / MANY_PARTS).log2()).ceil();
            let level = (for_size.max(for_count) as u32).saturating_add(coarsening).min(Self::COARSEST);
            Grid::new(&component.kind, level as usize)
        });
        Self { grids: grids.collect() }
    }

    fn triangles_of(&self, component: u32) -> usize {
        self.grids[component as usize].as_ref().map_or(0, |grid| grid.indices.len() / 3)
    }

    pub fn triangles(&self, parts: &[Part]) -> usize {
        parts.iter().map(|part| self.triangles_of(part.component)).sum()
    }

    /// Leaves out parts until the rest fit, and widens those that stay. Each component keeps a share of the
    /// triangles that goes with its area, so that tiny parts go first.
    pub fn thin_out(&self, parts: &mut Vec<Part>, allowed: usize) {
        if self.triangles(parts) <= allowed {
            return;
        }
        let mut counts = vec![0_usize; self.grids.len()];
        let mut areas_m2 = vec![0.0_f32; self.grids.len()];
        for part in parts.iter() {
            counts[part.component as usize] += 1;
            areas_m2[part.component as usize] += part.length_m * part.width_m;
        }
        let kept_at = |log2_triangles_per_m2: f32| -> Vec<usize> {
            let kept = |component: usize| {
                let triangles = log2_triangles_per_m2.exp2() * areas_m2[component];
                counts[component]
                    .min((triangles / self.triangles_of(component as u32).max(1) as f32).round() as usize)
            };
            (0..counts.len()).map(kept).collect()
        };
        let (mut fits, mut too_many) = (-40.0_f32, 40.0);
        for _ in 0..BISECTION_STEPS {
            let middle = fits.midpoint(too_many);
            let triangles: usize =
                (0..).zip(kept_at(middle)).map(|(component, kept)| kept * self.triangles_of(component)).sum();
            *(if triangles <= allowed { &mut fits } else { &mut too_many }) = middle;
        }
        let kept = kept_at(fits);
        let mut seen = vec![0; counts.len()];
        parts.sort_by(|a, b| a.rank.total_cmp(&b.rank));
        parts.retain_mut(|part| {
            let component = part.component as usize;
            part.width_m *= (counts[component] as f32 / kept[component] as f32).min(MAX_WIDENING);
            seen[component] += 1;
            seen[component] <= kept[component]
        });
        // Some of what is still missing was hidden behind other parts, so only some of it is made up.
        let left_m2: f32 = parts.iter().map(|part| part.length_m * part.width_m).sum();
        let widening = (areas_m2.iter().sum::<f32>() / left_m2).sqrt().min(MAX_AREA_CORRECTION);
        parts.iter_mut().for_each(|part| part.width_m *= widening);
    }

    /// One mesh for each material, with the material's index.
    pub fn mesh(
        &self,
        parts: &[Part],
        palette: &mut Palette,
        attributes: &(dyn Fn(&Part) -> SharedAttributes + Sync),
    ) -> Vec<(usize, Mesh)> {
        let mut groups: BTreeMap<_, Vec<&Part>> = BTreeMap::new();
        parts.iter().for_each(|part| groups.entry(Palette::key(part)).or_default().push(part));
        let materials = palette.materials(&groups.keys().copied().collect::<Vec<_>>());
        let meshes = groups.into_iter().zip(materials).filter_map(|(((component, _), parts), material)| {
            let grid = self.grids[component as usize].as_ref()?;
            let each = grid.rows.len() * grid.columns.len();
            let mut vertices = vec![Vertex::zeroed(); each * parts.len()];
            let mut indices = vec![0; grid.indices.len() * parts.len()];
            let chunks = vertices.par_chunks_mut(each).zip(indices.par_chunks_mut(grid.indices.len().max(1)));
            chunks.zip(&parts).enumerate().with_min_len(256).for_each(
                |(number, ((vertices, indices), part))| {
                    grid.sweep(part, attributes(part), vertices);
                    indices
                        .iter_mut()
                        .zip(&grid.indices)
                        .for_each(|(to, from)| *to = from + (number * each) as u32);
                },
            );
            Some((material, Mesh { vertices, indices }))
        });
        meshes.collect()
    }
}

/// What all the parts of a component share.
struct Grid {
    rows: Vec<Row>,
    /// For a tube the direction from its axis; for a blade, in `x`, the place across it from -1 to 1.
    columns: Vec<Vec2>,
    indices: Vec<u32>,
    /// `None` for a tube.
    ruffle: Option<f32>,
}

struct Row {
    along: f32,
    width: f32,
    /// The outline's slope, as a rise and a run.
    slope: Vec2,
}

impl Grid {
    fn new(kind: &Kind, level: usize) -> Option<Self> {
        let outline = kind.appearance()?.0;
        let ([along, across], ruffle) = match kind {
            Kind::Stem(_) => (STEM_GRIDS[level], None),
            Kind::Blade(blade) => (BLADE_GRIDS[level], Some(blade.ruffle)),
            _ => (BODY_GRIDS[level], None),
        };
        // Outlines turn most at their ends, so the rows are closer there.
        let crowding = match kind {
            Kind::Stem(_) => 0.0,
            Kind::Blade(_) => 0.5,
            _ => 1.0,
        };
        let place = |row: f32| {
            let even = (row / along as f32).clamp(0.0, 1.0);
            even + crowding * (0.5 - 0.5 * libm::cosf(PI * even) - even)
        };
        let mut rows: Vec<_> = (0..=along)
            .map(|row| {
                let [before, along, after] = [-0.5, 0.0, 0.5].map(|step| place(row as f32 + step));
                let slope =
                    Vec2::new(outline_at(outline, after) - outline_at(outline, before), after - before);
                Row { along, width: outline_at(outline, along), slope }
            })
            .collect();
        // Chords cut the corners off an outline and off a circle, and the plant must not get thinner for that.
        let area = (0..AREA_SAMPLES)
            .map(|step| outline_at(outline, (step as f32 + 0.5) / AREA_SAMPLES as f32))
            .sum::<f32>()
            / AREA_SAMPLES as f32;
        let of_rows: f32 = rows
            .windows(2)
            .map(|pair| pair[0].width.midpoint(pair[1].width) * (pair[1].along - pair[0].along))
            .sum();
        let half_side = PI / across as f32;
        let of_section = if ruffle.is_some() { 1.0 } else { libm::sinf(half_side) / half_side };
        let correction = (area / (of_rows * of_section).max(1e-6)).clamp(1.0, MAX_AREA_CORRECTION);
        rows.iter_mut().for_each(|row| row.width *= if level > 0 { correction } else { 1.0 });

        let columns = (0..=across).map(|column| column as f32 / across as f32).map(|share| match ruffle {
            Some(_) => Vec2::new(2.0 * share - 1.0, 0.0),
            None => Vec2::new(libm::cosf(TAU * share), libm::sinf(TAU * share)),
        });
        let mut indices = Vec::new();
        for (row, column) in (0..along).flat_map(|row| (0..across).map(move |column| (row, column))) {
            let [low, high] = [row, row + 1].map(|row| (row * (across + 1) + column) as u32);
            // Where the outline closes to a point, one of the two triangles has no area.
            if rows[row].width > 0.0 {
                indices.extend([low, high, low + 1]);
            }
            if rows[row + 1].width > 0.0 {
                indices.extend([low + 1, high, high + 1]);
            }
        }
        Some(Self { rows, columns: columns.collect(), indices, ruffle })
    }

    fn sweep(&self, part: &Part, attributes: SharedAttributes, vertices: &mut [Vertex]) {
        let per_column = 1.0 / (self.columns.len() - 1) as f32;
        for (row, vertices) in self.rows.iter().zip(vertices.chunks_mut(self.columns.len())) {
            let (centre, frame) = part.at(row.along);
            let (centre, frame) = (Vec3A::from(centre), Mat3A::from_quat(frame));
            let half_width_m = 0.5 * part.width_m * row.width;
            let waves = self.ruffle.filter(|&ruffle| ruffle > 0.0).map_or([0.0; 2], |ruffle| {
                let phase = TAU * (RUFFLES * row.along + part.rank);
                [ruffle * libm::sinf(phase), ruffle * libm::sinf(1.3 * phase + 1.0)]
            });
            for (number, (column, vertex)) in self.columns.iter().zip(vertices).enumerate() {
                let share = number as f32 * per_column;
                let (offset, normal, u, flutter) = if self.ruffle.is_some() {
                    // A parabola across the blade. The texture is not squeezed where the outline narrows.
                    let cup = part.cup + waves[usize::from(column.x > 0.0)];
                    let offset = Vec3A::new(column.x, 0.0, -cup * column.x * column.x);
                    let normal = Vec3A::new(-2.0 * cup * column.x, 0.0, -1.0);
                    let flutter = (FLUTTER_PER_M * part.length_m).min(1.0) * row.along * row.along;
                    (offset, normal, 0.5 + 0.5 * column.x * row.width.min(1.0), flutter)
                } else {
                    let offset = Vec3A::new(column.x, 0.0, column.y);
                    let normal = offset * (row.slope.y * part.length_m)
                        - Vec3A::Y * (0.5 * row.slope.x * part.width_m);
                    (offset, normal, share, 0.0)
                };
                let position = centre + frame * offset * half_width_m;
                let normal = (frame * normal).normalize_or(Vec3A::Y);
                *vertex = Vertex::new(position, normal, [u, row.along], flutter, attributes);
            }
        }
    }
}
