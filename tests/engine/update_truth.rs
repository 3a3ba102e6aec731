//! "Where the stock probably is now", beside the truth and beside full fits. Each stock is cut four
//! years short, and given those years' catches and index values as updates.

use crate::support::Tables;
use otolith::assessment::{Assessment, Keyword, Observation};
use otolith::ensemble::{Member, Recipe};
use otolith::formats::composition_sheets;
use otolith::simulate::{Design, observe, simulate};
use otolith::study::Likely;
use otolith::{File, Sampling};
use rand::SeedableRng;

const CUT: i32 = 4;

/// The last year's SSB ratio, by an assessment that ended earlier.
struct Update {
    from_catches: Likely,
    with_indices: Likely,
    effective: f64,
    disagrees: bool,
}

fn holds(range: &Likely, ratio: f64) -> bool {
    (range.p5..=range.p95).contains(&ratio)
}

/// The catches of the years after `last`, and the index values, as rows of `updates.csv`.
fn later_rows(stock: &Assessment, last: i32) -> [String; 2] {
    let [mut catches, mut indices] = [String::new(), String::new()];
    for fleet in &stock.fleets {
        let (id, kind) = (&fleet.id, fleet.kind.word());
        for removal in fleet.removals.iter().flat_map(|series| &series.years) {
            let year = removal.observed.year;
            catches
                .extend((year > last).then(|| format!("{id},{year},{kind},{},\n", removal.dead())));
        }
        for Observation { year, value, cv, .. } in fleet.index.iter().flat_map(|all| &all.years) {
            indices.extend((*year > last).then(|| format!("{id},{year},index,{value},{cv}\n")));
        }
    }
    [catches, indices]
}

fn update(whole: &Tables, sampling: Sampling, seed: u64) -> Update {
    let stock = whole.open().assessment;
    let last = stock.years.last - CUT;
    let cut = whole.clone().without(&["scenarios"]).row("stock", "last_year", &last.to_string());
    let mut study = otolith::open(&cut.files()).unwrap();
    assert_eq!(study.failure(), None, "seed {seed}");
    study.restart(seed);
    study.run_trials(sampling, || std::ops::ControlFlow::Continue(())).unwrap();
    let [catches, indices] = later_rows(&stock, last);
    let [from_catches, with_indices] = [catches.clone(), catches + &indices].map(|rows| {
        let table = File::new("updates.csv", format!("fleet,year,kind,value,cv\n{rows}"));
        let since = otolith::advice::Since::new(study.read_updates(&table).unwrap().content);
        let now = study.now(&since, sampling).unwrap().unwrap();
        assert!(now.year == stock.years.last && !now.forecast.is_draft(), "seed {seed}");
        now
    });
    Update {
        from_catches: from_catches.ssb_ratio,
        with_indices: with_indices.ssb_ratio,
        effective: with_indices.effective_replicates,
        disagrees: with_indices.forecast.evidence.unwrap().disagrees(),
    }
}

/// A stock whose true M, steepness and release mortality are one draw from its own
/// `uncertainty.csv`, and its true SSB ratio in the last year.
fn simulated(seed: u64) -> (Tables, f64) {
    let simulation = simulate(&Design { seed, years: 30, ..Design::default() }).unwrap();
    let mut tables = Tables::of(&simulation.files);
    let mut values = Vec::from_iter(simulation.truth.parameters.iter().map(|(_, value)| *value));
    // Its own ensemble has another seed, so that the truth is not among the trials.
    let (mut truth, _) = Recipe::new(&tables.open(), values.clone(), !seed).draw(0).unwrap();
    let steepness = truth.recruitment.steepness.unwrap();
    values[steepness] = truth.parameters[steepness].value;
    let ratio = Member::new(&truth, &values).unwrap().status.ssb_ratio;
    observe(&mut truth, &values, &mut rand_chacha::ChaCha8Rng::seed_from_u64(!seed));

    let fleets = || truth.fleets.iter();
    let removals = fleets().flat_map(|fleet| fleet.fished_years()).map(|removal| &removal.observed);
    let indices = fleets().flat_map(|fleet| &fleet.index).flat_map(|index| &index.years);
    for (table, seen) in [("removals", Vec::from_iter(removals)), ("indices", indices.collect())] {
        let mut seen = seen.into_iter();
        tables = tables.edit(table, |cells| {
            let Observation { year, value, .. } = seen.next().unwrap();
            assert_eq!(cells[1], year.to_string());
            cells[2] = value.to_string();
            true
        });
    }
    let mut files = tables.files();
    composition_sheets(&truth).iter().for_each(|sheet| sheet.put_in(&mut files));
    (Tables::of(&files), ratio)
}

fn count(variable: &str, usual: usize) -> usize {
    std::env::var(variable).map_or(usual, |count| count.parse().unwrap())
}

/// `OTOLITH_STOCKS=400` runs more.
#[test]
fn the_range_of_now_covers_the_truth_and_an_index_brings_it_nearer() {
    let (stocks, sampling) =
        (count("OTOLITH_STOCKS", 200), Sampling { trials: 40, replicates: 1000, threads: 1 });
    let one = |seed: usize| {
        let (tables, truth) = simulated(seed as u64);
        (update(&tables, sampling, seed as u64), truth)
    };
    let mut found = Vec::new();
    otolith::jobs::run(&one, 0..stocks, otolith::jobs::default_threads(), |done| {
        found.push(done.unwrap());
        std::ops::ControlFlow::Continue(())
    });
    let mean = |term: &dyn Fn(&Update, f64) -> f64| {
        found.iter().map(|(update, truth)| term(update, *truth)).sum::<f64>() / stocks as f64
    };
    let ranges: [fn(&Update) -> Likely; 2] = [|of| of.from_catches, |of| of.with_indices];
    let [alone, weighed] = ranges.map(|range| {
        let error = |update: &Update, truth: f64| libm::log(range(update).median / truth);
        let covered = mean(&|update, truth| holds(&range(update), truth).into());
        let (miss, bias) = (mean(&|update, truth| error(update, truth).abs()), mean(&error));
        let width = mean(&|update, _| libm::log(range(update).p95 / range(update).p5));
        println!("covered {covered:.3}; log error {miss:.3}, bias {bias:+.3}, width {width:.3}");
        (covered, miss)
    });
    let alarms = mean(&|update, _| update.disagrees.into());
    println!("said to disagree with the assessment: {alarms:.3}");
    assert!((0.80..=0.97).contains(&weighed.0), "{} covered", weighed.0);
    assert!(weighed.1 < alone.1, "{} with the index, and {} without", weighed.1, alone.1);
    assert!(alarms <= 0.05, "{alarms}");
}

/// `OTOLITH_TRIALS=500` gives the table in docs/validation.md.
#[test]
fn the_real_stocks_updates_stand_beside_their_full_fits() {
    let sampling =
        Sampling { trials: count("OTOLITH_TRIALS", 60), replicates: 5000, ..Sampling::default() };
    for name in ["snowy-grouper", "gag", "red-snapper"] {
        let Some(tables) = Tables::agency(name) else { return };
        let full = crate::support::quick_fit(&tables.open()).status.unwrap().ssb_ratio;
        let Update { from_catches, with_indices, effective, disagrees } =
            update(&tables, sampling, 1);
        let [alone, weighed] = [from_catches, with_indices]
            .map(|Likely { median, p5, p95, .. }| format!("{median:.3} ({p5:.3} to {p95:.3})"));
        println!(
            "{name}: full fit {full:.3}; catches {alone}; with indices {weighed}, on {effective:.0} replicates; disagrees: {disagrees}"
        );
        // An update may miss, but never in silence.
        assert!(holds(&with_indices, full) || disagrees, "{name}");
    }
}

#[test]
fn no_range_is_told_from_a_handful_of_replicates() {
    let told = |value: f64| {
        let rows = format!("fleet,year,kind,value,cv\nsurvey,2025,index,{value},0.1\n");
        let mut study = otolith::open(&Tables::example().with("updates", rows).files()).unwrap();
        study.restore(&crate::support::example_ensemble().save()).unwrap();
        let sampling = Sampling { replicates: 300, ..Sampling::default() };
        let summary =
            otolith::Presentation::new(&study, otolith::Weights::Pounds, sampling).summary();
        summary.now.unwrap().paragraphs.remove(0)
    };
    let stock = Tables::example().open().assessment;
    let survey = stock.fleets.iter().find(|fleet| fleet.id == "survey").unwrap();
    let last = survey.index.as_ref().unwrap().years.last().unwrap().value;
    assert!(told(last).contains("(likely "));
    assert!(told(100.0 * last).contains("too few projections fit"));
}
