//! The production model.

use crate::{files, saved};
use otolith::input::production::{is_production_only, read};
use otolith::production::{
    self, Bootstrap, Fit, Harvest, Intervals, Parameter, Plan, Results, Shape, Stock,
};

fn red_snapper() -> Stock {
    let tables = files("tests/saved/red-snapper-production");
    assert!(is_production_only(&tables));
    read(&tables).unwrap().content
}

#[test]
fn an_aspic_file_has_the_released_numbers() {
    let stock = read(&files("stocks/red-grouper/production.inp")).unwrap().content;
    let fitted: Result<Fit, String> = production::fit(&stock);
    let fit = fitted.unwrap();
    let results: &Results = &fit.results;
    assert!(results.converged && stock.shape() == Shape::Logistic);
    let trials = Bootstrap::new(&fit).run_all(3, 20, 2);
    let median = Intervals::new(&fit, &trials).unwrap().intervals["msy"].median;
    let first = stock.years.last + 1;
    let plan = Plan { name: "Less".to_owned(), steps: vec![(first, Harvest::FMsy(0.75))] };
    let catch = production::project(&fit, &trials, &plan, first + 9).base.catch[9];
    assert_eq!(
        [results.msy, results.status.b_ratio, median, catch],
        [1003747.167651532, 0.7788144938379482, 1013849.4825595161, 938508.6398486526]
    );
}

#[test]
fn a_saved_bootstrap_opens() {
    let fit = production::fit(&red_snapper()).unwrap();
    let (seed, trials) = fit.open_trials(&saved("red-snapper-production.refits")).unwrap();
    assert_eq!((seed, trials.len()), (4, 5));
    assert_eq!(
        fit.save_trials(seed, &trials),
        fit.save_trials(4, &Bootstrap::new(&fit).run_all(4, 5, 1))
    );
}

#[test]
fn refusals_are_strings() {
    let mut stock = red_snapper();
    let unknown: String = stock.index_mut("nothing").unwrap_err();
    assert!(unknown.contains("nothing"), "{unknown}");
    let outcomes: [Result<(), String>; 2] = [stock.set("nothing", 1.0), stock.end_in(1800)];
    assert!(outcomes.iter().all(Result::is_err));
    assert_eq!(stock.check(), Ok(()));
    stock.msy = Parameter { value: 2.0, estimate: true, lower: 1.0, upper: 3.0, prior: None };
    stock.catch.fill(0.0);
    let refusal: String = stock.check().unwrap_err();
    assert_eq!(refusal, "no fish were removed in the model's years, so nothing gives a scale");
    assert_eq!(production::fit(&stock).err(), Some(refusal));
}
