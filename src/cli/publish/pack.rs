//! `otolith pack`.

use super::Refits;
use crate::cli::paths::{OutFile, resolved};
use crate::cli::stock::{Assumptions, Session};
use crate::cli::values::settings;
use crate::cli::{Failure, bundled, options, output};
use base64::prelude::{BASE64_STANDARD, Engine};
use otolith::fit::FitOptions;
use otolith::formats::unpack;
use otolith::presentation::{Pack, PackedRefits, PackedStock, PlainSection, Settings};
use otolith::study::Stock;
use std::io::Read;
use std::path::{Path, PathBuf};

const PAGE: &str = "otolith.html";
/// The setting that says which of several stocks a pin is for.
const OWNER: &str = "for";

#[derive(clap::Args)]
pub struct Arguments {
    /// Each is one stock: a folder, a zip, a workbook, a .rdat, or a bundled stock's name
    #[arg(required = true)]
    stocks: Vec<PathBuf>,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: OutFile,
    /// The single-file page [default: otolith.html beside this program, here, or in the dist/ of
    /// this folder or of the source that the program was built from]
    #[arg(long, value_name = "FILE")]
    page: Option<PathBuf>,
    #[command(flatten)]
    refits: Refits,
    /// An option to pin, as in the page's address: 'rule=catch&catch=200'. It is the first
    /// stock's, unless '&for=STOCK' names another
    #[arg(long, value_name = "SETTINGS")]
    pin: Vec<String>,
    // They are the first stock's: the page opens under them, and its pins have them.
    #[command(flatten)]
    assumptions: Assumptions,
}

fn usual_page() -> Result<PathBuf, Failure> {
    let beside = std::env::current_exe().map(|program| program.with_file_name(PAGE));
    let built = [Path::new(""), Path::new(env!("CARGO_MANIFEST_DIR"))];
    let built = built.map(|source| source.join("dist").join(PAGE));
    let mut places = beside.into_iter().chain([PAGE.into()]).chain(built);
    places.find(|path| path.is_file()).ok_or(Failure::bad(format!(
        "{PAGE} was not found; build it with `make site`, or download it from the foot of the site and put it in this folder"
    )))
}

/// The refits that the page carries of a bundled stock, as scripts/assemble-site.js stores them.
fn carried_refits(page: &str, id: &str) -> Option<Vec<u8>> {
    let (_, rest) = page.split_once(&format!("data-asset=\"{id}.refits\">"))?;
    let packed = BASE64_STANDARD.decode(rest.split_once('<')?.0).ok()?;
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(&packed[..]).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

fn query(settings: &Settings) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(settings).finish()
}

impl Arguments {
    /// Those of the stock at this position.
    fn pins(&self, position: usize) -> Result<Vec<Settings>, Failure> {
        let mut pins = Vec::new();
        for mut pin in self.pin.iter().map(|pin| settings(pin)) {
            let owner = pin.remove(OWNER).map_or(Ok(0), |name| {
                let position = self.stocks.iter().position(|stock| stock == Path::new(&name));
                position.ok_or(Failure::bad(format!("--pin: \"{name}\" is not one of the stocks")))
            });
            pins.extend((owner? == position).then_some(pin));
        }
        Ok(pins)
    }

    /// The stock at this position, under the `shared` assumptions.
    fn packed(
        &self,
        position: usize,
        shared: Settings,
        page: &str,
    ) -> Result<(PackedStock, PlainSection), Failure> {
        let (path, pins) = (&self.stocks[position], self.pins(position)?);
        let files = unpack(&bundled::load(std::slice::from_ref(path))?)?.content;
        let mut session = Session::new(Stock::open(&files)?, FitOptions::default())?;
        session.request.settings = shared;
        Failure::unless_none("", session.selection().faults())?;
        session.require_convergence()?;
        options::pin(&mut session, pins.into_iter())?;
        let (name, pins) =
            (session.selection().summary().name, session.request.pins.iter().map(query).collect());
        let id = bundled::is_bare_name(path).then(|| bundled::id(path));
        if let Some(bytes) = id.as_ref().and_then(|id| carried_refits(page, id)) {
            // Those of another release's fit are refused, and then made afresh.
            let _ = session.studies.base_mut().restore(&bytes);
        }
        self.refits.run(&mut session)?;
        let section = session.present(|shown| Ok(shown.plain_section()))?;
        // The page carries the bundled stocks already.
        if id.is_some() {
            return Ok((PackedStock { id, name, pins, ..Default::default() }, section));
        }
        // The page makes the refits under other assumptions itself, from the same seed.
        (session.request.settings, session.request.pins) = Default::default();
        self.refits.run(&mut session)?;
        let study = session.studies.base();
        let compact = study.save(Some(usize::MAX));
        let refits = Some(PackedRefits::new((study.seed(), study.trials()), &compact));
        let (files, refits) =
            (files.iter().map(Into::into).collect(), refits.filter(|all| all.trials > 0));
        Ok((PackedStock { id, name, files, refits, pins }, section))
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let path = arguments.page.clone().map_or_else(usual_page, Ok)?;
    if resolved(&path) == resolved(&arguments.out) {
        return Err(Failure::at(&path, "is the page that is to be filled; choose another name"));
    }
    let page = std::fs::read_to_string(&path).map_err(|error| Failure::at(&path, error))?;
    let assumed = arguments.assumptions.settings();
    let start = (!assumed.is_empty()).then(|| format!("#{}", query(&assumed)));
    let packed = |(stocks, sections): (Vec<_>, Vec<_>)| {
        let filled = Pack::new(start.clone(), stocks).fill_showing(&page, &sections);
        filled.map_err(|cause| Failure::at(&path, cause))
    };
    // A wrong page is refused before the refits are spent.
    packed(Default::default())?;
    let shared = std::iter::once(assumed).chain(std::iter::repeat(Settings::new()));
    let stocks = (0..arguments.stocks.len()).zip(shared);
    let stocks = stocks.map(|(position, shared)| arguments.packed(position, shared, &page));
    let text = packed(stocks.collect::<Result<_, _>>()?)?;
    output::write_file(&arguments.out, text.as_bytes())?;
    let megabytes = text.len() as f64 / 1e6;
    output::print(&format!("Wrote {} ({megabytes:.1} MB)\n", arguments.out.display()))
}
