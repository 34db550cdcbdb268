//! Grows shrub and oak on the built-in hills, and prints their cover every twenty years.

use std::sync::Arc;

use eco_core::forest::{Forest, Habitat, Plan, Rules};
use eco_core::terrain::{Area, Climate, Site};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let landscape = eco_io::presets::landscape("hills").ok_or("no built-in hills")?;
    let land = landscape.generate(|_| true)?.ok_or("stopped")?;
    let site = Site::new(Arc::new(land), &Climate::default())?;
    let habitat =
        Habitat::new(Arc::new(site), Some(Area { x: 500.0, y: 500.0, width: 300.0, height: 300.0 }))?;
    let species =
        ["shrub", "oak"].into_iter().filter_map(eco_io::presets::species).map(|species| species.ecology);

    let mut forest = Forest::new(Arc::new(habitat), Plan::new(species.collect(), Rules::default(), 1)?)?;
    while forest.year() < 200 {
        forest.step()?;
        if let (0, [shrub, oak]) = (forest.year() % 20, forest.census()) {
            println!(
                "year {:3}: shrub {:4.1}%, oak {:4.1}%",
                forest.year(),
                100.0 * shrub.cover,
                100.0 * oak.cover
            );
        }
    }
    Ok(())
}
