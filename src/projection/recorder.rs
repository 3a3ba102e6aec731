//! Gathers each year's values over the replicates into a projection's statistics.

use super::output::{CATCH_RATES, FLEET_QUANTITIES, QUANTITIES, SECTOR_QUANTITIES};
use super::regime::Plan;
use super::year::YearState;
use super::{FittedStock, Projection};
use crate::math::{dot, quantiles, share_of};

/// Fishing at exactly the reference F is not overfishing, whatever rounding does.
const ROUNDING: f64 = 1e-8;
/// A stock has collapsed below this share of its target and of its last assessed size.
const COLLAPSE: f64 = 0.1;

pub(super) struct Recorder {
    pub projection: Projection,
    /// This year's values: the stock's quantities, each fleet's and each sector's. Each has a place
    /// for every replicate, and then one for the base projection.
    columns: Vec<Vec<f64>>,
    overfished: Vec<bool>,
    collapsed: Vec<bool>,
    season_year: Option<i32>,
    /// For each place and sector, its two catch rates in the season's year.
    anchors: Vec<[f64; 2]>,
}

/// What a sector lands per unit of effort from these fish, in the yield unit and in number.
fn catch_rates(stock: &FittedStock, sector: usize, numbers: &[f64], is_managed: bool) -> [f64; 2] {
    let landing = stock.fleets.iter().filter(|fleet| fleet.is_landings && fleet.sector == sector);
    landing.filter(|fleet| fleet.is_added == is_managed).fold([0.0; 2], |[amount, fish], fleet| {
        let share = if is_managed { 1.0 } else { fleet.share };
        let caught = |per_fish: &[f64]| share * dot(numbers, per_fish);
        [amount + caught(&fleet.fleet_yield), fish + caught(&fleet.selectivity)]
    })
}

impl Recorder {
    pub fn new(mut projection: Projection, replicates: usize, plan: &Plan) -> Self {
        let season_year = plan.measures.as_ref().and_then(|measures| measures.season_year);
        let rated = projection.sectors.iter_mut().filter(|_| season_year.is_some());
        for track in
            rated.flat_map(|one| [&mut one.base, &mut one.p5, &mut one.median, &mut one.p95])
        {
            track.extend(CATCH_RATES.map(|rate| (rate, Vec::new())));
        }
        let of_sectors: usize = projection.sectors.iter().map(|sector| sector.base.len()).sum();
        let count =
            QUANTITIES.len() + FLEET_QUANTITIES.len() * projection.fleets.len() + of_sectors;
        let anchors = season_year.map_or(0, |_| (replicates + 1) * projection.sectors.len());
        Self {
            projection,
            columns: vec![vec![0.0; replicates + 1]; count],
            overfished: vec![false; replicates],
            collapsed: vec![false; replicates],
            season_year,
            anchors: vec![[0.0; 2]; anchors],
        }
    }

    pub fn note(&mut self, replicate: usize, stock: &FittedStock, state: &YearState) {
        self.measure(replicate, stock, state);
        let is_overfished = state.ssb < stock.threshold * stock.reference.ssb;
        self.overfished[replicate] = is_overfished;
        self.collapsed[replicate] |= is_overfished && state.shortfall > 0.0
            || state.ssb < COLLAPSE * stock.last_ssb.min(stock.reference.ssb);
    }

    pub fn note_base(&mut self, stock: &FittedStock, state: &YearState) {
        self.measure(self.overfished.len(), stock, state);
    }

    fn measure(&mut self, place: usize, stock: &FittedStock, state: &YearState) {
        let (whole, rest) = self.columns.split_at_mut(QUANTITIES.len());
        let (fleets, sectors) = rest.split_at_mut(FLEET_QUANTITIES.len() * stock.fleets.len());
        let (count, mut sums) = (self.projection.sectors.len(), [0.0; SECTOR_QUANTITIES.len()]);
        let width = sectors.len() / count.max(1);
        sectors.iter_mut().for_each(|column| column[place] = 0.0);
        for (position, fleet) in stock.fleets.iter().enumerate() {
            let (amount, fish) = state.removals(stock, position);
            let kind = if fleet.is_landings { 0 } else { FLEET_QUANTITIES.len() };
            for (offset, value) in [amount, fish / 1000.0].into_iter().enumerate() {
                fleets[FLEET_QUANTITIES.len() * position + offset][place] = value;
                sectors[width * fleet.sector + kind + offset][place] += value;
                sums[kind + offset] += value;
            }
        }
        let ([landings, landed_numbers, discards, discard_numbers], ssb) = (sums, state.ssb);
        let values: [f64; QUANTITIES.len()] = [
            state.numbers[0],
            state.apical_f,
            ssb,
            ssb / stock.reference.ssb,
            state.pressure(stock),
            landings,
            discards,
            landed_numbers,
            discard_numbers,
            state.shortfall,
        ];
        whole.iter_mut().zip(values).for_each(|(column, value)| column[place] = value);

        let Some(season_year) = self.season_year else { return };
        let (first, step) = (self.projection.year[0], self.projection.p_rebuilt.len());
        for (sector, anchor) in self.anchors[place * count..][..count].iter_mut().enumerate() {
            let rates = catch_rates(stock, sector, &state.numbers, state.managed_f.is_some());
            if first + step as i32 <= season_year {
                *anchor = rates;
            } else if step == 0 {
                *anchor = catch_rates(stock, sector, &stock.last_numbers, false);
            }
            let columns = &mut sectors[width * sector + SECTOR_QUANTITIES.len()..];
            for (column, (rate, then)) in columns.iter_mut().zip(rates.into_iter().zip(*anchor)) {
                column[place] = rate / then.max(f64::MIN_POSITIVE);
            }
        }
    }

    pub fn close_year(&mut self) {
        let (out, count) = (&mut self.projection, self.overfished.len());
        let share = |name: &str, holds: fn(f64) -> bool| {
            let column = out.base.get_index_of(name).expect("it is one of the quantities");
            share_of(self.columns[column][..count].iter().map(|&value| holds(value)))
        };
        out.p_rebuilt.push(share("ssb_ratio", |ratio| ratio >= 1.0));
        out.p_overfishing.push(share("f_ratio", |ratio| ratio > 1.0 + ROUNDING));
        out.p_shortfall.push(share("shortfall", |missing| missing > 0.0));
        out.p_overfished.push(share_of(self.overfished.iter().copied()));
        out.p_collapsed.push(share_of(self.collapsed.iter().copied()));
        let whole = [&mut out.base, &mut out.p5, &mut out.median, &mut out.p95];
        let fleets = (out.fleets.iter_mut())
            .map(|fleet| [&mut fleet.base, &mut fleet.p5, &mut fleet.median, &mut fleet.p95]);
        let sectors = (out.sectors.iter_mut())
            .map(|sector| [&mut sector.base, &mut sector.p5, &mut sector.median, &mut sector.p95]);
        let mut columns = self.columns.iter_mut();
        for mut tracks in std::iter::once(whole).chain(fleets).chain(sectors) {
            for (quantity, column) in columns.by_ref().take(tracks[0].len()).enumerate() {
                let [low, median, high] = quantiles(&mut column[..count], [0.05, 0.5, 0.95]);
                for (track, value) in tracks.iter_mut().zip([column[count], low, median, high]) {
                    track[quantity].push(value);
                }
            }
        }
    }
}
