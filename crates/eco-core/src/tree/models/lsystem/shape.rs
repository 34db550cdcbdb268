//! The parameters of an L-system.

choices! {
    /// The language that a grammar is written in.
    pub enum Notation {
        /// That of The Algorithmic Beauty of Plants, with contexts, parameters and probabilities.
        Sylva,
        /// Lparser's: an axiom, and then rules such as `A=F[+A]`.
        Lparser,
        /// Fractint's: an axiom, and then rules such as `F=F+F`, drawn in one plane.
        Fractint,
    }
}

const DEFAULT_GRAMMAR: &str = "\
# Each apex A makes a segment, two side shoots and a new apex.
axiom: F(3) A(1)
A(s) -> !(s) F(2*s) [& B(0.7*s)] /(137) [& B(0.7*s)] /(137) A(0.85*s)
B(s) -> !(0.5*s) F(2*s) $ [+L] [-L] [+ B(0.7*s)] [- B(0.7*s)] L
";

parameters! {
    /// An L-system: rules rewrite a word, and a turtle draws it.
    pub struct LSystemShape {
        /// The axiom and the rules.
        grammar: String = DEFAULT_GRAMMAR.to_owned() => "Grammar";
        /// The language that they are written in.
        notation: Notation = Notation::Sylva => "Notation";
        /// How often the word is rewritten. With a fraction, what the last pass makes is partly grown.
        depth: f32 = 8.0 => "Depth", "", 0..=20, within 0..=1000;
        /// The angle of a turn with no argument. Expressions can use it as `angle`.
        angle: f32 = 45.0 => "Angle", "°", 0..=120, within -360..=360;
        /// The length of one step.
        length: f32 = 0.6 => "Length", "m", 0.01..=2, within 0..=10_000;
        /// The radius that the turtle starts with.
        radius: f32 = 0.1 => "Radius", "m", 0..=0.5, within 0..=1000;
        /// What a `!` with no argument takes off it.
        radius_decrement: f32 = 0.01 => "Decrement", "m", 0..=0.05, within 0..=1000;
        /// In Lparser's notation: a segment's diameter, in hundredths of its length.
        thickness: f32 = 20.0 => "Thickness", "%", 0..=100, within 0..=100_000;
        /// In Lparser's notation: the least diameter, in hundredths of the first step.
        least_thickness: f32 = 0.0 => "Least thickness", "%", 0..=20, within 0..=100_000;
        /// The length of the leaf that `L` makes.
        leaf_size: f32 = 0.12 => "Leaf size", "m", 0..=0.5, within 0..=100;
        /// How far a level segment makes the turtle sag, in radians. Below zero it rises.
        tropism: f32 = 0.0 => "Tropism", "", -0.5..=0.5, within -10..=10;
        /// How much each turn varies at random, which makes individuals differ.
        variation: f32 = 0.0 => "Variation", "°", 0..=30, within 0..=180;
        /// The height that the plant is scaled to. Left out, it is as the lengths make it.
        height: Option<f32> = None => "Height", "m", 0.2..=40, within 0.001..=1000;
        /// How easily the wind moves the plant.
        flexibility: f32 = 1.0 => "Flexibility", "", 0..=3, within 0..=10;
    }
}
