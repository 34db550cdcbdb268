//! Procedural terrain generation: a list of steps, each applied to the result of the earlier ones.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::erosion::{self, Hydraulic, Incision, Thermal};
use super::landform::{self, DiamondSquare, Dome, Faults, Noise, Valley};
use super::{Grid, Heightfield};
use crate::Error;
use crate::parameter::{self, AsValue, Field, Parameters, Spec, Value};
use crate::random::{Purpose, SubjectRng};

/// One step of terrain generation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Step {
    /// Fault formation.
    Faults(Faults),
    /// Midpoint displacement.
    DiamondSquare(DiamondSquare),
    /// Fractal noise.
    Noise(Noise),
    /// A winding valley.
    Valley(Valley),
    /// A hill, an island or a basin.
    Dome(Dome),
    /// Thermal erosion.
    Thermal(Thermal),
    /// Hydraulic erosion.
    Hydraulic(Hydraulic),
    /// Stream-power erosion.
    Incision(Incision),
}

impl Step {
    /// One step of each kind, with its default values.
    #[doc(hidden)]
    pub fn kinds() -> Vec<Self> {
        vec![
            Self::Faults(Faults::default()),
            Self::DiamondSquare(DiamondSquare::default()),
            Self::Noise(Noise::default()),
            Self::Valley(Valley::default()),
            Self::Dome(Dome::default()),
            Self::Thermal(Thermal::default()),
            Self::Hydraulic(Hydraulic::default()),
            Self::Incision(Incision::default()),
        ]
    }

    /// The name of its kind in files, and what it does.
    #[doc(hidden)]
    pub fn describe(&self) -> (&'static str, &'static str) {
        match self {
            Self::Faults(_) => ("Faults", Faults::HELP),
            Self::DiamondSquare(_) => ("DiamondSquare", DiamondSquare::HELP),
            Self::Noise(_) => ("Noise", Noise::HELP),
            Self::Valley(_) => ("Valley", Valley::HELP),
            Self::Dome(_) => ("Dome", Dome::HELP),
            Self::Thermal(_) => ("Thermal", Thermal::HELP),
            Self::Hydraulic(_) => ("Hydraulic", Hydraulic::HELP),
            Self::Incision(_) => ("Incision", Incision::HELP),
        }
    }

    fn apply(&self, land: &mut Grid, random: SubjectRng) {
        match self {
            Self::Faults(step) => landform::faults(land, step, random),
            Self::DiamondSquare(step) => landform::diamond_square(land, step, random),
            Self::Noise(step) => landform::noise(land, step, random),
            Self::Valley(step) => landform::valley(land, step, random),
            Self::Dome(step) => landform::dome(land, step, random),
            Self::Thermal(step) => erosion::thermal(land, step),
            Self::Hydraulic(step) => _ = erosion::hydraulic(land, step),
            Self::Incision(step) => erosion::incision(land, step),
        }
    }
}

impl Parameters for Step {
    fn fields(&mut self) -> Vec<Field<'_>> {
        match self {
            Self::Faults(step) => step.fields(),
            Self::DiamondSquare(step) => step.fields(),
            Self::Noise(step) => step.fields(),
            Self::Valley(step) => step.fields(),
            Self::Dome(step) => step.fields(),
            Self::Thermal(step) => step.fields(),
            Self::Hydraulic(step) => step.fields(),
            Self::Incision(step) => step.fields(),
        }
    }
}

impl AsValue for Vec<Step> {
    fn as_value(&mut self) -> Value<'_> {
        let groups = self.iter_mut().map(|step| {
            let (kind, help) = step.describe();
            Field { spec: Spec::new(kind, kind, help), value: Value::Group(step.fields()) }
        });
        Value::Steps(groups.collect())
    }
}

parameters! {
    /// A square of generated land.
    pub struct Landscape {
        /// The length of a side.
        size: f32 = 1300.0 => "Size", "m", 200..=5000, within 1..=1_000_000;
        /// The number of cells along a side.
        cells: u32 = 260 => "Cells", "", 32..=1024, within 2..=8193;
        /// The random seed of the steps.
        seed: u32 = 1 => "Seed", "", 0..=100, within 0..=4_294_967_295_u32;
        /// The height of the lowest ground.
        base: f32 = 400.0 => "Lowest ground", "m", -100..=2000, within -100_000..=100_000;
        /// The height of the sea, if there is one.
        sea_level: Option<f32> = None => "Sea level", "m", -100..=500, within -100_000..=100_000;
        /// The steps that are applied to flat ground, in order.
        steps: Vec<Step> = Vec::new() => "Steps";
    }
}

impl Landscape {
    /// Finds the first parameter that is outside its limits.
    pub fn check(&self) -> Result<(), Error> {
        parameter::check(self)
    }

    /// Generates the terrain. `on_progress` is called before each step with the fraction that is done. If it
    /// returns false, the work is cancelled and the result is `None`.
    pub fn generate(&self, on_progress: impl Fn(f32) -> bool) -> Result<Option<Heightfield>, Error> {
        self.check()?;
        let cells = self.cells as usize;
        let cell_m = Vec2::splat(self.size / self.cells as f32);
        let mut land = Grid::from_fn(cells, cells, cell_m, |_, _| 0.0);
        for (index, step) in self.steps.iter().enumerate() {
            if !on_progress(index as f32 / self.steps.len() as f32) {
                return Ok(None);
            }
            // A step's random stream is keyed by its kind, not its index, so that it survives reordering.
            let (name, _) = step.describe();
            let earlier = self.steps[..index].iter().filter(|other| other.describe().0 == name).count();
            let kind = name.bytes().map(u64::from).sum();
            step.apply(&mut land, SubjectRng::new(self.seed.into(), Purpose::Landform, kind, earlier as u32));
        }
        let offset_m = self.base - land.range().0;
        let mut heightfield = Heightfield::new(
            cells,
            land.values.iter().map(|height| height + offset_m).collect(),
            cell_m,
            None,
        )?;
        heightfield.sea_level_m = self.sea_level;
        Ok(Some(heightfield))
    }
}
