//! The settings of one picture: camera, size, shading, wind and quality.

use eco_core::tree::{Order, Season};
use glam::{Mat4, Vec3};

use crate::frustum::Frustum;
use crate::lod::{COARSE_MESH_PIXELS, CONVERGED_MESH_PIXELS, LodSelector, MESH_PIXELS};
use crate::{Camera, Error, Lod, Weather};

/// A taller picture has fine meshes by its size alone, and would take too long with finer ones.
const MAX_REFINED_HEIGHT: u32 = 1440;

/// A view with less [`View::detail`] than this is coarse.
const COARSE_DETAIL: f32 = 0.5;

/// How plants are coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shading {
    /// In sun and shade.
    #[default]
    Lit,
    /// The textures alone.
    Unlit,
    /// The edges of the triangles.
    Wireframe,
    /// A single tree by branch order, along [`Shading::RAMP`] from 0 to its highest.
    ByOrder(Order),
    /// A forest as its plants' crown circles, in their species' colours.
    Schematic,
    /// A forest by level of detail, along the ramp from clusters to full meshes.
    ByLod,
    /// A forest by age, along the ramp from 0 to [`Shading::RAMP_MAX_AGE`].
    ByAge,
    /// A forest by vigour, along the ramp from 0.5 to 1.
    ByVigour,
}

impl Shading {
    /// The sRGB colours that stand for low to high values.
    #[doc(hidden)]
    pub const RAMP: [[u8; 3]; 5] =
        [[48, 40, 140], [30, 140, 210], [50, 190, 110], [250, 210, 50], [235, 70, 50]];

    /// The age in years at the top of the ramp.
    pub(crate) const RAMP_MAX_AGE: f32 = 200.0;
}

/// A range of branch orders whose wood is highlighted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Highlight {
    /// Which order.
    pub order: Order,
    /// The lowest that is highlighted.
    pub first: u32,
    /// The highest that is highlighted.
    pub last: u32,
}

/// The wind at one instant. It blows from the west on a single tree, and as the climate has it on a forest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Wind {
    /// How hard it leans branches downwind: 1 is a gale.
    pub steady: f32,
    /// How hard it swings them, likewise.
    pub gusts: f32,
    /// The time, which also moves water.
    pub time_s: f32,
}

impl Wind {
    /// All motion repeats after this many seconds.
    pub const LOOP_S: f32 = 8.0;

    /// Whether it moves trees at all.
    pub fn blows(&self) -> bool {
        self.steady + self.gusts > 0.0
    }

    /// The wind as it affects trees. With no wind, time does not change them, so it is reset to 0.
    pub(crate) fn on_trees(self) -> Self {
        if self.blows() { self } else { Self::default() }
    }
}

/// A thin lens, which blurs what is nearer or further than its focus.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct DepthOfField {
    /// The distance to the plane that is sharp.
    pub focus_m: f32,
    /// The lens's diameter.
    pub aperture_m: f32,
}

/// How to look at a scene.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// From where.
    pub camera: Camera,
    /// The picture's width and height in pixels.
    pub size: [u32; 2],
    /// The samples along each side of a pixel, from 1 to 4.
    pub supersampling: u32,
    /// A still picture is the mean of this many passes, each from another point of the pixel, the sun and the lens.
    #[doc(hidden)]
    pub passes: u32,
    /// It takes some dozens of passes to look smooth.
    #[doc(hidden)]
    pub depth_of_field: Option<DepthOfField>,
    /// The LOD bias, which multiplies screen sizes: 1 is full quality, and less is faster.
    pub detail: f32,
    /// Below 1, this is a draft of a picture that is larger by the inverse. It has coarser meshes, but the same
    /// plants, shadows and reflections.
    #[doc(hidden)]
    pub draft_scale: f32,
    /// The wind.
    pub wind: Wind,
    /// How plants are coloured.
    pub shading: Shading,
    /// The part of a single tree that is highlighted.
    #[doc(hidden)]
    pub highlight: Option<Highlight>,
    /// Whether foliage is drawn on a single tree.
    pub leaves: bool,
    /// Whether ground and sky are left out.
    pub transparent: bool,
    /// Whether a forest's plants are drawn.
    pub plants: bool,
    /// Whether a forest's growth area is outlined.
    pub outline_area: bool,
    /// The season of a forest's ground and sun. That of its plants is in their models.
    pub season: Season,
    /// The solar time over a forest, from 0 to 24.
    pub hour: f32,
    /// The weather over a forest.
    #[doc(hidden)]
    pub weather: Weather,
    /// Whether land and forest go on beyond what is simulated. If not, the terrain is a slab.
    #[doc(hidden)]
    pub surroundings: bool,
    /// How far a forest has grown from its earlier year, at 0, to its later one, at 1.
    pub year_blend: f32,
    /// How a forest's plants get their level of detail.
    pub lod: Lod,
    /// The viewpoint for LOD selection, if not the eye. See [`LodAnchor`](crate::LodAnchor).
    pub lod_eye: Option<Vec3>,
    /// Whether frustum culling is on.
    pub culling: bool,
    /// With [`Lod::Only`], a view that could need more triangles than this is refused.
    pub most_triangles: u64,
}

impl View {
    /// The longest side of a picture.
    pub const MAX_SIDE: u32 = 16_384;

    /// The most passes of a picture.
    #[doc(hidden)]
    pub const MAX_PASSES: u32 = 1024;

    /// A still, lit view of full quality.
    pub fn new(camera: Camera, size: [u32; 2]) -> Self {
        let wind = Wind::default();
        let shading = Shading::Lit;
        Self {
            camera,
            size,
            supersampling: 2,
            passes: 1,
            depth_of_field: None,
            detail: 1.0,
            draft_scale: 1.0,
            wind,
            shading,
            highlight: None,
            leaves: true,
            transparent: false,
            plants: true,
            outline_area: false,
            season: Season::Summer,
            hour: 15.0,
            weather: Weather::Clear,
            surroundings: true,
            year_blend: 1.0,
            lod: Lod::Auto,
            lod_eye: None,
            culling: true,
            most_triangles: 1_000_000_000,
        }
    }

    /// The picture's width over its height.
    pub fn aspect(&self) -> f32 {
        self.size[0] as f32 / self.size[1] as f32
    }

    pub(crate) fn samples_per_side(&self) -> u32 {
        self.supersampling.clamp(1, 4)
    }

    pub(crate) fn pass_count(&self) -> u32 {
        self.passes.clamp(1, Self::MAX_PASSES)
    }

    pub(crate) fn samples_per_pixel(&self) -> u32 {
        self.pass_count() * self.samples_per_side().pow(2)
    }

    /// Whether it has the features of high quality: reflections, and shadows that sway.
    pub(crate) fn is_full_quality(&self) -> bool {
        self.detail >= 1.0
    }

    /// Whether it gives up some of the land's detail too, as the lowest quality does.
    pub(crate) fn is_coarse(&self) -> bool {
        self.detail < COARSE_DETAIL && !self.is_traced()
    }

    /// Whether a still picture of it has soft shadows and sky maps.
    pub(crate) fn is_traced(&self) -> bool {
        self.is_full_quality() || self.pass_count() > 1
    }

    /// Whether a scene has the same colours in both views, so that their pictures can be blended.
    pub(crate) fn has_colours_of(&self, other: &Self) -> bool {
        let settings = |view: &Self| {
            (
                view.shading,
                view.highlight,
                view.leaves,
                view.plants,
                view.season,
                view.hour,
                view.weather,
                view.surroundings,
            )
        };
        settings(self) == settings(other)
    }

    /// That of the whole picture, whatever its tiles.
    pub(crate) fn frustum(&self) -> Frustum {
        Frustum::new(self.camera.clip_from_eye(self.aspect()) * Mat4::from_translation(-self.camera.eye()))
    }

    /// The angle that a pixel spans.
    pub(crate) fn pixel_angle(&self) -> f32 {
        2.0 * self.camera.tan_half_fov() / self.size[1] as f32
    }

    /// Whether this is a picture of several passes that can afford finer meshes.
    pub(crate) fn is_converged(&self) -> bool {
        self.is_full_quality() && self.pass_count() > 1 && self.size[1] <= MAX_REFINED_HEIGHT
    }

    pub(crate) fn lod_selector(&self) -> LodSelector {
        let eye = self.lod_eye.unwrap_or(self.camera.eye());
        let mesh_scale = self.draft_scale.sqrt();
        let focal_pixels = self.detail * mesh_scale / self.pixel_angle();

        let by_size = LodSelector {
            eye,
            focal_pixels,
            pixels_per_m: 0.0,
            mesh_pixels: match (self.is_converged(), self.is_coarse()) {
                (true, _) => CONVERGED_MESH_PIXELS,
                (_, true) => COARSE_MESH_PIXELS,
                _ => MESH_PIXELS,
            },
            cluster_scale: (mesh_scale * self.draft_scale).recip(),
            level: LodSelector::AUTO_LOD,
            most_triangles: u64::MAX,
        };
        match (self.lod, self.shading) {
            // Circles are cheap and should stay distinct, so they are clustered only at a greater distance.
            (Lod::Auto, Shading::Schematic) => {
                LodSelector { focal_pixels: 3.0 * focal_pixels, level: Lod::IMPOSTOR, ..by_size }
            }
            (_, Shading::Schematic) => LodSelector::fixed(Lod::IMPOSTOR),
            (Lod::Auto, _) => by_size,
            (Lod::Only(level), _) => {
                LodSelector { most_triangles: self.most_triangles, ..LodSelector::fixed(level) }
            }
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let [width, height] = self.size;
        if width.min(height) == 0 || width.max(height) > Self::MAX_SIDE {
            return Err(Error::Limit(format!(
                "a picture of {width} × {height} cannot be drawn; each side must be from 1 to {}",
                Self::MAX_SIDE
            )));
        }
        let is_valid =
            |lens: DepthOfField| lens.focus_m > 0.0 && (0.0..f32::INFINITY).contains(&lens.aperture_m);
        if !self.depth_of_field.is_none_or(is_valid) {
            return Err(Error::Limit("the focus must be above 0, and the aperture 0 or more".to_owned()));
        }
        Ok(())
    }
}
