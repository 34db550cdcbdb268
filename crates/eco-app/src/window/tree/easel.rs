//! Draws the tree for the viewport, with a lighter mesh while things move.

use anyhow::Result;
use eco_core::tree::Detail;
use eco_core::{Picture, Species};
use eco_render::{Camera, View};

use crate::window::painter::{Easel, Finish};
use crate::work::studio::Studio;
use crate::work::tree_stage::{Built, Specimen, TreeStage};

#[derive(Clone, PartialEq)]
pub struct Sitting {
    pub specimen: Specimen,
    /// Whether the view's camera should stand back to frame the full-grown tree.
    pub reframe: bool,
}

pub struct Facts {
    pub built: Built,
    /// Whether `built` is a stand-in for the mesh that was asked for.
    pub is_draft: bool,
    pub camera: Camera,
    /// The species that the camera was chosen to frame, if one was.
    pub framed: Option<Species>,
}

/// Each kind of mesh has a stage of its own, so that going from one to the other rebuilds nothing.
#[derive(Default)]
pub struct TreeEasel {
    full: TreeStage,
    draft: TreeStage,
    framing: TreeStage,
}

impl Easel for TreeEasel {
    type Subject = Sitting;
    type Facts = Facts;

    fn draw(
        &mut self,
        studio: &Studio,
        Sitting { specimen, reframe }: &Sitting,
        view: &View,
        finish: Finish,
    ) -> Result<(Picture, Facts)> {
        let mut view = *view;
        if *reframe {
            view.camera = self.framing.camera(
                &Specimen { age: 1.0, detail: Detail::default(), ..specimen.clone() },
                view.aspect(),
            )?;
            self.full.share_growth(&self.framing);
            self.draft.share_growth(&self.framing);
        }
        let most = match finish {
            Finish::Draft(..0.5) => 16_000,
            Finish::Draft(_) => 100_000,
            Finish::Full => u32::MAX,
        };
        let is_draft = specimen.detail.level == 0 && specimen.detail.budget.unwrap_or(u32::MAX) > most;
        let (stage, other, drawn) = if is_draft {
            (
                &mut self.draft,
                &mut self.full,
                Specimen { detail: Detail::new(Some(most), 0), ..specimen.clone() },
            )
        } else {
            (&mut self.full, &mut self.draft, specimen.clone())
        };
        let picture = stage.draw(studio, &drawn, &view)?.picture;
        other.share_growth(stage);
        Ok((
            picture,
            Facts {
                built: stage.build(&drawn)?,
                is_draft,
                camera: view.camera,
                framed: reframe.then(|| specimen.species.clone()),
            },
        ))
    }
}
