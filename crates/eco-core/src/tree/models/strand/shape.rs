//! The parameters of the strand tree.

use crate::graph::GraphPair;

choices! {
    /// How leaves are arranged on a twig (phyllotaxis).
    pub enum Arrangement {
        /// Opposite pairs, square to the twig.
        Stacked,
        /// On alternate sides.
        Staggered,
        /// Winding round the twig.
        Spiral,
        /// All at the tip.
        Bunched,
        /// On alternate sides, at an acute angle.
        Coniferous,
    }
}

choices! {
    /// What becomes of a branch that comes down to the ground.
    pub enum GroundRule {
        /// It goes on into the soil.
        Ignore,
        /// It stops short of the soil.
        End,
        /// It turns and runs along the soil.
        Lie,
        /// It curves up as it nears the soil, each branch at a height of its own.
        Avoid,
    }
}

parameters! {
    /// The strand tree. The trunk holds all the strands, and each fork divides them between a main and
    /// a side branch, until a twig holds one and bears leaves.
    pub struct StrandShape {
        /// How many twigs the tree ends in (S). More strands make it fuller, taller and thicker.
        strands: u32 = 1000 => "Strands", "", 1..=10_000, within 1..=1_000_000;
        /// The length of bare trunk below the first fork.
        trunk_length: f32 = 5.0 => "Trunk length", "m", 0..=10, within 0..=200;
        /// The diameter of one twig. A limb is this times the square root of its strands.
        thickness: f32 = 0.01 => "Thickness", "m", 0..=0.05, within 0..=1;
        /// How much faster than that branches thin toward their twigs. Thick limbs keep their diameter.
        taper: f32 = 0.0 => "Taper", "", 0..=0.5, within 0..=1;
        /// How firmly the trunk holds its line at a fork (gravicentralism): 1 gives one straight stem.
        straightness: f32 = 0.3 => "Straightness", "", 0..=1;
        /// How far round the limb each side branch stands from the one before (phyllotaxis).
        twist: f32 = 85.0 => "Twist", "°", 0..=360, within -360..=720;
        /// How many limbs leave the trunk at about one height, as on spruce and pine.
        whorl: u32 = 1 => "Whorl", "", 1..=8, within 1..=50;
        /// How far a branch turns away from the trunk at each fork, toward the light at the crown's edge.
        outward: f32 = 0.0 => "Outward turn", "°", 0..=45, within -90..=90;
        /// A segment's length goes with this power of its strands, within the two length ratios. Near 0.3, twigs
        /// fill a crown evenly; at 0.5 they bunch at the ends of the limbs.
        length_power: f32 = 0.5 => "Length power", "", 0..=1;
        /// How far twigs gather in clumps at the ends of the boughs, with gaps between them.
        clumping: f32 = 0.0 => "Clumping", "", 0..=1;
        /// How far limbs are lengthened or shortened to give the crown an even, rounded outline.
        rounding: f32 = 0.0 => "Rounding", "", 0..=1;
        /// How far branches spread their shoots in level fans (plagiotropism), as beech and spruce do.
        flatness: f32 = 0.0 => "Flatness", "", 0..=1;
        /// The greatest random turn at each fork, which makes limbs crooked.
        writhe: f32 = 0.0 => "Writhe", "°", 0..=45, within 0..=180;
        /// How much lengths, angles and shares vary at random. With no variation and no writhe, every seed
        /// gives the same branches.
        variation: f32 = 0.0 => "Variation", "", 0..=1;
        /// What becomes of a branch that comes down to the ground.
        ground: GroundRule = GroundRule::Ignore => "At the ground";
        /// How far above the soil such branches end, lie or level out.
        clearance: f32 = 0.3 => "Clearance", "m", 0..=3, within 0..=100;
        /// How easily the wind moves the tree.
        flexibility: f32 = 1.0 => "Flexibility", "", 0..=3, within 0..=10;
        /// How many leaves, or sprays of leaves, each twig bears.
        leaves_per_twig: u32 = 5 => "Leaves a twig", "", 0..=30, within 0..=1000;
        /// The thickest wood that bears leaves, in strands. At 1 only the twigs do.
        leafy_strands: u32 = 1 => "Leafy strands", "", 1..=30, within 1..=1000;
        /// The length of one leaf or needle.
        leaf_size: f32 = 0.1 => "Leaf size", "m", 0..=0.5, within 0..=10;
        /// How the leaves are arranged on their twig.
        leaf_arrangement: Arrangement = Arrangement::Spiral => "Arrangement";
        /// How far leaves hang down. Below zero they reach up.
        leaf_droop: f32 = 0.0 => "Leaf droop", "", -1..=1;
        /// The share of a fork's strands that stays in the main branch. At 0.5 limbs fork evenly; near
        /// 1 a long leader sheds many small side branches.
        strand_share: GraphPair = GraphPair::over_g(&[(0.0, 0.75), (15.0, 0.9)]) => "Strand share", "", 0.5..=1;
        /// The angle between the two branches of a fork.
        fork_angle: GraphPair = GraphPair::constant(45.0) => "Fork angle", "°", 0..=180;
        /// How far a branch turns toward the ground at each fork. Above zero it weeps; below zero it
        /// reaches for the sky.
        gravimorphism: GraphPair = GraphPair::constant(0.0) => "Gravimorphism", "°", -180..=180;
        /// The minimum of a segment's length over its parent's. By default thinner branches are shorter;
        /// raise this to keep them long.
        least_length_ratio: GraphPair = GraphPair::over_g(&[(0.0, 1.0), (7.5, 0.45), (15.0, 1.0)])
            => "Least length ratio", "", 0..=10;
        /// The maximum of a segment's length over its parent's. Below 1 it shortens every step outward.
        greatest_length_ratio: GraphPair = GraphPair::constant(1.0) => "Greatest length ratio", "", 0..=10;
        /// Stretches the segments that leave a fork, without passing the change on to those after them.
        length_scale: GraphPair = GraphPair::constant(1.0) => "Length scale", "", 0..=10;
    }
}
