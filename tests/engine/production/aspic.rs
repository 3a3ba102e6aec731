//! ASPIC's files, and its results.

use super::{RED_GROUPER, fitted, open_aspic};
use crate::support::{assert_close, shared};
use otolith::File;
use otolith::formats::open_production;
use otolith::production::{Bootstrap, Intervals, Loss, Parameter, Shape, Timing};

#[test]
fn bigeye_tuna_gives_aspics_result() {
    let Some(folder) = shared("aspic") else { return };
    let text = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let fit = fitted(&open_aspic(&text("bigeye-tuna.inp")).unwrap());
    assert_close("objective", fit.results.objective, 3.01174, 1e-4);
    assert_close("MSY", fit.results.msy, 84_760.0, 1e-4);
    assert_close("K", fit.results.k, 1.016e6, 0.001);
    assert_eq!(fit.results.warnings, [""; 0]);
    let output = text("bigeye-tuna.fit");
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().ok()).collect();
    let rows = output.lines().filter_map(numbers).filter(|row: &Vec<f64>| row.len() == 10);
    let rows: Vec<Vec<f64>> = rows.collect();
    assert_eq!(rows.len(), 60);
    for (at, row) in rows.iter().enumerate() {
        assert_close("biomass", fit.results.series.biomass[at], row[3], 0.01);
        // The column of F has too few digits.
        assert_close("F", fit.results.series.f[at], row[5] / row[4], 0.01);
    }
}

#[test]
fn red_grouper_gives_its_reports_appendix() {
    let results = fitted(&open_aspic(RED_GROUPER).unwrap()).results;
    for (name, found, published) in [
        ("B1/K", results.b1_over_k, 0.343),
        ("MSY", results.msy, 1.004e6),
        ("K", results.k, 4.382e6),
        ("F_MSY", results.f_msy, 0.4581),
        ("B/B_MSY", results.status.b_ratio, 0.7782),
        ("F/F_MSY", results.status.f_ratio, 1.9),
        ("the headboat's loss", results.indices[0].loss, 9.182),
        ("the last correlation", results.correlations[9].r, -0.371),
    ] {
        assert_close(name, found, published, 0.002);
    }
}

/// Each of the report's limits is one draw of a 600-trial limit, so it is judged against the
/// spread of ours from several such runs.
#[test]
fn red_groupers_intervals_agree_with_the_reports_but_for_those_that_the_manual_explains() {
    const RUNS: usize = 12;
    let fit = fitted(&open_aspic(RED_GROUPER).unwrap());
    let trials = Bootstrap::new(&fit).run_all(fit.stock.seed.unwrap(), RUNS * fit.stock.trials, 2);
    let runs: Vec<_> = trials.chunks(600).map(|run| Intervals::new(&fit, run).unwrap()).collect();
    let mut apart = Vec::new();
    for (name, published) in [
        ("b1_over_k", [0.3032, 0.3999]),
        ("k", [3.554e6, 7.290e6]),
        ("msy", [9.419e5, 1.062e6]),
        ("f_msy", [0.2964, 0.5521]),
        ("b_ratio", [0.5670, 1.077]),
        ("f_ratio", [1.371, 2.423]),
    ] {
        for (end, published) in published.into_iter().enumerate() {
            let ours = || runs.iter().map(|run| run.intervals[name].bias_corrected[end]);
            let mean = ours().sum::<f64>() / RUNS as f64;
            let squares: f64 = ours().map(|limit| (limit - mean).powi(2)).sum();
            let error = (squares / (RUNS - 1) as f64).sqrt();
            println!("{name} {mean:.4} ± {error:.4} against {published}");
            apart.extend(((published - mean).abs() > 3.0 * error).then_some((name, end)));
        }
    }
    // Otolith's reach further toward a small, hard-fished stock; see docs/validation.md.
    assert_eq!(apart, [("k", 0), ("f_msy", 1), ("b_ratio", 0), ("f_ratio", 1)]);
}

#[test]
fn a_trial_depends_on_its_seed_and_index_alone() {
    let fit = fitted(&open_aspic(RED_GROUPER).unwrap());
    let bootstrap = Bootstrap::new(&fit);
    let trials = bootstrap.run_all(7, 12, 3);
    assert_eq!(trials[9], bootstrap.run(7, 9));
    assert_ne!(trials[9], bootstrap.run(8, 9));
    let sent = serde_json::to_string(&trials).unwrap();
    assert_eq!(serde_json::from_str::<Vec<otolith::production::Trial>>(&sent).unwrap(), trials);
}

const EVERY_TYPE: &str = "fit\n'Types'\nfox yld lav\n2\n0\n0 1\n1d-8\n3d-8 6\n1d-4 0\n8d0\n0\n4\n\
    2*1d0, 0.5\n2D0 weights\n0.9\n10\n100\n4*1d-2\n0 1 0 1 0 1 1\n1 100\n10 1000\n1\n3\n\
    Effort\nCE\n2001 4 8\n2002 -1 6\n2003 0 0\n\"Rate\"\n\"CC\"\n2001 3 1\n2002 2 1\n2003 0 1\n\
    Start\nI0\n2001 5\n2002 -9.9d1\n2003 4\nEnd\nB2\n2001 70\n2002 60\n2003 -1\n";

#[test]
fn series_types_and_fortran_numbers_are_read_as_aspic_reads_them() {
    let read = open_production(&[File::new("RUN.INP", EVERY_TYPE.replace('\n', "\r\n"))]).unwrap();
    let stock = read.content;
    assert_eq!(
        (stock.name.as_str(), stock.shape(), stock.loss),
        ("Types", Shape::Fox, Loss::AbsoluteValues)
    );
    assert_eq!(stock.catch, [9.0, 7.0, 1.0]);
    assert_eq!(stock.size.parameter(), Parameter::fixed(100.0));
    let found: Vec<_> = (stock.indices.iter())
        .map(|index| {
            let values: Vec<f64> = index.readings.iter().map(|reading| reading.value).collect();
            (
                index.timing,
                index.weighting.weight,
                (!index.q.estimate).then_some(index.q.value),
                values,
            )
        })
        .collect();
    let expected = [
        (Timing::Mean, 1.0, None, vec![2.0]),
        (Timing::Mean, 1.0, Some(0.01), vec![3.0, 2.0]),
        (Timing::Start, 0.5, None, vec![5.0, 4.0]),
        (Timing::End, 2.0, Some(1.0), vec![70.0, 60.0]),
    ];
    assert_eq!(found, expected);
    assert!(read.notes.iter().any(|note| note.row == Some(33) && note.cause.contains("missing")));
}

#[test]
fn what_cannot_be_run_is_refused_by_name_and_row() {
    for (old, new, message) in [
        ("BOT", "IRF", "run.inp, row 1: IRF"),
        ("BOT", "ASPIC-V7", "row 1: ASPIC-V7"),
        ("LOGISTIC", "GENGRID", "row 3: GENGRID"),
        ("LOGISTIC", "GENFIT", "row 3: GENFIT"),
        ("YLD", "EFT", "row 3: EFT"),
        ("SSE", "MLE", "row 3: \"MLE\""),
        ("1d0 1d0 1d0 1d0 1d0", "1d0 1d0", "row 13: the series' weights"),
        ("9.0e5", "9.0e8", "the guess at MSY"),
        ("\"CC\"", "\"XX\"", "row 24: \"XX\""),
        ("955335", "-1", "row 25: a missing catch"),
        ("1980 0.527515634", "1981 0.527515634", "row 27: the year is 1981 where 1980 is due"),
        ("31    ", "30    ", "is the number of years right?"),
        ("2008 1.27433616", "", "the file ends before series 5"),
    ] {
        let refusal = open_aspic(&RED_GROUPER.replacen(old, new, 1)).unwrap_err();
        assert!(refusal.contains(message), "no \"{message}\" in: {refusal}");
    }
    for end in (0..1500).step_by(7) {
        assert!(open_aspic(&RED_GROUPER[..end]).is_err());
    }
}
