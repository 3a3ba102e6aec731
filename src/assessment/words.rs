//! The fixed words of the tables, and help with misspelt ones.

/// A choice that the tables spell as one of a few words.
pub trait Keyword: Copy + PartialEq + 'static {
    /// Every spelling, with the choice that it means.
    const WORDS: &'static [(&'static str, Self)];

    /// The first of its spellings.
    fn word(self) -> &'static str {
        let entry = Self::WORDS.iter().find(|(_, choice)| *choice == self);
        entry.expect("every choice has a word").0
    }
}

/// Declares a [`Keyword`] enum from rows of `Variant = "word": "Its documentation."`.
macro_rules! keywords {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident {
        $($variant:ident = $word:literal: $doc:literal,)+
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $(#[doc = $doc] $variant,)+
        }

        impl $crate::assessment::Keyword for $name {
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant)),+];
        }
    };
}
pub(crate) use keywords;

impl Keyword for bool {
    const WORDS: &'static [(&'static str, Self)] =
        &[("yes", true), ("no", false), ("true", true), ("false", false)];
}

/// The known word that is fewest edits from `given`, and that number of edits.
pub fn nearest<'a>(
    given: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, usize)> {
    // No real name is longer, and the distance costs the product of the two lengths.
    let given: String = given.to_lowercase().chars().take(120).collect();
    let distances = known.into_iter().map(|word| (word, strsim::osa_distance(&given, word)));
    distances.min_by_key(|&(_, distance)| distance)
}

/// The end of a message about an unknown word: `; the nearest is "…"`, or nothing.
pub fn suggestion<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(given, known).map_or(String::new(), |(word, _)| format!("; the nearest is \"{word}\""))
}
