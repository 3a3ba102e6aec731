//! Colours. Blue and orange carry the data, since colour-blind readers tell them apart.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

/// A colour by its purpose, which has a light and a dark form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Tone {
    /// Blue: the fish, and what is well.
    Stock,
    /// Orange: fishing, and what is amiss.
    Fishing,
    /// That of the text.
    Ink,
    /// Grey, for what stays in the background.
    Muted,
    /// That of the grid lines.
    Grid,
    /// That of the page.
    Paper,
    /// One of several things of a kind, such as fleets. The colours repeat after [`Tone::SERIES`].
    Series(usize),
}

/// After Okabe and Ito's set for colour-blind readers, darkened to stand out on paper.
const SERIES: [(u32, u32); Tone::SERIES] = [
    (0x14608f, 0x6db8e8),
    (0xc96a00, 0xf5a25d),
    (0x00805e, 0x4fc9a2),
    (0xa8487f, 0xe39bc5),
    (0x4a9bcf, 0x3f7fb0),
    (0x8a7500, 0xe6d75a),
    (0x5a3d99, 0xab97e8),
    (0x7a2e12, 0xd1694a),
];

impl Tone {
    /// How many series have colours of their own.
    pub const SERIES: usize = 8;

    /// Whether an earlier series has this colour, so that its line must be dashed.
    pub(super) fn is_repeat(self) -> bool {
        matches!(self, Self::Series(index) if index >= Self::SERIES)
    }

    /// These match the page's style sheet.
    pub(super) fn color(self, is_dark: bool) -> RGBColor {
        let (light, dark): (u32, u32) = match self {
            Self::Stock => (0x14608f, 0x6db8e8),
            Self::Fishing => (0xb84a0c, 0xf5a25d),
            Self::Ink => (0x1c2127, 0xeceae4),
            Self::Muted => (0x5b636c, 0xa5adb6),
            Self::Grid => (0xe4e1d9, 0x2e353d),
            Self::Series(index) => SERIES[index % Self::SERIES],
            Self::Paper => (0xfbfaf7, 0x14181d),
        };
        let [_, red, green, blue] = if is_dark { dark } else { light }.to_be_bytes();
        RGBColor(red, green, blue)
    }
}
