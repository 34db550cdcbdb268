//! The parameters of the light-driven tree, its sun and its obstacles.

use glam::Vec3;

use crate::parameter::{AsValue, Field, Parameters, Spec, Value};

choices! {
    /// The form of an obstacle.
    pub enum Form {
        /// A box, such as a wall or a house. Branches stop at it.
        Wall,
        /// An ellipsoid, such as the crown of another tree. Branches can grow into it.
        Crown,
    }
}

parameters! {
    /// Something near the tree that casts shade.
    pub struct Obstacle {
        /// Its form.
        form: Form = Form::Wall => "Form";
        /// How far east of the trunk its middle is.
        east: f32 = 4.0 => "East", "m", -20..=20, within -1000..=1000;
        /// How far north.
        north: f32 = 0.0 => "North", "m", -20..=20, within -1000..=1000;
        /// The height of its underside.
        bottom: f32 = 0.0 => "Bottom", "m", 0..=30, within -1000..=1000;
        /// Its size from west to east.
        width: f32 = 1.0 => "Width", "m", 0.2..=30, within 0.01..=1000;
        /// Its size from south to north.
        depth: f32 = 16.0 => "Depth", "m", 0.2..=30, within 0.01..=1000;
        /// Its size from bottom to top.
        height: f32 = 14.0 => "Height", "m", 0.2..=40, within 0.01..=1000;
        /// The share of the light that a metre of it stops.
        opacity: f32 = 1.0 => "Opacity", "", 0..=1;
    }
}

impl Obstacle {
    /// The maximum number of obstacles in a species.
    pub const MAX_COUNT: usize = 32;

    /// The former name of [`Self::MAX_COUNT`].
    #[deprecated(note = "renamed to `MAX_COUNT`")]
    pub const MOST: usize = Self::MAX_COUNT;

    /// Its centre, with north as −Z.
    #[doc(hidden)]
    pub fn centre(&self) -> Vec3 {
        Vec3::new(self.east, self.bottom + self.height / 2.0, -self.north)
    }

    /// Half of its size along each axis.
    #[doc(hidden)]
    pub fn half_size(&self) -> Vec3 {
        Vec3::new(self.width, self.height, self.depth) / 2.0
    }

    /// Ray intersection: the distances at which a ray enters and leaves, from 0 on. It misses if they are not
    /// in order.
    pub(super) fn intersect_ray(&self, origin: Vec3, direction: Vec3) -> (f32, f32) {
        let origin = (origin - self.centre()) / self.half_size();
        let direction = direction / self.half_size();
        if self.form == Form::Wall {
            // The slab method. A ray in the plane of a face would give 0 / 0.
            let direction = Vec3::select(direction.cmpeq(Vec3::ZERO), Vec3::splat(1e-20), direction);
            let a = (-1.0 - origin) / direction;
            let b = (1.0 - origin) / direction;
            return (a.min(b).max_element().max(0.0), a.max(b).min_element());
        }
        let nearest = -origin.dot(direction) / direction.length_squared();
        let half = ((1.0 - (origin + direction * nearest).length_squared()).max(0.0)
            / direction.length_squared())
        .sqrt();
        ((nearest - half).max(0.0), nearest + half)
    }
}

impl AsValue for Vec<Obstacle> {
    fn as_value(&mut self) -> Value<'_> {
        Value::List(
            self.iter_mut()
                .map(|obstacle| Field {
                    spec: Spec::new("obstacle", "Obstacle", Obstacle::HELP),
                    value: Value::Group(obstacle.fields()),
                })
                .collect(),
        )
    }
}

parameters! {
    /// Where the light comes from.
    pub struct Sunlight {
        /// The compass bearing of the sun.
        bearing: f32 = 180.0 => "Bearing", "°", 0..=360, within -360..=720;
        /// Its height above the horizon.
        elevation: f32 = 65.0 => "Elevation", "°", 5..=90, within 1..=90;
        /// The share of the light that comes from all the sky, and not from the sun.
        sky: f32 = 0.7 => "Sky", "", 0..=1;
    }
}

impl Sunlight {
    /// The unit vector toward the sun.
    pub fn direction(&self) -> Vec3 {
        let (east, north) = self.bearing.to_radians().sin_cos();
        let (up, level) = self.elevation.to_radians().sin_cos();
        Vec3::new(east * level, up, -north * level)
    }
}

parameters! {
    /// A tree that grows year by year, in response to light and to the space that it has (Fabián 2011).
    pub struct LightShape {
        /// The steps of growth.
        years: u32 = 36 => "Years", "years", 1..=80, within 0..=500;
        /// What the leading shoot gains in a year of full light.
        shoot: f32 = 0.55 => "Shoot", "m", 0.05..=1.5, within 0..=20;
        /// What is left of that for each generation of branching.
        shoot_decay: f32 = 0.68 => "Shoot decay", "", 0.2..=1, within 0..=1;
        /// The radius that a year in full light adds to the wood below one tip.
        thickening: f32 = 2.0 => "Thickening", "mm", 0..=6, within 0..=100;
        /// What is left of that for each generation of branching.
        thickening_decay: f32 = 0.9 => "Girth decay", "", 0.2..=1, within 0..=1;
        /// The least length at which an upright segment forks.
        upright_length: f32 = 0.45 => "Upright length", "m", 0.05..=2, within 0.001..=100;
        /// The least length at which a level segment forks.
        level_length: f32 = 0.35 => "Level length", "m", 0.05..=2, within 0.001..=100;
        /// A segment within this angle of the vertical is upright, and sprouts all round. Others sprout sideways.
        upright_within: f32 = 25.0 => "Upright within", "°", 0..=90;
        /// The sprouts at a fork of an upright segment, in full light. A level one has up to two.
        sprouts: f32 = 2.0 => "Sprouts", "", 0..=6, within 0..=12;
        /// The angle at which a sprout leaves its parent.
        sprout_tilt: f32 = 55.0 => "Sprout tilt", "°", 10..=120, within 0..=180;
        /// How much that varies at random.
        sprout_spread: f32 = 15.0 => "± sprout tilt", "°", 0..=45, within 0..=180;
        /// The angle from the vertical that branches tend toward (their gravitropic set-point angle).
        tilt: f32 = 55.0 => "Tilt", "°", 0..=140, within 0..=180;
        /// How much that varies at random.
        tilt_spread: f32 = 25.0 => "± tilt", "°", 0..=60, within 0..=180;
        /// The share of its old heading that a branch keeps at a fork.
        rigidity: f32 = 0.75 => "Rigidity", "", 0..=1;
        /// The random part of the heading that it turns toward.
        wander: f32 = 0.55 => "Wander", "", 0..=2, within 0..=10;
        /// How strongly it turns toward the light, or below zero away from it.
        phototropism: f32 = 0.15 => "Phototropism", "", -1..=1;
        /// New shoots keep within (1 − this) × 180° of the sun's bearing.
        light_forming: f32 = 0.0 => "Light-forming", "", 0..=1;
        /// Of two siblings that are closer than this, the younger is dropped.
        least_angle: f32 = 28.0 => "Least angle", "°", 5..=60, within 5..=180;
        /// A tip that is nearer than this to other wood loses vitality.
        clearance: f32 = 0.12 => "Clearance", "m", 0..=0.5, within 0..=10;
        /// The area of shade that a metre of leafy shoot casts.
        shading: f32 = 0.1 => "Shading", "m²", 0..=0.5, within 0..=10;
        /// The light compensation point: a tip with less than this share of full light loses vitality, and in
        /// the end is shed.
        light_need: f32 = 0.2 => "Light need", "", 0..=0.8, within 0..=1;
        /// Leaves grow on lit segments that are thinner than this.
        leafy_radius: f32 = 8.0 => "Leafy radius", "mm", 1..=30, within 0..=1000;
        /// The leaves, or sprays of leaves, on a metre of such a segment.
        leaves: f32 = 5.0 => "Leaves a metre", "", 0..=40, within 0..=1000;
        /// The length of one leaf or needle.
        leaf_size: f32 = 0.1 => "Leaf size", "m", 0..=0.5, within 0..=10;
        /// How easily the wind moves the tree.
        flexibility: f32 = 1.0 => "Flexibility", "", 0..=3, within 0..=10;
        /// Where the light comes from.
        sun: Sunlight = Sunlight::default() => "Sun";
        /// Things near the tree that cast shade.
        obstacles: Vec<Obstacle> = Vec::new() => "Obstacles";
    }
}
