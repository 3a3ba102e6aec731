//! The management options that a command is given, as the page's address would hold them.

use super::Failure;
use super::stock::Session;
use super::values::settings;
use otolith::presentation::{Settings, is_assumption};

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// An option as in the page's address, such as 'plan=catch&catch=200&start=2023', or
    /// 'abc=p_star&abc.p=0.3' for catch limits [default: the first pin's, or as the page opens]
    #[arg(long, value_name = "SETTINGS")]
    option: Option<String>,
    /// An option to set beside others. It may have assumptions of its own, such as
    /// '&set.natural_mortality=0.1' or '&use.index.FLEET=no'
    #[arg(long, value_name = "SETTINGS")]
    pin: Vec<String>,
}

impl Options {
    pub fn are_given(&self) -> bool {
        self.option.is_some() || !self.pin.is_empty()
    }

    pub fn add_to(&self, session: &mut Session) -> Result<(), Failure> {
        pin(session, self.pin.iter().map(|pin| settings(pin)))?;
        let first = self.pin.first().map(|pin| settings(pin)).unwrap_or_default();
        let first = first.into_iter().filter(|(key, _)| !is_assumption(key)).collect();
        let is_chosen = session.request.settings.keys().any(|key| !is_assumption(key));
        let usual = if is_chosen { Settings::new() } else { first };
        session.request.settings.extend(self.option.as_deref().map_or(usual, settings));
        session.selection().since()?;
        Failure::unless_none("--option: ", session.selection().faults())
    }
}

/// Each has the command's assumptions, unless it says otherwise. A setting that the page would pass
/// over is an error here, where nobody would see it.
pub fn pin(session: &mut Session, pins: impl Iterator<Item = Settings>) -> Result<(), Failure> {
    let shared = session.request.settings.clone().into_iter().filter(|(key, _)| is_assumption(key));
    let shared = Settings::from_iter(shared);
    session.request.pins =
        pins.map(|pin| shared.clone().into_iter().chain(pin).collect()).collect();
    Failure::unless_none("--pin: ", session.selection().pin_faults())
}
