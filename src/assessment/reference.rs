use super::{Unit, Years};

/// The rules by which a stock's status is judged.
#[derive(Clone, Debug, PartialEq)]
pub struct ReferenceRules {
    /// What status is measured against.
    pub point: ReferencePoint,
    /// The years whose mean recruits scale an SPR benchmark; `None` for the expected recruits.
    pub spr_recruitment: Option<Years>,
    /// Whether an SPR benchmark has the stock-recruit curve's equilibrium recruits, in place of those.
    pub is_spr_on_curve: bool,
    /// Below which the stock is overfished.
    pub msst: Threshold,
    /// How many of the last years count as current.
    pub recent_years: usize,
    /// Of yields and projected catches.
    pub yield_unit: Unit,
}

/// The equilibrium that status is measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReferencePoint {
    /// That of the maximum sustainable yield.
    Msy,
    /// The F that leaves this percentage of the unfished spawning output per recruit.
    Spr(u8),
}

impl ReferencePoint {
    /// Reads `msy`, or `spr` and a percentage.
    pub fn parse(text: &str) -> Option<Self> {
        match text.strip_prefix("spr") {
            Some(percent) => percent.parse().ok().filter(|p| (1..100).contains(p)).map(Self::Spr),
            None => (text == "msy").then_some(Self::Msy),
        }
    }

    /// As the tables and the JSON keys spell it.
    pub fn key(self) -> String {
        match self {
            Self::Msy => "msy".to_owned(),
            Self::Spr(percent) => format!("spr{percent}"),
        }
    }
}

/// The minimum stock size threshold (MSST), as a share of the reference SSB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Threshold {
    /// A stated share.
    Share(f64),
    /// One less the constant natural mortality, and never under a half.
    OneMinusM,
}

impl Threshold {
    /// The least that National Standard 1 has allowed.
    pub const LOWEST: f64 = 0.5;

    /// The warning of a stated share that is under that.
    pub(crate) fn doubt(share: f64) -> Option<String> {
        (share < Self::LOWEST).then(|| format!("The setting msst is {share}, so the stock counts as overfished only below that share of its target. US rules allow no less than {}.", Self::LOWEST))
    }
}
