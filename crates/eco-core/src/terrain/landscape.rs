//! A recipe for land: a list of steps, each of which works on what the earlier ones left.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::{Grid, Heightfield, erosion, landform};
use crate::Error;
use crate::parameter::{self, Field, Parameters};
use crate::random::{Purpose, Stream};

parameters! {
    /// Raises one side of a random line, again and again, by a shrinking amount.
    pub struct Faults {
        /// From the lowest to the highest ground that the step adds.
        height: f32 = 120.0 => "Height", "m", 0..=1000, within -10_000..=10_000;
        /// How many faults there are.
        count: u32 = 120 => "Faults", "", 1..=500, within 1..=5000;
        /// How wide each scarp is smoothed.
        smoothing: f32 = 60.0 => "Smoothing", "m", 0..=300, within 0..=100_000;
    }
}

parameters! {
    /// Halves the land again and again, nudging each new midpoint.
    pub struct DiamondSquare {
        /// From the lowest to the highest ground that the step adds.
        height: f32 = 120.0 => "Height", "m", 0..=1000, within -10_000..=10_000;
        /// How much of the nudge is kept at each halving: more makes rougher land.
        roughness: f32 = 0.5 => "Roughness", "", 0.2..=0.8, within 0..=1;
    }
}

parameters! {
    /// Adds fractal noise.
    pub struct Noise {
        /// From the lowest to the highest ground that the step adds.
        height: f32 = 80.0 => "Height", "m", 0..=1000, within -10_000..=10_000;
        /// The distance between the largest hills.
        wavelength: f32 = 600.0 => "Wavelength", "m", 20..=3000, within 0.1..=1_000_000;
        /// How many ever finer layers are added.
        octaves: u32 = 5 => "Octaves", "", 1..=10, within 1..=16;
        /// Whether the hills have sharp crests.
        ridged: bool = false => "Ridged";
    }
}

parameters! {
    /// Raises two ranges with a winding valley between them.
    pub struct Valley {
        /// From the valley's floor to the ranges.
        depth: f32 = 200.0 => "Depth", "m", 0..=1000, within -10_000..=10_000;
        /// The compass bearing down the valley.
        bearing: f32 = 180.0 => "Bearing", "°", 0..=360, within -360..=720;
        /// How far the floor falls from end to end.
        fall: f32 = 50.0 => "Fall", "m", 0..=500, within -10_000..=10_000;
        /// How much the valley winds.
        winding: f32 = 0.5 => "Winding", "", 0..=1;
    }
}

parameters! {
    /// Raises a round hill or an island, or sinks a basin.
    pub struct Dome {
        /// The height of its middle. Below zero it is a basin.
        height: f32 = 100.0 => "Height", "m", -200..=600, within -10_000..=10_000;
        /// The distance from its middle to its foot.
        radius: f32 = 400.0 => "Radius", "m", 10..=2000, within 0.1..=1_000_000;
        /// Where its middle is, from 0 in the west to 1 in the east.
        east: f32 = 0.5 => "East", "", 0..=1, within -10..=10;
        /// Where its middle is, from 0 in the south to 1 in the north.
        north: f32 = 0.5 => "North", "", 0..=1, within -10..=10;
    }
}

parameters! {
    /// Lets loose ground slide until no slope is steeper than it can rest at.
    pub struct Thermal {
        /// How many times it slides.
        passes: u32 = 30 => "Passes", "", 1..=200, within 0..=5000;
        /// The steepest resting slope on the lowest ground.
        talus: f32 = 30.0 => "Talus", "°", 1..=60, within 0..=85;
        /// How many times steeper the highest ground can rest, which keeps ridges sharp.
        ridge_hardness: f32 = 1.6 => "Ridge hardness", "", 1..=4, within 1..=100;
    }
}

parameters! {
    /// Lets rain dissolve the ground, carry it downhill and leave it where the water dries.
    pub struct Hydraulic {
        /// How many showers fall.
        passes: u32 = 60 => "Passes", "", 1..=300, within 0..=5000;
        /// The depth of each shower.
        rain: f32 = 0.3 => "Rain", "m", 0..=2, within 0..=100;
        /// The share of its own depth that water dissolves in each pass.
        solubility: f32 = 0.05 => "Solubility", "", 0..=0.3, within 0..=1;
        /// The share of the water that dries in each pass.
        evaporation: f32 = 0.1 => "Evaporation", "", 0..=1;
        /// The share of its own depth that water can carry as sediment.
        capacity: f32 = 0.2 => "Capacity", "", 0..=1;
    }
}

parameters! {
    /// Lets streams cut branching valleys, faster where more drains through. Hollows silt up, and the rest of the
    /// spoil is carried away.
    pub struct Incision {
        /// How many times the streams find their way anew.
        passes: u32 = 20 => "Passes", "", 1..=100, within 0..=1000;
        /// How fast they cut.
        strength: f32 = 0.3 => "Strength", "", 0..=2, within 0..=100;
    }
}

/// One step in making land.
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

    fn apply(&self, land: &mut Grid, chance: Stream) {
        match self {
            Self::Faults(step) => landform::faults(land, step, chance),
            Self::DiamondSquare(step) => landform::diamond_square(land, step, chance),
            Self::Noise(step) => landform::noise(land, step, chance),
            Self::Valley(step) => landform::valley(land, step, chance),
            Self::Dome(step) => landform::dome(land, step, chance),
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

parameters! {
    /// A square of generated land.
    pub struct Landscape {
        /// The length of a side.
        size: f32 = 1300.0 => "Size", "m", 200..=5000, within 1..=1_000_000;
        /// The number of cells along a side.
        cells: u32 = 260 => "Cells", "", 32..=1024, within 2..=8193;
        /// Picks one of the lands that the steps can make.
        seed: u32 = 1 => "Seed", "", 0..=100, within 0..=4_294_967_295_u32;
        /// The height of the lowest ground.
        base: f32 = 400.0 => "Lowest ground", "m", -100..=2000, within -100_000..=100_000;
        /// The height of the sea, if there is one.
        sea_level: Option<f32> = None => "Sea level", "m", -100..=500, within -100_000..=100_000;
        /// What is done to level ground, in order.
        steps: Vec<Step> = Vec::new() => "Steps";
    }
}

impl Landscape {
    /// Finds the first parameter that is outside its limits.
    pub fn check(&self) -> Result<(), Error> {
        parameter::check(self)
    }

    /// Makes the land. `going_on` is told the share that is done before each step, and can stop the work,
    /// which then gives `None`.
    pub fn generate(&self, going_on: impl Fn(f32) -> bool) -> Result<Option<Heightfield>, Error> {
        self.check()?;
        let (cells, cell_m) = (self.cells as usize, Vec2::splat(self.size / self.cells as f32));
        let mut land = Grid::from_fn(cells, cells, cell_m, |_, _| 0.0);
        for (index, step) in self.steps.iter().enumerate() {
            if !going_on(index as f32 / self.steps.len() as f32) {
                return Ok(None);
            }
            // A step's chance goes by its kind, not its place, so that it survives reordering.
            let (name, _) = step.describe();
            let earlier = self.steps[..index].iter().filter(|other| other.describe().0 == name).count();
            let kind = name.bytes().map(u64::from).sum();
            step.apply(&mut land, Stream::new(self.seed.into(), Purpose::Landform, kind, earlier as u32));
        }
        let lift_m = self.base - land.range().0;
        let mut heightfield = Heightfield::new(
            cells,
            land.values.iter().map(|height| height + lift_m).collect(),
            cell_m,
            None,
        )?;
        heightfield.sea_level_m = self.sea_level;
        Ok(Some(heightfield))
    }
}
