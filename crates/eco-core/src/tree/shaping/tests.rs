use glam::Vec3;

use super::*;
use crate::tree::assertions::{assert_greater, assert_less, assert_near};
use crate::tree::{Segment, Shape, StrandShape};

fn grown(shape: StrandShape) -> Skeleton {
    Skeleton::grow(&Shape::Strand(StrandShape { strands: 600, ..shape }), 1).unwrap()
}

fn shaped(change: impl FnOnce(&mut Shaping)) -> Skeleton {
    let mut shaping = Shaping::default();
    change(&mut shaping);
    let tree = grown(StrandShape::default()).shaped(&shaping, &Look::default()).unwrap();
    for segment in tree.segments.iter().filter(|segment| segment.length_m > 0.0) {
        let Some(parent) = segment.parent.map(|parent| &tree.segments[parent as usize]) else { continue };
        assert_less(segment.base.distance(parent.base), parent.length_m + 1e-3);
    }
    tree
}

fn tips(tree: &Skeleton) -> Vec<Vec3> {
    tree.segments.iter().map(Segment::tip).collect()
}

fn mean_tip(tree: &Skeleton) -> Vec3 {
    tips(tree).iter().sum::<Vec3>() / tree.segments.len() as f32
}

fn on_first_limb() -> LimbEdit {
    LimbEdit { limb: vec![0, 0], ..LimbEdit::default() }
}

#[test]
fn shaping_that_is_switched_off_changes_nothing() {
    let switched_off = shaped(|shaping| {
        shaping.size = Size { enabled: false, height: Some(3.0), ..Size::default() };
        shaping.envelope =
            CrownEnvelope { enabled: false, form: EnvelopeForm::Box, ..CrownEnvelope::default() };
        shaping.posture = Posture { enabled: false, wind: 1.0, ..Posture::default() };
        shaping.stool = Stool { enabled: false, trunks: 3, ..Stool::default() };
        shaping.damage = Damage { enabled: false, dead: 1.0, ..Damage::default() };
        shaping.edits = vec![LimbEdit { enabled: false, cut: true, ..on_first_limb() }];
    });
    assert_eq!(tips(&switched_off), tips(&grown(StrandShape::default())));
}

#[test]
fn the_trunk_leans_by_its_angle_toward_its_bearing() {
    let tree = shaped(|shaping| shaping.posture = Posture { lean: 30.0, bearing: 0.0, ..Posture::default() });
    let heading = tree.segments[0].heading();
    assert!(heading.abs_diff_eq(Vec3::new(0.0, 0.75_f32.sqrt(), -0.5), 1e-3), "{heading}");
}

#[test]
fn wind_moves_the_crown_downwind_and_sag_lowers_it_but_not_into_the_ground() {
    let plain = shaped(|_| {});
    let height_m = plain.bounds().1.y;
    let blown = shaped(|shaping| shaping.posture.wind = 1.0);
    assert_greater(mean_tip(&blown).x - mean_tip(&plain).x, 0.15 * height_m);
    let sagging = shaped(|shaping| shaping.posture.sag = 1.0);
    assert_less(mean_tip(&sagging).y, mean_tip(&plain).y - 0.05 * height_m);
    assert!(tips(&sagging).iter().all(|tip| tip.y >= 0.0));
}

#[test]
fn a_stool_has_its_number_of_trunks_and_they_lean_apart() {
    let tree = shaped(|shaping| shaping.stool.trunks = 4);
    let feet = Vec::from_iter(tree.segments.iter().filter(|segment| segment.parent.is_none()));
    assert_eq!(feet.len(), 4);
    assert!(feet.iter().all(|foot| foot.base.y == 0.0 && foot.heading().dot(foot.base) > 0.0));
}

#[test]
fn a_tight_envelope_holds_the_wood_and_is_filled() {
    // Each form with its norm, which is 1 on its surface.
    type Norm = fn(Vec3) -> f32;
    let norms: [(EnvelopeForm, Norm); 2] =
        [(EnvelopeForm::Ball, Vec3::length), (EnvelopeForm::Box, |point| point.abs().max_element())];
    for (form, norm) in norms {
        let tree = shaped(|shaping| {
            shaping.envelope = CrownEnvelope { form, tightness: 1.0, ..CrownEnvelope::default() };
            shaping.size = Size { enabled: true, height: Some(5.0), width: Some(4.0), crown_base: Some(1.0) };
        });
        let outer = tree.leaves.iter().map(|leaf| (tree.stalk(leaf) - 3.0 * Vec3::Y) / 2.0);
        assert_less(outer.clone().map(norm).fold(0.0, f32::max), 1.08);
        for corner in (0..8).map(|n| Vec3::from([1, 2, 4].map(|bit| if n & bit == 0 { 1.0 } else { -1.0 }))) {
            let on_surface = corner / norm(corner);
            assert_less(outer.clone().map(|point| point.distance(on_surface)).fold(9.0, f32::min), 0.35);
        }
    }
}

#[test]
fn a_snag_is_dead_bare_and_lower_than_the_tree() {
    let snag = shaped(|shaping| shaping.damage = Damage { enabled: true, dead: 1.0, broken: 1.0 });
    assert!(snag.leaves.is_empty() && snag.segments.iter().all(|segment| segment.is_dead));
    assert_less(snag.bounds().1.y, 0.85 * shaped(|_| {}).bounds().1.y);
}

#[test]
fn limbs_stay_dead_as_the_dead_share_rises() {
    let leaves = [0.2, 0.5, 0.8].map(|dead| {
        let tree = shaped(|shaping| shaping.damage.dead = dead);
        Vec::from_iter(tree.leaves.iter().map(|leaf| leaf.rank))
    });
    for pair in leaves.windows(2) {
        assert!(pair[1].len() < pair[0].len() && pair[1].iter().all(|leaf| pair[0].contains(leaf)));
    }
}

#[test]
fn an_edit_changes_its_limb_by_what_it_says_and_nothing_else() {
    let plain = shaped(|_| {});
    let stem = Limbs::of(&plain).find(&[0, 0]).unwrap();
    let is_on_limb = plain.subtree(stem.start);
    let edited = |edit: LimbEdit| {
        let tree = shaped(|shaping| shaping.edits = vec![edit]);
        let mut pairs = tips(&tree).into_iter().zip(tips(&plain)).zip(&is_on_limb);
        assert!(pairs.all(|((after, before), &is_on_limb)| is_on_limb || after.distance(before) < 1e-3));
        tree
    };
    let length_m =
        |tree: &Skeleton| tree.segments[stem.clone()].iter().map(|segment| segment.length_m).sum::<f32>();

    let cut = edited(LimbEdit { cut: true, at: 0.25, ..on_first_limb() });
    assert_near(length_m(&cut) / length_m(&plain), 0.25, 1e-3);
    assert_less(cut.leaves.len(), plain.leaves.len());

    let changed = edited(LimbEdit { length: 1.5, thickness: 0.5, ..on_first_limb() });
    assert_near(length_m(&changed) / length_m(&plain), 1.5, 1e-3);
    assert_near(changed.segments[stem.start].radius_m / plain.segments[stem.start].radius_m, 0.5, 1e-3);

    // A turn about the vertical keeps every height, and turns the dragged point by about the angle.
    let bent = edited(LimbEdit { bend: [0.0, 40.0, 0.0], ..on_first_limb() });
    let (held, along) = plain.place_on(stem.clone(), 0.5);
    let [before, after] =
        [&plain, &bent].map(|tree| tree.segments[held].at(along) - tree.segments[stem.start].base);
    assert_near(after.y, before.y, 1e-3);
    assert_near(after.with_y(0.0).angle_between(before.with_y(0.0)).to_degrees(), 40.0, 4.0);
}

#[test]
fn a_path_finds_the_same_limb_after_the_graphs_change_and_none_once_it_is_gone() {
    let plain = grown(StrandShape::default());
    let mut shape = StrandShape::default();
    shape.fork_angle.g.0.iter_mut().for_each(|point| point.1 *= 1.3);
    shape.length_scale.g.0.iter_mut().for_each(|point| point.1 *= 0.6);
    let other = grown(shape);
    assert_ne!(tips(&plain), tips(&other));
    let stem = Limbs::of(&plain).find(&[0, 2, 1]).unwrap();
    assert_eq!(Limbs::of(&plain).path_to(stem.end - 1), [0, 2, 1]);
    assert_eq!(Limbs::of(&other).find(&[0, 2, 1]), Some(stem));

    let felled =
        shaped(|shaping| shaping.edits = vec![LimbEdit { cut: true, at: 0.01, ..LimbEdit::default() }]);
    assert_eq!(felled.limb_of(&Limbs::of(&felled), &on_first_limb()), None);
}
