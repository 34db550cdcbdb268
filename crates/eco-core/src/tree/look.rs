//! The parameters of bark and foliage.

use crate::season::Season;

choices! {
    /// The outline of a painted leaf.
    pub enum LeafOutline {
        /// Egg-shaped and pointed, as on beech.
        Oval,
        /// Five-pointed, as on maple.
        Palmate,
        /// With rounded lobes, as on oak.
        Lobed,
        /// Long and narrow, as on willow.
        Lance,
        /// Broad at the base and toothed, as on birch and poplar.
        Triangular,
        /// Nearly round and toothed, as on hazel.
        Round,
        /// Short needles all round the shoot, as on spruce.
        Needles,
        /// Long needles in brushes at the shoot's end, as on pine.
        Tufts,
        /// The polygons that an L-system draws, unchanged. Other leaves are plain kites.
        Drawn,
        /// Heart-shaped and lopsided, as on lime.
        Heart,
        /// Pairs of leaflets along a stalk, as on ash and rowan.
        Pinnate,
        /// Twice divided into tiny leaflets, as on acacia.
        Bipinnate,
        /// Flat needles in two rows, as on fir.
        Comb,
        /// Soft needles in tufts on short shoots, as on larch.
        Rosettes,
        /// Short, sharp needles in whorls of three, as on juniper.
        Awls,
    }
}

impl LeafOutline {
    /// Whether the leaves are needles.
    #[doc(hidden)]
    pub fn is_needle(self) -> bool {
        matches!(self, Self::Needles | Self::Tufts | Self::Comb | Self::Rosettes | Self::Awls)
    }
}

choices! {
    /// The pattern of painted bark.
    pub enum BarkPattern {
        /// Smooth and mottled, as on beech.
        Smooth,
        /// Long, deep ridges, as on oak.
        Furrowed,
        /// Large plates between cracks, as on pine.
        Plated,
        /// Small flakes, as on spruce.
        Scaly,
        /// Pale with dark dashes, as on birch.
        Papery,
    }
}

parameters! {
    /// A species' bark and foliage.
    pub struct Look {
        /// The outline of the painted leaf.
        leaf_outline: LeafOutline = LeafOutline::Oval => "Leaf outline";
        /// The length of one card of foliage, in leaves. At 1 a card is a single leaf; above that it is
        /// a whole spray, which fills a crown with far fewer triangles.
        spray: f32 = 1.0 => "Spray", "", 1..=16, within 1..=40;
        /// How far side shoots stand out from a spray: 0 gives a single strand of leaves.
        spray_spread: f32 = 0.8 => "Spray spread", "", 0..=1;
        /// How closely shoots fill a spray. Below 1 the sky shows between its leaves, and more light gets into the crown.
        spray_density: f32 = 1.0 => "Spray density", "", 0.25..=1.25, within 0.1..=2;
        /// A factor on the width of a card.
        leaf_width: f32 = 1.0 => "Leaf width", "", 0.1..=2, within 0.01..=100;
        /// How far leaves lie level, in layers as on beech, rather than face out of the crown.
        leaf_layering: f32 = 0.0 => "Layering", "", 0..=1;
        /// The share of the foliage that is shed for want of light, from the inside of the crown.
        bare_inside: f32 = 0.0 => "Bare inside", "", 0..=0.8;
        /// How far the foliage that Bare inside sheds lies in clefts, which part an even crown into billows.
        clefts: f32 = 0.0 => "Clefts", "", 0..=1;
        /// How much the upper side of a leaf shines.
        leaf_gloss: f32 = 0.4 => "Gloss", "", 0..=1;
        /// The colour of the young leaves in spring.
        spring_colour: [u8; 3] = [118, 156, 53] => "Spring colour";
        /// The colour of the leaves in summer.
        leaf_colour: [u8; 3] = [78, 118, 44] => "Summer colour";
        /// The colour that the leaves turn in autumn.
        autumn_colour: [u8; 3] = [196, 128, 40] => "Autumn colour";
        /// Whether the leaves stay green all year.
        evergreen: bool = false => "Evergreen";
        /// How much later than in most trees the leaves come out. A cherry flowers before its leaves.
        leaf_out: f32 = 0.0 => "Leaves out later", "months", -1.0..=1.0, within -2.0..=1.0;
        /// Your own PNG, JPEG or BMP in place of the painted card, with the stalk at the bottom. An image
        /// with no transparency is cut out from the colour of its corners.
        leaf_image: Option<String> = None => "Leaf image";
        /// The alpha-test threshold: where the image is less opaque than this, it is cut away.
        leaf_cutoff: f32 = 0.5 => "Cut-off", "", 0..=1;
        /// Whether leaves show from below too.
        two_sided: bool = true => "Two-sided";
        /// Whether each card is a billboard, which turns to face the camera. Exported models keep theirs
        /// still.
        billboards: bool = false => "Face the camera";
        /// The pattern of the painted bark.
        bark_pattern: BarkPattern = BarkPattern::Smooth => "Bark pattern";
        /// The size of its ridges, plates or scales.
        bark_grain: f32 = 1.0 => "Bark grain", "", 0.4..=2.5, within 0.2..=4;
        /// The colour of the bark.
        bark_colour: [u8; 3] = [124, 118, 106] => "Bark colour";
        /// How far up the tree the bark is old and dark, as a share of its height.
        old_bark_height: f32 = 0.0 => "Old bark", "", 0..=1;
        /// The colour of that old bark. It can only be darker than the bark colour.
        old_bark_colour: [u8; 3] = [70, 64, 58] => "Old bark colour";
        /// How much moss grows low on the trunk's north side.
        moss: f32 = 0.0 => "Moss", "", 0..=1;
        /// How far the trunk and the limbs are from round and straight.
        gnarl: f32 = 0.0 => "Gnarl", "", 0..=1, within 0..=3;
        /// The stubs of dead branches on each metre of the lower trunk.
        dead_stubs: f32 = 0.0 => "Dead stubs", "", 0..=6, within 0..=20;
        /// The dead twigs on each metre of thick wood. Only a mesh at full detail has them.
        dead_twigs: f32 = 0.0 => "Dead twigs", "", 0..=4, within 0..=10;
        /// How much darker and browner twigs are than the trunk.
        twig_shade: f32 = 0.4 => "Twig shade", "", 0..=1;
        /// How much the trunk widens at its base (butt swell).
        root_flare: f32 = 0.6 => "Root flare", "", 0..=2, within 0..=5;
        /// The ridges that run up the trunk.
        lobes: u32 = 0 => "Lobes", "", 0..=12, within 0..=100;
        /// How deep they are, over its radius.
        lobe_depth: f32 = 0.08 => "Lobe depth", "", 0..=0.3, within 0..=1;
        /// Your own tiling PNG, JPEG or BMP in place of the painted bark, with the grain upright.
        bark_image: Option<String> = None => "Bark image";
    }
}

impl Look {
    /// The shortest card, in leaves, that is painted as a spray.
    const MIN_SPRAY: f32 = 2.0;

    /// Derives the spring colour from the summer one, for a species that has none of its own.
    #[doc(hidden)]
    pub fn derive_spring_colour(&mut self) {
        const YOUNG_LEAF: [u8; 3] = [158, 194, 61];
        self.spring_colour = [0, 1, 2].map(|channel| self.leaf_colour[channel].midpoint(YOUNG_LEAF[channel]));
    }

    /// The season that the foliage shows at this time of year.
    #[doc(hidden)]
    pub fn foliage_in(&self, season: Season) -> Season {
        if self.evergreen { Season::Summer } else { season }
    }

    /// Whether leaves are meshed as polygons, rather than as textured cards.
    pub(crate) fn has_polygon_leaves(&self) -> bool {
        self.leaf_outline == LeafOutline::Drawn && self.leaf_image.is_none()
    }

    /// Whether a card shows a painted twig with many leaves, rather than one leaf, one shoot of needles or an image.
    pub(crate) fn is_spray(&self) -> bool {
        self.card_length() >= Self::MIN_SPRAY && self.leaf_image.is_none()
    }

    /// A card's length, in leaves.
    pub(crate) fn card_length(&self) -> f32 {
        if self.has_polygon_leaves() { 1.0 } else { self.spray }
    }

    /// A card's width over its length.
    pub(crate) fn card_aspect(&self) -> f32 {
        self.texture_aspect() * self.leaf_width
    }

    /// The width of what is painted on a card over its length.
    pub(crate) fn texture_aspect(&self) -> f32 {
        if self.leaf_image.is_some() || self.has_polygon_leaves() {
            return 1.0;
        }
        let leaf = match self.leaf_outline {
            LeafOutline::Lance
            | LeafOutline::Needles
            | LeafOutline::Comb
            | LeafOutline::Rosettes
            | LeafOutline::Awls
                if !self.is_spray() =>
            {
                0.3
            }
            _ => 1.0,
        };
        ((1.0 + 0.6 * (self.spray - 1.0).min(1.0)) * leaf / self.spray
            + self.spray_spread * 0.8 * (self.spray - 1.0).min(1.0))
        .min(1.0)
    }
}
