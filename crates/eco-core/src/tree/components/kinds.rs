//! The kinds of component and their parameters.

use serde::{Deserialize, Serialize};

use super::Quantity;
use crate::graph::Polyline;
use crate::parameter::{Field, Parameters};

/// 360° divided by the square of the golden ratio.
const GOLDEN_ANGLE_DEG: f32 = 137.507_77;

/// What a component makes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Kind {
    /// A tube.
    Stem(Stem),
    /// A leaf or a petal.
    Blade(Blade),
    /// A solid of revolution.
    Body(Body),
    /// Copies along a stem.
    Along(Along),
    /// Copies in a ring.
    Whorl(Whorl),
    /// Copies over a disc or a ball.
    Spiral(Spiral),
}

impl Kind {
    /// One of each kind, with its defaults.
    pub fn all() -> [Self; 6] {
        [
            Self::Stem(Stem::default()),
            Self::Blade(Blade::default()),
            Self::Body(Body::default()),
            Self::Along(Along::default()),
            Self::Whorl(Whorl::default()),
            Self::Spiral(Spiral::default()),
        ]
    }

    /// The kind's name and its help.
    pub fn describe(&self) -> [&'static str; 2] {
        match self {
            Self::Stem(_) => ["Stem", Stem::HELP],
            Self::Blade(_) => ["Blade", Blade::HELP],
            Self::Body(_) => ["Body", Body::HELP],
            Self::Along(_) => ["Along", Along::HELP],
            Self::Whorl(_) => ["Whorl", Whorl::HELP],
            Self::Spiral(_) => ["Spiral", Spiral::HELP],
        }
    }

    /// The number of copies, if it is a multiplier.
    pub fn count(&self) -> Option<&Quantity> {
        match self {
            Self::Along(Along { count, .. })
            | Self::Whorl(Whorl { count, .. })
            | Self::Spiral(Spiral { count, .. }) => Some(count),
            Self::Stem(_) | Self::Blade(_) | Self::Body(_) => None,
        }
    }

    /// The outline and the surface, unless it is a multiplier.
    pub fn appearance(&self) -> Option<(&Polyline, &Surface)> {
        match self {
            Self::Stem(Stem { outline, surface, .. })
            | Self::Blade(Blade { outline, surface, .. })
            | Self::Body(Body { outline, surface, .. }) => Some((outline, surface)),
            Self::Along(_) | Self::Whorl(_) | Self::Spiral(_) => None,
        }
    }
}

impl Parameters for Kind {
    fn fields(&mut self) -> Vec<Field<'_>> {
        match self {
            Self::Stem(kind) => kind.fields(),
            Self::Blade(kind) => kind.fields(),
            Self::Body(kind) => kind.fields(),
            Self::Along(kind) => kind.fields(),
            Self::Whorl(kind) => kind.fields(),
            Self::Spiral(kind) => kind.fields(),
        }
    }
}

parameters! {
    /// A stalk, a shoot or a trunk.
    pub struct Stem {
        /// The length when fully grown.
        length: Quantity = Quantity::of(0.3) => "Length", "m", 0.002..=3.0, within 0.0..=150.0;
        /// The diameter where the outline is 1.
        width: Quantity = Quantity::of(0.006) => "Width", "m", 0.0002..=0.1, within 0.0..=20.0;
        /// How far it turns from base to tip, away from the stem that bears it.
        curve: Quantity = Quantity::of(0.0) => "Curve", "°", -180.0..=180.0, within -720.0..=720.0;
        /// How far it would bend down if it started level. Below 0 it bends up.
        sag: Quantity = Quantity::of(0.0) => "Sag", "°", -120.0..=120.0, within -360.0..=360.0;
        /// The width from base to tip.
        outline: Polyline = Polyline(vec![(0.0, 1.0), (1.0, 0.6)]) => "Outline";
        /// Makes it wood: it takes the species' bark, bends in the wind and can be shaped. In an organ
        /// this has no effect.
        bark: bool = false => "Bark";
        /// Its colours, unless it has bark.
        surface: Surface = Surface::default() => "Surface";
    }
}

parameters! {
    /// A leaf, a petal or a scale.
    pub struct Blade {
        /// The length when fully grown.
        length: Quantity = Quantity::of(0.05) => "Length", "m", 0.002..=1.0, within 0.0..=30.0;
        /// The width where the outline is 1.
        width: Quantity = Quantity::of(0.03) => "Width", "m", 0.001..=0.5, within 0.0..=30.0;
        /// How far it arches back from base to tip. Below 0 it curls inward.
        curve: Quantity = Quantity::of(20.0) => "Curve", "°", -180.0..=180.0, within -720.0..=720.0;
        /// How far it would bend down if it started level. Below 0 it bends up.
        sag: Quantity = Quantity::of(0.0) => "Sag", "°", -120.0..=120.0, within -360.0..=360.0;
        /// How far the edges rise above the midrib, over half the width.
        cup: Quantity = Quantity::of(0.25) => "Cup", "", -1.5..=1.5, within -5.0..=5.0;
        /// How much the edges wave, over half the width.
        ruffle: f32 = 0.0 => "Ruffle", "", 0.0..=0.5, within 0.0..=2.0;
        /// The width from base to tip.
        outline: Polyline = Polyline(vec![(0.0, 0.1), (0.25, 0.75), (0.55, 1.0), (0.85, 0.65), (1.0, 0.0)])
            => "Outline";
        /// Its colours.
        surface: Surface = Surface::default() => "Surface";
    }
}

parameters! {
    /// A fruit, a bud, a cone or a bell: an outline turned about its axis.
    pub struct Body {
        /// The length when fully grown.
        length: Quantity = Quantity::of(0.015) => "Length", "m", 0.001..=0.5, within 0.0..=30.0;
        /// The diameter where the outline is 1.
        width: Quantity = Quantity::of(0.015) => "Width", "m", 0.001..=0.5, within 0.0..=30.0;
        /// How far its axis turns from base to tip.
        curve: Quantity = Quantity::of(0.0) => "Curve", "°", -180.0..=180.0, within -720.0..=720.0;
        /// The width from base to tip. An end that is not 0 is open.
        outline: Polyline =
            Polyline(vec![(0.0, 0.0), (0.04, 0.45), (0.2, 0.86), (0.5, 1.04), (0.8, 0.86), (0.96, 0.45), (1.0, 0.0)])
            => "Outline";
        /// Its colours.
        surface: Surface = Surface::default() => "Surface";
    }
}

parameters! {
    /// Repeats its children along the stem, blade or body that bears it.
    pub struct Along {
        /// The number of copies.
        count: Quantity = Quantity::of(8.0) => "Count", "", 1.0..=100.0, within 0.0..=1000000.0;
        /// Where the first copy stands: 0 is the base and 1 the tip.
        from: f32 = 0.2 => "From", "", 0.0..=1.0, within 0.0..=1.0;
        /// Where the last copy stands.
        to: f32 = 0.9 => "To", "", 0.0..=1.0, within 0.0..=1.0;
        /// The turn about the stem from one copy to the next: 180° makes two rows.
        divergence: f32 = GOLDEN_ANGLE_DEG => "Divergence", "°", 0.0..=180.0, within -360.0..=360.0;
        /// The angle between each copy and the stem.
        spread: Quantity = Quantity::of(55.0) => "Spread", "°", 0.0..=180.0, within -360.0..=360.0;
    }
}

parameters! {
    /// Repeats its children in a ring, as petals stand.
    pub struct Whorl {
        /// The number of copies.
        count: Quantity = Quantity::of(5.0) => "Count", "", 1.0..=60.0, within 0.0..=1000000.0;
        /// The radius of the ring.
        radius: Quantity = Quantity::of(0.0) => "Radius", "m", 0.0..=0.3, within 0.0..=50.0;
        /// The angle between each copy and the axis: 0° is a closed bud and 90° a flat flower.
        spread: Quantity = Quantity::of(70.0) => "Spread", "°", 0.0..=180.0, within -360.0..=360.0;
    }
}

parameters! {
    /// Repeats its children by the golden angle over a disc or a ball, from the middle outward, each on an
    /// equal area.
    pub struct Spiral {
        /// The number of copies.
        count: Quantity = Quantity::of(80.0) => "Count", "", 1.0..=2000.0, within 0.0..=1000000.0;
        /// The radius of the disc or the ball.
        radius: Quantity = Quantity::of(0.03) => "Radius", "m", 0.0..=0.3, within 0.0..=50.0;
        /// How much of a ball is covered: 0° is a flat disc, 90° a dome and 180° the whole ball.
        dome: Quantity = Quantity::of(30.0) => "Dome", "°", 0.0..=180.0, within 0.0..=180.0;
        /// The turn from one copy to the next.
        divergence: f32 = GOLDEN_ANGLE_DEG => "Divergence", "°", 130.0..=145.0, within -360.0..=360.0;
    }
}

choices! {
    /// The markings of a surface.
    pub enum Pattern {
        /// Slight mottling only.
        Plain,
        /// A midrib and side veins.
        Veins,
        /// Streaks from base to tip.
        Streaks,
        /// Dark spots with pale rims.
        Spots,
        /// Overlapping scales, as on a cone.
        Scales,
    }
}

parameters! {
    /// The colours of a stem, a blade or a body.
    pub struct Surface {
        /// The main colour.
        colour: [u8; 3] = [88, 124, 52] => "Colour";
        /// The colour at the tip.
        tip_colour: [u8; 3] = [240, 236, 226] => "Tip colour";
        /// How far down from the tip its colour reaches. At 0 it is not used.
        tip_reach: f32 = 0.0 => "Tip reach", "", 0.0..=1.0, within 0.0..=1.0;
        /// The colour before it ripens.
        unripe_colour: [u8; 3] = [118, 150, 66] => "Unripe colour";
        /// The age at which it has its ripe colours. At 0 it has them from the start.
        ripe_at: f32 = 0.0 => "Ripe at", "", 0.0..=1.0, within 0.0..=1.0;
        /// Its markings.
        pattern: Pattern = Pattern::Plain => "Pattern";
        /// From matt to polished.
        gloss: f32 = 0.2 => "Gloss", "", 0.0..=1.0, within 0.0..=1.0;
    }
}

parameters! {
    /// How a component sits in its slot.
    pub struct Placement {
        /// Multiplies the size of the component and of all that it bears.
        scale: Quantity = Quantity::of(1.0) => "Scale", "", 0.0..=2.0, within 0.0..=100.0;
        /// Turns it about the slot's axis, before it is tilted.
        turn: Quantity = Quantity::of(0.0) => "Turn", "°", -180.0..=180.0, within -720.0..=720.0;
        /// Tilts it away from the slot's axis.
        tilt: Quantity = Quantity::of(0.0) => "Tilt", "°", -180.0..=180.0, within -720.0..=720.0;
        /// Rolls it about its own axis.
        roll: Quantity = Quantity::of(0.0) => "Roll", "°", -180.0..=180.0, within -720.0..=720.0;
    }
}

parameters! {
    /// The events of a component's life. Times are shares of the life of the whole plant or organ.
    pub struct Schedule {
        /// How long after its parent it starts.
        starts: Quantity = Quantity::of(0.0) => "Starts after", "", 0.0..=1.0, within 0.0..=1.0;
        /// How long it takes to reach its full size.
        grows: f32 = 0.3 => "Grows for", "", 0.01..=1.0, within 0.01..=1.0;
        /// The age at which it withers away, with all that it bears. At 1 it stays.
        falls: f32 = 1.0 => "Falls at", "", 0.0..=1.0, within 0.0..=1.0;
    }
}
