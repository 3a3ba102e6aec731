//! Colours. Blue and orange carry the data, since colour-blind readers tell them apart.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    Stock,
    Fishing,
    Ink,
    Muted,
    Grid,
    Paper,
}

impl Tone {
    /// These match the page's style sheet.
    pub(super) fn color(self, is_dark: bool) -> RGBColor {
        let (light, dark): (u32, u32) = match self {
            Self::Stock => (0x14608f, 0x6db8e8),
            Self::Fishing => (0xb84a0c, 0xf5a25d),
            Self::Ink => (0x1c2127, 0xeceae4),
            Self::Muted => (0x5b636c, 0xa5adb6),
            Self::Grid => (0xe4e1d9, 0x2e353d),
            Self::Paper => (0xfbfaf7, 0x14181d),
        };
        let [_, red, green, blue] = if is_dark { dark } else { light }.to_be_bytes();
        RGBColor(red, green, blue)
    }
}
