use super::report::{Chapter, Document, Summary, as_text};
use crate::assessment::{File, Opened, Problem, Problems};
use crate::ensemble::Ensemble;
use crate::fit::Progress;
use crate::formats;
use crate::presentation::{self, Selection, ViewContent};
use crate::results::Results;
use crate::simulate::Truth;
use crate::study::{Job, Runner, Stock, Studies, Study, Work};
use serde::{Deserialize, Serialize};
use std::panic::AssertUnwindSafe;

#[deprecated(note = "use `formats::plain_tables`")]
pub use formats::plain_tables as tables;
#[deprecated(note = "use `presentation`")]
pub use presentation::{Control, MOST_PINS, PAGE_FIELDS, Request, Settings, Units};

/// The former home of the controls.
#[deprecated(note = "use `presentation`")]
pub mod panel {
    pub use crate::presentation::controls::panel::{
        Control, Input, Panel, Settings, Slider, plain, rounded,
    };

    impl Panel<'_> {
        /// A board with these controls, and as yet nothing else.
        #[deprecated(note = "use `presentation::Selection`")]
        pub fn into_board(self, label: String) -> super::Board {
            super::ViewContent::with_controls(&self, label).into()
        }
    }
}

/// The former home of packed pages.
#[deprecated(note = "use `presentation`")]
pub mod pack {
    pub use crate::presentation::{Pack, PackedFile, PackedRefits, PackedStock};

    impl Pack {
        /// [`Self::fill`], with its error as text.
        #[deprecated(note = "use `fill`")]
        pub fn page(&self, page: &str) -> Result<String, String> {
            self.fill(page).map_err(|error| error.to_string())
        }
    }
}

/// The views other than Status.
#[deprecated(note = "use `presentation::View`")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs, reason = "they are those of `presentation::View`")]
pub enum View {
    WhatIf,
    Assumptions,
    Fit,
    Checks,
    Data,
}

/// All that one of those views shows.
#[deprecated(note = "use `presentation::ViewContent`")]
#[derive(Clone, Debug, Default, Serialize)]
#[allow(missing_docs, reason = "its fields are those of `presentation::ViewContent`")]
pub struct Board {
    pub headline: String,
    pub sentence: String,
    pub label: String,
    pub changes: Settings,
    pub complaints: Vec<String>,
    pub controls: Vec<Control>,
    pub chapters: Vec<Chapter>,
    pub pins: Vec<String>,
}

/// What can be run on a stock.
#[deprecated(note = "use `presentation::Abilities`")]
#[derive(Clone, Debug, Default, Serialize)]
#[allow(missing_docs, reason = "its fields are those of `presentation::Abilities`")]
pub struct Abilities {
    pub views: Vec<&'static str>,
    pub most_trials: usize,
    pub scenarios: Vec<String>,
    pub notes: Vec<String>,
}

impl From<ViewContent> for Board {
    fn from(content: ViewContent) -> Self {
        let ViewContent {
            headline,
            sentence,
            label,
            changes,
            complaints,
            controls,
            chapters,
            pins,
            ..
        } = content;
        Self {
            headline,
            sentence,
            label,
            changes,
            complaints,
            controls,
            chapters: as_text(chapters),
            pins,
        }
    }
}

impl Board {
    /// A view that has only something to say.
    pub fn saying(headline: &str, sentence: &str) -> Self {
        ViewContent::saying(headline, sentence).into()
    }
}

/// A fitted stock of any kind.
#[deprecated(note = "use `Study` and `Presentation`")]
#[allow(missing_docs, reason = "`Study` and `Presentation` have the same methods")]
pub trait Subject {
    fn abilities(&self) -> Abilities;
    fn status(&self, request: &Request) -> Summary;
    fn board(&self, view: View, request: &Request) -> Board;
    fn report(&self, request: &Request) -> Document;
    fn handout(&self, request: &Request) -> Option<Document>;
    fn files(&self, request: &Request) -> Vec<File>;
    fn json(&self) -> String;
    fn base(&self) -> Vec<f64>;
    fn trials(&self) -> (u64, usize);
    fn restart(&mut self, seed: u64);
    fn pending_checks(&self) -> Vec<usize>;
    fn accept(&mut self, work: Work, index: usize, outcome: Option<&str>);
    fn save(&self, compact: Option<usize>) -> Vec<u8>;
    fn restore(&mut self, bytes: &[u8]) -> Result<(), String>;
}

/// A fitted catch-age stock.
#[deprecated(note = "use `Study`")]
pub struct CatchAge(AssertUnwindSafe<Studies>);

const IS_CATCH_AGE: &str = "`CatchAge::fit` takes only a catch-age stock";

impl CatchAge {
    fn new(stock: Stock, report: &mut dyn FnMut(&str, usize)) -> Result<Self, Problems> {
        let mut tell =
            |progress: &Progress| report(progress.stage.description(), progress.evaluations);
        Ok(Self(AssertUnwindSafe(Studies::new(Study::new(stock, Default::default(), &mut tell)?))))
    }

    /// Fits it, telling each stage and its evaluations.
    pub fn fit(opened: Opened, truth: Option<Truth>, report: &mut dyn FnMut(&str, usize)) -> Self {
        let contents = formats::Stock::CatchAge { tables: Box::new(opened), proof: None };
        Self::new(Stock::of(contents, truth), report).expect(IS_CATCH_AGE)
    }

    /// Of the base fit.
    pub fn results(&self) -> &Results {
        self.0.base().results().expect(IS_CATCH_AGE)
    }

    /// The trials so far.
    pub fn ensemble(&self) -> &Ensemble {
        &self.0.base().catch_age().expect(IS_CATCH_AGE).ensemble
    }

    /// Replaces them.
    pub fn adopt(&mut self, ensemble: Ensemble) {
        self.0.base_mut().catch_age_mut().expect(IS_CATCH_AGE).adopt(ensemble);
    }

    /// The released methods cannot fail, so assumptions that give no fit leave the base, named as such.
    fn present<T>(
        &self,
        request: &Request,
        make: impl FnOnce(&presentation::Presentation) -> T,
    ) -> T {
        let unassumed = || {
            presentation::Presentation::new(self.0.base(), request.weights(), Default::default())
        };
        make(&Selection::new(&self.0, request).presentation().unwrap_or_else(|_| unassumed()))
    }
}

impl Studies {
    /// The Status view in its released shape.
    #[doc(hidden)]
    #[deprecated(note = "use `Selection::summary`")]
    pub fn released_status(&self, request: &Request) -> Summary {
        let selection = Selection::new(self, request);
        let continued = request.scenario.and_then(|position| {
            let (study, shown) = (selection.study().ok()?, selection.presentation().ok()?);
            let option = study
                .scenario(&study.catch_age().and(study.baseline()).ok()?.scenarios.get(position)?.0)
                .ok()?;
            let forecast =
                study.project(&option, shown.sampling).ok().filter(|found| !found.is_draft())?;
            Some(
                Summary::from(shown.summary_with(Some(&forecast)))
                    .continued(&shown.view, Some(&forecast)),
            )
        });
        continued.unwrap_or_else(|| selection.summary().into())
    }
}

impl Subject for CatchAge {
    fn abilities(&self) -> Abilities {
        let presentation::Abilities { views, most_trials, scenarios, notes } =
            presentation::Abilities::of(self.0.base());
        let names = ["status", "what-if", "assumptions", "fit", "checks", "data"];
        Abilities {
            views: views.into_iter().filter_map(|view| names.get(view as usize).copied()).collect(),
            most_trials,
            scenarios,
            notes,
        }
    }

    fn status(&self, request: &Request) -> Summary {
        self.0.released_status(request)
    }

    fn board(&self, view: View, request: &Request) -> Board {
        use presentation::View::{Assumptions, Checks, Data, Fit, WhatIf};
        Selection::new(&self.0, request)
            .content([WhatIf, Assumptions, Fit, Checks, Data][view as usize])
            .into()
    }

    fn report(&self, request: &Request) -> Document {
        Document(self.present(request, |shown| shown.report()))
    }

    fn handout(&self, request: &Request) -> Option<Document> {
        self.present(request, |shown| shown.handout()).map(Document)
    }

    fn files(&self, request: &Request) -> Vec<File> {
        self.present(request, |shown| shown.export().files())
    }

    fn json(&self) -> String {
        self.present(&Request::default(), |shown| shown.fit_json(&[]))
    }

    fn base(&self) -> Vec<f64> {
        self.0.base().job(Work::Trials).values
    }

    fn trials(&self) -> (u64, usize) {
        (self.0.base().seed(), self.0.base().trials())
    }

    fn restart(&mut self, seed: u64) {
        self.0.base_mut().restart(seed);
    }

    fn pending_checks(&self) -> Vec<usize> {
        self.0.base().pending(Work::Checks, 0)
    }

    fn accept(&mut self, work: Work, index: usize, outcome: Option<&str>) {
        self.0.base_mut().accept(work, index, outcome);
    }

    fn save(&self, compact: Option<usize>) -> Vec<u8> {
        self.0.base().save(compact)
    }

    fn restore(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.0.base_mut().restore(bytes).map_err(|error| error.to_string())
    }
}

/// Reads and fits whatever kind of stock the files hold.
#[deprecated(note = "use `otolith::open`")]
pub fn open(
    files: &[File],
    truth: Option<Truth>,
    report: &mut dyn FnMut(&str, usize),
) -> Result<Box<dyn Subject>, Problems> {
    let mut stock = Stock::open(files)?;
    stock.truth = truth;
    Ok(Box::new(CatchAge::new(stock, report)?))
}

/// A worker's side of [`Subject::accept`].
#[deprecated(note = "use `Stock::runner`")]
pub fn runner(files: &[File], work: Work, base: Vec<f64>, seed: u64) -> Result<Runner, Problems> {
    let job = Job {
        work,
        seed: seed.to_string(),
        assumptions: Vec::new(),
        values: base.clone(),
        base_values: base,
    };
    Ok(Stock::open(files)?.runner(&job).map_err(|error| Problem::new(error.to_string()))?)
}
