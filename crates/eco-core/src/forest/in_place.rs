//! One plant of a forest, grown branch by branch in the shade that its neighbours really cast.

use glam::{Vec2, Vec3};

use super::pose::CROWN_OVER_CLAIM;
use super::{Forest, Plant, Run};
use crate::Error;
use crate::tree::{Form, LightShape, Obstacle, Shape, Skeleton};

/// Neighbours farther away than this, or past this many, make little difference.
const REACH_M: f32 = 35.0;
const MOST_NEIGHBOURS: usize = 60;

/// The share of the light that gets through a metre of a neighbour's crown.
const CLARITY: f32 = 0.72;

/// The same individual, grown for as long in two places.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InPlace {
    /// Among its neighbours.
    pub in_forest: Skeleton,
    /// Alone.
    pub in_open: Skeleton,
}

impl Forest {
    /// The crowns round a plant, measured from its foot in units of `unit_m`.
    fn crowns_round(&self, plant: &Plant, unit_m: f32) -> Vec<Obstacle> {
        let (foot_m, near) = (
            self.habitat.surface_m(plant.place),
            self.plants_within(plant.place - REACH_M, plant.place + REACH_M),
        );
        let mut near: Vec<&Plant> = near
            .filter(|other| other.id != plant.id && self.height_m(other) > 0.3 * self.height_m(plant))
            .collect();
        let looming = |other: &Plant| {
            self.height_m(other) * self.crown_radius_m(other)
                / (1.0 + other.place.distance_squared(plant.place))
        };
        near.sort_by(|a, b| looming(b).total_cmp(&looming(a)));
        let crown = |other: &Plant| {
            let (Vec2 { x: east, y: south }, height_m, width) = (
                (other.place - plant.place) / unit_m,
                self.height_m(other),
                2.0 * CROWN_OVER_CLAIM * self.crown_radius_m(other) / unit_m,
            );
            let bottom = (self.habitat.surface_m(other.place) - foot_m + 0.25 * height_m) / unit_m;
            Obstacle {
                form: Form::Crown,
                east,
                north: -south,
                bottom,
                width,
                depth: width,
                height: 0.75 * height_m / unit_m,
                opacity: 1.0 - CLARITY.powf(unit_m),
            }
        };
        near.into_iter().take(MOST_NEIGHBOURS).map(crown).collect()
    }
}

impl Run {
    /// Grows a plant of the present year as `shape`, in its place and in the open.
    ///
    /// The shape's full years stand for the species' full height, so the plant gets its share of them. Each
    /// of those steps has the neighbours of the year in which the plant really had that size, which takes a
    /// replay of its life. `going_on` is asked before each year of that, and there is nothing if it says no.
    pub fn grow_in_place(
        &self,
        plant: &Plant,
        shape: &LightShape,
        going_on: impl Fn() -> bool,
    ) -> Result<Option<InPlace>, Error> {
        let (forest, alone) = (self.forest(), LightShape { obstacles: Vec::new(), ..shape.clone() });
        let Some(plant) = forest.find(plant) else { return Ok(None) };
        let unit_m = forest.ecology(plant).height
            / Skeleton::grow(&Shape::Light(alone.clone()), plant.id)?.measure().height_m;
        let steps = ((shape.years as f32 * plant.size).round() as usize).max(2);

        let (mut life, mut surroundings) = (self.branch(), Vec::new());
        for year in forest.year().saturating_sub(plant.age.into())..=forest.year() {
            while life.approach(year)? {
                if !going_on() {
                    return Ok(None);
                }
            }
            let Some(then) = life.forest().find(plant) else { continue };
            let reached =
                if then.size < plant.size { (steps as f32 * then.size / plant.size) as usize } else { steps };
            if reached > surroundings.len() {
                surroundings.resize(reached, life.forest().crowns_round(then, unit_m));
            }
            if reached == steps {
                break;
            }
        }
        let [in_forest, in_open]: [Result<Skeleton, Error>; 2] =
            [surroundings, vec![Vec::new(); steps]].map(|surroundings| {
                let mut skeleton = alone.grow_among(plant.id, &surroundings)?;
                skeleton.scale(unit_m);
                Ok(skeleton)
            });
        // Shade has slowed the plant once already in the forest, so it is drawn up to the height that it has there.
        let mut in_forest = in_forest?;
        in_forest.stretch(
            Vec3::ONE.with_y((forest.height_m(plant) / in_forest.measure().height_m).clamp(1.0, 1.7)),
        );
        Ok(Some(InPlace { in_forest, in_open: in_open? }))
    }
}
