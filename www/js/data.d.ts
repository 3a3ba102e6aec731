// Generated from Rust by `make types`. Do not edit.

export type Abilities = { 
/**
 * Those that it has.
 */
views: Array<View>, 
/**
 * 0 where refits cannot be made.
 */
most_trials: number, 
/**
 * Their names.
 */
scenarios: Array<string>, 
/**
 * On the tables that the fit did not need.
 */
notes: Array<string>, };

export type AssumedYear = { 
/**
 * The year.
 */
year: number, 
/**
 * The median, with its unit.
 */
landings: string, };

export type Assumption = { "kind": "value", 
/**
 * As [`Assessment::set`] names it, or `removals.sector:SECTOR`.
 */
quantity: string, 
/**
 * The value, or for removals and fecundity a multiplier.
 */
value: number, } | { "kind": "without", 
/**
 * `index`, `age_composition` or `length_composition`.
 */
data: string, 
/**
 * As `fleets.csv` spells it.
 */
fleet: string, };

export type Axis = { 
/**
 * The quantity, with its unit.
 */
label: string, 
/**
 * The value at the left or the bottom.
 */
from: number, 
/**
 * The value at the right or the top.
 */
to: number, 
/**
 * Whether its ticks are plain whole numbers, as years and ages are.
 */
is_years: boolean, };

export type Benchmark = { 
/**
 * Its name in words.
 */
label: Phrase, 
/**
 * An underscore starts a subscript.
 */
symbol: string, 
/**
 * Rounded for reading.
 */
value: string, 
/**
 * Its standard error.
 */
error: string | null, 
/**
 * Of both.
 */
unit: string, };

export type Chapter = { 
/**
 * Unique in its view, and fit for a file's name.
 */
id: string, 
/**
 * Empty for one that follows a view's headline.
 */
title: string, 
/**
 * Of a check.
 */
verdict: Verdict | null, 
/**
 * What there is to say.
 */
paragraphs: Array<string>, 
/**
 * What a reader must not miss.
 */
warnings: Array<string>, 
/**
 * Its charts.
 */
figures: Array<Figure>, 
/**
 * Its numbers.
 */
tables: Array<Table>, 
/**
 * Whether the page keeps its figures and tables shut until they are asked for.
 */
is_folded: boolean, };

export type ChosenDefault = { 
/**
 * The setting or parameter.
 */
name: string, 
/**
 * As the tables would spell it.
 */
value: string, 
/**
 * Why this value.
 */
reason: string, };

export type Column = { 
/**
 * Its heading.
 */
name: string, 
/**
 * One for each row; NaN where there is none.
 */
values: Array<number>, };

export type Control = { 
/**
 * Its field in the address.
 */
key: string, 
/**
 * Its name.
 */
label: string, 
/**
 * What it assumes.
 */
note: string, 
/**
 * The heading that it stands under; empty for the first controls.
 */
group: string, } & ({ "kind": "slider", 
/**
 * Where it stands.
 */
value: number, 
/**
 * Its left end.
 */
min: number, 
/**
 * Its right end.
 */
max: number, 
/**
 * Between positions.
 */
step: number, 
/**
 * Of all four.
 */
unit: string, 
/**
 * From the setting's unit to that.
 */
factor: number, } | { "kind": "choice", 
/**
 * The chosen one's setting.
 */
value: string, 
/**
 * Each one's setting and label.
 */
options: Array<[string, string]>, 
/**
 * Whether they are too many for buttons.
 */
is_list: boolean, } | { "kind": "switch", 
/**
 * Yes.
 */
is_on: boolean, });

export type Direction = "Horizontal" | "Vertical";

export type Figure = { 
/**
 * Also the name of its files.
 */
id: string, 
/**
 * Stands above it.
 */
title: string, 
/**
 * Says what the marks mean.
 */
key: string, 
/**
 * Travels with an exported chart: whose numbers these are.
 */
credit: string, 
/**
 * For a reader who cannot see the chart.
 */
alternative: string, 
/**
 * The horizontal axis.
 */
x: Axis, 
/**
 * The vertical axis.
 */
y: Axis, 
/**
 * From the bottom up.
 */
layers: Array<Layer>, 
/**
 * The numbers behind it, for hovering and for CSV.
 */
columns: Array<Column>, 
/**
 * Where each row of the columns lies on the chart.
 */
rows_at: Array<[number, number]>, 
/**
 * What each row is of, where the columns' numbers cannot say.
 */
row_names: Array<string>, 
/**
 * Drawn above the plot.
 */
legend: Array<[string, Tone]>, 
/**
 * Multiplies the usual height, for a figure that the usual shape does not suit.
 */
tallness: number | null, 
/**
 * Names that take the place of the y axis's numbers. Each is written above its own `y`: 0
 * for the first, 1 for the next, and so on. See [`Axis::lanes`].
 */
lanes: Array<string>, 
/**
 * Small charts that share the axes, and take the place of the layers.
 */
panels: Array<Panel>, };

export type Frame = { 
/**
 * Of the whole picture.
 */
width: number, 
/**
 * Likewise.
 */
height: number, 
/**
 * The backend's pixels to each CSS pixel.
 */
scale: number, 
/**
 * Of the plain labels.
 */
text_size: number, 
/**
 * Whether to use the colours of a dark page.
 */
is_dark: boolean, 
/**
 * Whether to add the title, key and credit, which the page sets in HTML.
 */
stands_alone: boolean, };

export type Gauge = { 
/**
 * `ssb`, `biomass` or `f`.
 */
id: string, 
/**
 * What is measured.
 */
label: Phrase, 
/**
 * When.
 */
period: string, 
/**
 * An underscore starts a subscript.
 */
symbol: string, 
/**
 * With the decimals that keep it on its side of the threshold.
 */
value: string, 
/**
 * What the value is a multiple of.
 */
meaning: string, 
/**
 * How the verdict follows from the value.
 */
rule: string, 
/**
 * Its likely range.
 */
range: string | null, 
/**
 * How many of the refits reach the adverse verdict.
 */
chance: string | null, 
/**
 * Such as "Not overfished".
 */
verdict: Phrase, 
/**
 * Whether that is bad news.
 */
is_adverse: boolean, };

export type Grade = "passed" | "caution" | "failed" | "open";

export type Input = { "kind": "slider", 
/**
 * Where it stands.
 */
value: number, 
/**
 * Its left end.
 */
min: number, 
/**
 * Its right end.
 */
max: number, 
/**
 * Between positions.
 */
step: number, 
/**
 * Of all four.
 */
unit: string, 
/**
 * From the setting's unit to that.
 */
factor: number, } | { "kind": "choice", 
/**
 * The chosen one's setting.
 */
value: string, 
/**
 * Each one's setting and label.
 */
options: Array<[string, string]>, 
/**
 * Whether they are too many for buttons.
 */
is_list: boolean, } | { "kind": "switch", 
/**
 * Yes.
 */
is_on: boolean, };

export type Job = { 
/**
 * Which runs.
 */
work: Work, 
/**
 * As text, which JavaScript too can read whole.
 */
seed: string, 
/**
 * The study's.
 */
assumptions: Array<Assumption>, 
/**
 * The parameters of its fit.
 */
values: Array<number>, 
/**
 * Those of the fit without its assumptions.
 */
base_values: Array<number>, };

export type Layer = { "Region": { 
/**
 * Any corner.
 */
corner: [number, number], 
/**
 * The one across from it.
 */
opposite: [number, number], 
/**
 * Its colour.
 */
tone: Tone, } } | { "Band": { 
/**
 * Its lower edge.
 */
low: Array<[number, number]>, 
/**
 * Its upper edge.
 */
high: Array<[number, number]>, 
/**
 * Its colour.
 */
tone: Tone, } } | { "Area": { 
/**
 * Its lower edge.
 */
low: Array<[number, number]>, 
/**
 * Its upper edge.
 */
high: Array<[number, number]>, 
/**
 * Its colour.
 */
tone: Tone, } } | { "Dots": { 
/**
 * Their centres.
 */
points: Array<[number, number]>, 
/**
 * Their colour.
 */
tone: Tone, } } | { "Strokes": { 
/**
 * The two ends of each.
 */
ends: Array<[[number, number], [number, number]]>, 
/**
 * Their colour.
 */
tone: Tone, } } | { "Bars": { 
/**
 * The middle of each one's far end.
 */
points: Array<[number, number]>, 
/**
 * In the units of the x axis.
 */
width: number, 
/**
 * Their colour.
 */
tone: Tone, } } | { "Bubbles": { 
/**
 * Each one's centre and area.
 */
points: Array<[[number, number], number]>, 
/**
 * A width and a height, in the units of the axes.
 */
cell: [number, number], 
/**
 * Their colour.
 */
tone: Tone, } } | { "Rule": { 
/**
 * Which way it runs.
 */
direction: Direction, 
/**
 * Where it crosses the other axis.
 */
at: number, 
/**
 * Whether it is dashed, as a threshold is.
 */
is_dashed: boolean, 
/**
 * The side that its label prefers.
 */
labels_below: boolean, 
/**
 * It may be empty.
 */
label: string, } } | { "Line": { 
/**
 * In the order in which they are joined.
 */
points: Array<[number, number]>, 
/**
 * Its colour.
 */
tone: Tone, } } | { "Marker": { 
/**
 * Its centre.
 */
at: [number, number], 
/**
 * Its colour.
 */
tone: Tone, 
/**
 * Whether it is large.
 */
is_strong: boolean, 
/**
 * It may be empty.
 */
label: string, } } | { "Dashes": { 
/**
 * In the order in which they are joined.
 */
points: Array<[number, number]>, 
/**
 * Its colour.
 */
tone: Tone, } } | { "Cloud": { 
/**
 * Their centres.
 */
points: Array<[number, number]>, 
/**
 * Their colour.
 */
tone: Tone, } } | { "Ending": { 
/**
 * Where the line ends.
 */
at: [number, number], 
/**
 * The line's colour.
 */
tone: Tone, 
/**
 * In bold.
 */
value: string, 
/**
 * Stands above the value.
 */
caption: string, } };

export type Listing = { id: string, name: string, source: string | null, years: string, headline: string, gauges: Array<Gauge>, trials: number, seed: string, };

export type Pack = { format: string, version: number, 
/**
 * The address that it opens at; without one, its first stock's.
 */
start: string | null, 
/**
 * In the order of the page's list.
 */
stocks: Array<PackedStock>, };

export type PackedFile = { 
/**
 * Without folders.
 */
name: string, 
/**
 * Its bytes.
 */
base64: string, };

export type PackedRefits = { 
/**
 * How many.
 */
trials: number, 
/**
 * As text, which JavaScript too can read whole.
 */
seed: string, 
/**
 * A compact saved ensemble.
 */
base64: string, };

export type PackedStock = { 
/**
 * Its name in the address.
 */
id: string | null, 
/**
 * Its name for a reader.
 */
name: string, 
/**
 * Its tables.
 */
files: Array<PackedFile>, 
/**
 * Those of its base study.
 */
refits: PackedRefits | null, 
/**
 * Each is the settings of an option, as in an address.
 */
pins: Array<string>, };

export type Panel = { 
/**
 * Stands above its corner.
 */
title: string, 
/**
 * From the bottom up.
 */
layers: Array<Layer>, 
/**
 * How many of the figure's rows lie in it, after those of the panels before.
 */
rows: number, };

export type Phrase = { 
/**
 * As it is read.
 */
text: string, 
/**
 * Its key in the glossary.
 */
term: string | null, };

export type Request = { 
/**
 * Without them, weights are as the tables report them.
 */
units: Units | null, 
/**
 * The most refits to use.
 */
trials: number, 
/**
 * The random projections of each option.
 */
replicates: number, 
/**
 * A draft answers at once, and is then refined.
 */
is_draft: boolean, 
/**
 * The position of a scenario that continues the Status view's charts.
 */
scenario: number | null, 
/**
 * The controls that were moved: the assumptions, and the management option.
 */
settings: { [key in string]: string }, 
/**
 * The same for each pinned option.
 */
pins: Array<{ [key in string]: string }>, };

export type Section = { 
/**
 * The heading.
 */
title: string, 
/**
 * How its numbers must not be read.
 */
note: string | null, 
/**
 * The benchmarks.
 */
rows: Array<Benchmark>, };

export type Sheet = { 
/**
 * The table's name, such as `removals`.
 */
name: string, 
/**
 * The columns' headings, as typed.
 */
header: Array<string>, 
/**
 * The cells under them.
 */
rows: Array<Array<string>>, };

export type Spot = { 
/**
 * From the left.
 */
x: number, 
/**
 * From the top.
 */
y: number, };

export type StatusViews = { 
/**
 * In thousands of pounds.
 */
pounds: Summary, 
/**
 * In tonnes.
 */
tonnes: Summary, };

export type Summary = { 
/**
 * The stock's.
 */
name: string, 
/**
 * The report or file that it came from.
 */
source: string | null, 
/**
 * Whose numbers these are, and how far they may be quoted.
 */
standing: string, 
/**
 * What was changed in its tables.
 */
edits: string | null, 
/**
 * What it assumes that the tables do not.
 */
assumptions: string | null, 
/**
 * Whether any samples were made, and not observed.
 */
has_stand_ins: boolean, 
/**
 * Whether the fit is an estimate.
 */
converged: boolean, 
/**
 * The first and the last.
 */
years: string, 
/**
 * The two verdicts.
 */
headline: string, 
/**
 * The two ratios in words.
 */
sentence: Array<Phrase>, 
/**
 * The same in figures; none when there is no status.
 */
gauges: Array<Gauge>, 
/**
 * What the ranges leave out, if there are any.
 */
caveat: string | null, 
/**
 * The ratios over time, the phase plot, and the long-run curves.
 */
figures: Array<Figure>, 
/**
 * The long-run levels.
 */
benchmarks: Array<Section>, 
/**
 * The refits, with their distributions as its figures.
 */
uncertainty: Chapter | null, 
/**
 * Where the stock probably is now, if the years since the assessment are given.
 */
now: Chapter | null, 
/**
 * Whatever else the view shows.
 */
chapters: Array<Chapter>, 
/**
 * How the search ended.
 */
fit: string, 
/**
 * What a reader must know before relying on it.
 */
warnings: Array<string>, 
/**
 * What the reader of the tables adjusted, left out or doubted.
 */
notes: Array<string>, 
/**
 * What it chose where they were silent.
 */
defaults: Array<ChosenDefault>, };

export type Table = { 
/**
 * What it shows, with its units.
 */
caption: string, 
/**
 * The columns' names.
 */
header: Array<string>, 
/**
 * The cells, which the page gets as text.
 */
rows: Array<Array<string>>, 
/**
 * Whether its cells are sentences, and not numbers.
 */
is_prose: boolean, };

export type Tone = "Stock" | "Fishing" | "Ink" | "Muted" | "Grid" | "Paper" | { "Series": number };

export type TypedRange = { 
/**
 * The lowest number.
 */
least: number, 
/**
 * The highest.
 */
most: number, 
/**
 * Whether it takes only whole numbers.
 */
is_whole: boolean, 
/**
 * The same in the reader's unit, as words that follow the control's name.
 */
rule: string, };

export type Units = "pounds" | "tonnes";

export type UpdateProblem = { 
/**
 * Its position among them.
 */
row: number | null, 
/**
 * By its heading.
 */
column: string | null, 
/**
 * In words.
 */
cause: string, };

export type UpdateRow = { 
/**
 * That of its series, where it names one in any other way.
 */
fleet: string, 
/**
 * After the assessment's last.
 */
year: string, 
/**
 * `landings`, `discards` or `index`.
 */
kind: string, 
/**
 * The catch or the index value.
 */
value: string, 
/**
 * Empty for the usual one.
 */
unit: string, 
/**
 * Of an index value.
 */
cv: string, };

export type UpdateSeries = { 
/**
 * As the `fleet` column spells it; empty for all.
 */
fleet: string, 
/**
 * As the `kind` column spells it.
 */
kind: "landings" | "discards" | "index", 
/**
 * How many fleets it is of.
 */
level: "all" | "sector" | "fleet", 
/**
 * Its column's heading.
 */
label: string, 
/**
 * The first is the usual one. An index has none.
 */
units: Array<string>, 
/**
 * Its last assessed value.
 */
hint: string, };

export type UpdatesGrid = { 
/**
 * From the year after the assessment to the year before the limits start.
 */
years: Array<number>, 
/**
 * Every column that may be offered.
 */
series: Array<UpdateSeries>, 
/**
 * As they were written, sound or not.
 */
rows: Array<UpdateRow>, 
/**
 * The years with no catch given.
 */
assumed: Array<AssumedYear>, 
/**
 * What keeps the rows from being used.
 */
problems: Array<UpdateProblem>, };

export type Verdict = { 
/**
 * Whether it passed.
 */
grade: Grade, 
/**
 * In plain words.
 */
finding: string, 
/**
 * The threshold, and where it comes from.
 */
rule: string, };

export type View = "status" | "what-if" | "assumptions" | "fit" | "checks" | "data" | "catch-limits";

export type ViewContent = { 
/**
 * The answer.
 */
headline: string, 
/**
 * What stands behind it.
 */
sentence: string, 
/**
 * What the controls come to, in words.
 */
label: string, 
/**
 * The settings that differ from the base's, and have an effect.
 */
changes: { [key in string]: string }, 
/**
 * The view's own option in full, in today's keys. A move of a control, and a pin, start from it.
 */
restated: { [key in string]: string }, 
/**
 * The years since the assessment, in Catch limits.
 */
updates: UpdatesGrid | null, 
/**
 * Settings that could not be followed.
 */
complaints: Array<string>, 
/**
 * The sliders, choices and switches.
 */
controls: Array<Control>, 
/**
 * What may be typed beside each slider, by its key.
 */
typed_ranges: { [key in string]: TypedRange }, 
/**
 * The first stands beside the controls.
 */
chapters: Array<Chapter>, 
/**
 * The pinned options' names.
 */
pins: Array<string>, };

export type Work = "trials" | "checks";
