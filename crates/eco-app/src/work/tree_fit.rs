//! Fits a species' graphs to an outline.

use std::path::Path;

use anyhow::{Context, Result, bail};
use eco_core::Species;
use eco_core::tree::{EnvelopeForm, Fit, Profile, Shape};

use super::progress::Progress;
use crate::language::term;

/// The tree so far is shown after this many generations of the search.
const GENERATIONS_PER_PREVIEW: u32 = 10;

/// A shape with fitted graphs, and how well its radius by height overlaps the outline on other seeds.
#[derive(Clone)]
pub struct Fitted {
    pub shape: Shape,
    pub overlap: f32,
}

impl Fitted {
    /// Gives a species the graphs, and takes off the size and the envelope that would hide them.
    pub fn apply_to(&self, species: &mut Species) {
        species.shape = self.shape.clone();
        species.shaping.envelope.form = EnvelopeForm::Natural;
        species.shaping.size = Default::default();
    }
}

/// Reads the outline of a silhouette.
pub fn read_silhouette(path: &Path) -> Result<Profile> {
    Profile::of_silhouette(&eco_io::image::read_texture(path)?).with_context(|| path.display().to_string())
}

/// Searches for graphs that grow a tree of this outline and height. `preview` is given the tree as it improves.
pub fn fit(
    species: &Species,
    target: Profile,
    height_m: f32,
    progress: &dyn Progress,
    mut preview: impl FnMut(&Fitted),
) -> Result<Fitted> {
    let Shape::Strand(shape) = &species.shape else {
        bail!(tr!(
            "tree-fit-only-strand-tree-has",
            name = species.name,
            model = term(species.shape.describe()[1])
        ));
    };
    species.check()?;
    let mut fit = Fit::new(shape, &species.look, target, height_m);
    let best = |fit: &Fit| {
        let (shape, overlap) = fit.best();
        Fitted { shape: Shape::Strand(shape), overlap }
    };
    for generation in 1..Fit::GENERATIONS {
        progress.report(tr!("tree-fit-fitting"), fit.advance())?;
        if generation % GENERATIONS_PER_PREVIEW == 0 {
            preview(&best(&fit));
        }
    }
    fit.advance();
    Ok(best(&fit))
}
