use super::*;

fn state(forest: &Forest) -> (Vec<Plant>, Vec<Census>, u64) {
    (forest.plants().to_vec(), forest.census().to_vec(), forest.classic().unwrap().next_id)
}

fn each_year(habitat: &Arc<Habitat>, plan: Plan) -> Vec<Forest> {
    let first = Forest::new(habitat.clone(), plan).unwrap();
    std::iter::successors(Some(first), |forest| forest.next_year(None).ok()).take(61).collect()
}

#[test]
fn going_back_to_a_year_equals_first_reaching_it_within_any_budget() {
    let habitat = plain(150.0);
    let years = each_year(&habitat, eventful());
    for budget in [0, 400_000, 1 << 30] {
        let mut run = Run::new(habitat.clone(), eventful()).unwrap();
        run.set_budget(budget);
        for year in [60, 59, 3, 30, 29, 0, 45, 12, 11, 60, 21] {
            run.go_to(year).unwrap();
            assert!(state(run.forest()) == state(&years[year as usize]), "year {year}");
            assert!(run.checkpoint_bytes() <= budget);
        }
        assert!(run.history().iter().map(|record| &record.species).eq(years.iter().map(Forest::census)));
    }
}

#[test]
fn the_changes_between_two_years_pair_plants_as_a_search_by_id_does() {
    let years = each_year(&plain(300.0), eventful());
    for [earlier, later] in
        [[0, 1], [11, 12], [24, 31], [29, 30], [40, 40]].map(|pair| pair.map(|year| &years[year]))
    {
        let id = |(then, now): &(Option<Individual>, Option<Individual>)| then.or(*now).unwrap().id;
        let living = later.individuals().map(|plant| (earlier.find_individual(&plant), Some(plant)));
        let dead = earlier.individuals().filter(|plant| later.find_individual(plant).is_none());
        let mut searched: Vec<_> = living.chain(dead.map(|plant| (Some(plant), None))).collect();
        let mut joined: Vec<_> = rayon::iter::ParallelIterator::collect(later.par_changes_since(earlier));
        [&mut searched, &mut joined].into_iter().for_each(|changes| changes.sort_by_key(id));
        assert!(!joined.is_empty() && joined == searched, "years {} and {}", earlier.year(), later.year());
    }
}

#[test]
fn a_prepared_step_back_is_one_jump_to_the_same_year() {
    let habitat = plain(150.0);
    let years = each_year(&habitat, eventful());
    let mut run = Run::new(habitat, eventful()).unwrap();
    let budget = 8 * years.iter().map(Forest::memory_bytes).max().unwrap();
    run.set_budget(budget);
    run.go_to(60).unwrap();
    for year in (0..60).rev() {
        let present = run.forest().clone();
        run.prepare_step_back(|| false).unwrap();
        run.prepare_step_back(|| true).unwrap();
        assert!(Arc::ptr_eq(&present, run.forest()) && run.checkpoint_bytes() <= budget);
        run.step_toward(year).unwrap();
        assert!(
            run.forest().year() == year && state(run.forest()) == state(&years[year as usize]),
            "year {year}"
        );
    }
}

#[test]
fn a_tight_budget_keeps_every_year_a_short_replay_away() {
    let mut run = Run::new(plain(150.0), planned(bush_and_tree(), Rules::default(), 1, [])).unwrap();
    run.go_to(40).unwrap();
    run.set_budget(30 * size_of_val(run.forest().plants()));
    run.go_to(200).unwrap();
    let steps_to = |year: u32| {
        let mut run = run.clone();
        std::iter::from_fn(|| run.step_toward(year).unwrap().then_some(())).count()
    };
    assert!(steps_to(199) <= 3);
    assert!([60, 90, 130, 170].into_iter().all(|year| steps_to(year) <= 25));
}

#[test]
fn a_changed_event_keeps_the_years_before_it_and_gives_the_run_that_it_would_have() {
    let habitat = plain(150.0);
    let mut changed = eventful();
    changed.schedule(27, None, &[Dab(70.0, 70.0, 40.0)], EventAction::Fire(Fire::default())).unwrap();
    let years = each_year(&habitat, changed.clone());
    for (budget, from) in [(1 << 30, 50), (1 << 30, 20), (0, 50), (0, 20)] {
        let mut run = Run::new(habitat.clone(), eventful()).unwrap();
        run.set_budget(budget);
        [50, from].into_iter().for_each(|year| run.go_to(year).unwrap());
        run.replan(changed.clone()).unwrap();
        assert_eq!(
            run.forest().year(),
            if from == 20 {
                20
            } else if budget > 0 {
                26
            } else {
                0
            }
        );
        run.go_to(60).unwrap();
        assert!(state(run.forest()) == state(&years[60]));
        assert!(run.history()[27].species == years[27].census());
    }
}

#[test]
fn a_resumed_run_is_the_unbroken_one_and_a_mismatched_state_is_refused() {
    let habitat = plain(150.0);
    let mut run = Run::new(habitat.clone(), eventful()).unwrap();
    run.go_to(22).unwrap();
    let saved = RunState::new(run.forest(), run.history());
    let mut resumed = Run::resume(habitat.clone(), eventful(), &saved).unwrap();
    for year in [60, 5] {
        [&mut run, &mut resumed].into_iter().for_each(|run| run.go_to(year).unwrap());
        assert!(state(run.forest()) == state(resumed.forest()));
        assert!(run.history() == resumed.history());
    }
    assert!(Run::resume(plain(60.0), eventful(), &saved).is_err());
    assert!(
        Run::resume(habitat, planned(vec![Ecology::default()], Rules::default(), 1, []), &saved).is_err()
    );
}

#[test]
fn the_deaths_that_are_explained_are_those_that_were_counted() {
    // Seedlings that die in their first year never stand, so these forests have none.
    let barren = bush_and_tree()
        .into_iter()
        .map(|ecology| Ecology { fecundity: 0.0, seed_rain: 0.0, shade_death: 0.2, ..ecology })
        .collect();
    let events = [
        (0, planting(0, 150.0, 2)),
        (0, planting(1, 60.0, 12)),
        (3, EventAction::Fire(Fire { severity: 0.3, ..Fire::default() })),
        (6, EventAction::Windthrow(Windthrow::default())),
        (25, EventAction::ClearCut(ClearCut::default())),
    ];
    let mut run =
        Run::new(plain(150.0), planned(barren, Rules { stress: 0.5, ..Rules::default() }, 3, events))
            .unwrap();
    let first = run.forest().clone();
    run.set_budget(60_000);
    run.go_to(25).unwrap();
    let deaths: Vec<Death> =
        first.plants().iter().map(|plant| run.death_of(plant, 0, || true).unwrap().unwrap()).collect();
    for (year, record) in (0..).zip(run.history()) {
        for &cause in Cause::ALL {
            let explained =
                deaths.iter().filter(|death| (death.year, death.cause) == (year, cause)).count() as u64;
            assert_eq!(
                explained,
                record.species.iter().map(|census| census.deaths(cause)).sum::<u64>(),
                "{cause:?} in {year}"
            );
        }
    }
    assert!(
        [Cause::Age, Cause::Shade, Cause::Fire, Cause::Windthrow, Cause::Felling]
            .iter()
            .all(|&cause| deaths.iter().any(|death| death.cause == cause))
    );
    assert!(deaths.iter().all(|death| death.cause != Cause::Shade || death.outlook.dominator.is_some()));
}
