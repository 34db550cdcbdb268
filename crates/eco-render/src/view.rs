use eco_core::tree::Order;

use crate::{Camera, Error};

/// How a tree's surfaces are coloured.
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
    /// By branch order, along [`Shading::ORDER_COLOURS`].
    ByOrder(Order),
}

impl Shading {
    /// The sRGB colours from order 0 to the tree's highest.
    pub const ORDER_COLOURS: [[u8; 3]; 5] =
        [[48, 40, 140], [30, 140, 210], [50, 190, 110], [250, 210, 50], [235, 70, 50]];
}

/// A range of orders whose wood is lit up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    /// Which order.
    pub order: Order,
    /// The lowest that is lit.
    pub first: u32,
    /// The highest that is lit.
    pub last: u32,
}

/// The wind at one instant. It blows from the west.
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
    /// How near a plant or the ground must be to be drawn finely: 1 is full quality, and less is faster.
    pub detail: f32,
    /// The wind.
    pub wind: Wind,
    /// How a single tree is coloured.
    pub shading: Shading,
    /// The part of a single tree that is lit up.
    pub highlight: Option<Highlight>,
    /// Whether foliage is drawn on a single tree.
    pub leaves: bool,
    /// Whether a single tree has a clear ground in place of lawn and sky.
    pub transparent: bool,
    /// Whether a forest's plants are drawn.
    pub plants: bool,
    /// Whether a forest's growth area is outlined.
    pub outline_area: bool,
}

impl View {
    /// The longest side of a picture.
    pub const MAX_SIDE: u32 = 16_384;

    /// A still, lit view of full quality.
    pub fn new(camera: Camera, size: [u32; 2]) -> Self {
        let (wind, shading) = (Wind::default(), Shading::Lit);
        Self {
            camera,
            size,
            supersampling: 2,
            detail: 1.0,
            wind,
            shading,
            highlight: None,
            leaves: true,
            transparent: false,
            plants: true,
            outline_area: false,
        }
    }

    /// The picture's width over its height.
    pub fn aspect(&self) -> f32 {
        self.size[0] as f32 / self.size[1] as f32
    }

    /// The angle that a pixel spans.
    pub(crate) fn pixel_angle(&self) -> f32 {
        2.0 * self.camera.half_height() / self.size[1] as f32
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let [width, height] = self.size;
        if width.min(height) == 0 || width.max(height) > Self::MAX_SIDE {
            return Err(Error::Limit(format!(
                "a picture of {width} × {height} cannot be drawn; each side must be from 1 to {}",
                Self::MAX_SIDE
            )));
        }
        Ok(())
    }
}
