//! One plant of a forest, grown branch by branch in the shade that its neighbours really cast.

use glam::Vec3;

use super::{Forest, Individual, Run};
use crate::Error;
use crate::tree::{Form, LightShape, Obstacle, Shape, Skeleton};

/// Neighbours farther away than this, past this many, or lower than this share of the plant's height, make
/// little difference.
const SEARCH_RADIUS_M: f32 = 35.0;
const MAX_NEIGHBOURS: usize = 60;
const MIN_RELATIVE_HEIGHT: f32 = 0.3;

/// The share of the light that gets through a metre of a neighbour's crown.
const TRANSMITTANCE_PER_M: f32 = 0.72;

/// The most that the grown tree is stretched to reach its height in the forest.
const MAX_STRETCH: f32 = 1.7;

/// The same individual, grown for as long in two places.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InPlace {
    /// Among its neighbours.
    pub in_forest: Skeleton,
    /// Alone.
    pub in_open: Skeleton,
}

/// The crowns round a plant, measured from its foot in units of `unit_m`.
fn neighbour_crowns(forest: &Forest, plant: &Individual, unit_m: f32) -> Vec<Obstacle> {
    let foot_m = forest.habitat().surface_m(plant.place);
    let mut neighbours =
        forest.individuals_within(plant.place - SEARCH_RADIUS_M, plant.place + SEARCH_RADIUS_M);
    neighbours.retain(|other| other.id != plant.id && other.height_m > MIN_RELATIVE_HEIGHT * plant.height_m);
    let solid_angle = |other: &Individual| {
        other.height_m * other.crown_radius_m / (1.0 + other.place.distance_squared(plant.place))
    };
    neighbours.sort_by(|a, b| solid_angle(b).total_cmp(&solid_angle(a)));
    let crown = |other: Individual| {
        let offset = (other.place - plant.place) / unit_m;
        let width = 2.0 * other.drawn_crown_radius_m / unit_m;
        Obstacle {
            form: Form::Crown,
            east: offset.x,
            north: -offset.y,
            bottom: (forest.habitat().surface_m(other.place) - foot_m + other.crown_base_m) / unit_m,
            width,
            depth: width,
            height: (other.height_m - other.crown_base_m) / unit_m,
            opacity: 1.0 - TRANSMITTANCE_PER_M.powf(unit_m),
        }
    };
    neighbours.into_iter().take(MAX_NEIGHBOURS).map(crown).collect()
}

impl Run {
    /// [`Self::grow_in_place`] for a plant of any model.
    #[doc(hidden)]
    pub fn grow_individual_in_place(
        &self,
        plant: &Individual,
        shape: &LightShape,
        should_continue: impl Fn() -> bool,
    ) -> Result<Option<InPlace>, Error> {
        let forest = self.forest();
        let Some(plant) = forest.find_individual(plant) else { return Ok(None) };
        let alone = LightShape { obstacles: Vec::new(), ..shape.clone() };
        let unit_m = forest.plan().full_height_m(plant.species)
            / Skeleton::grow(&Shape::Light(alone.clone()), plant.id)?.measure().height_m;
        let steps = ((shape.years as f32 * plant.relative_height).round() as usize).max(2);

        let mut replay = self.fork();
        let mut surroundings = Vec::new();
        for year in forest.year().saturating_sub(plant.age.into())..=forest.year() {
            while replay.step_toward(year)? {
                if !should_continue() {
                    return Ok(None);
                }
            }
            let Some(then) = replay.forest().find_individual(&plant) else { continue };
            let reached = if then.relative_height < plant.relative_height {
                (steps as f32 * then.relative_height / plant.relative_height) as usize
            } else {
                steps
            };
            if reached > surroundings.len() {
                surroundings.resize(reached, neighbour_crowns(replay.forest(), &then, unit_m));
            }
            if reached == steps {
                break;
            }
        }
        let grow = |surroundings: &[Vec<Obstacle>]| {
            let mut skeleton = alone.grow_among(plant.id, surroundings)?;
            skeleton.scale(unit_m);
            Ok::<_, Error>(skeleton)
        };
        // The forest model has already slowed the plant for its shade, so it is stretched to its height there.
        let mut in_forest = grow(&surroundings)?;
        let stretch = (plant.height_m / in_forest.measure().height_m).clamp(1.0, MAX_STRETCH);
        in_forest.stretch(Vec3::ONE.with_y(stretch));
        Ok(Some(InPlace { in_forest, in_open: grow(&vec![Vec::new(); steps])? }))
    }
}
