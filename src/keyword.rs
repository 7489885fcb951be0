//! Enums that users spell as words, and the "did you mean" for a misspelt word.

use crate::text::characters::{fix_for_disguised, is_blank, is_dash, is_invisible, narrowed};

/// No longer word is a slip of the keys, and comparing it would take long.
const MAX_SLIP_LENGTH: usize = 256;

/// A closed set of values, each with the word that files, flags and JSON use for it.
pub(crate) trait Keyword: Copy + 'static {
    const ALL: &'static [Self];
    /// Other words that are read as a value, and never written.
    const ALIASES: &'static [(&'static str, Self)];

    fn word(self) -> &'static str;

    /// One line for `gathercheck list`.
    fn summary(self) -> &'static str;

    fn from_word(word: &str) -> Option<Self> {
        let word = normalise(word);
        let spellings = Self::ALL.iter().map(|&value| (value.word(), value)).chain(Self::ALIASES.iter().copied());
        spellings.into_iter().find(|(spelling, _)| *spelling == word).map(|(_, value)| value)
    }

    fn words() -> Vec<&'static str> {
        Self::ALL.iter().map(|value| value.word()).collect()
    }
}

/// Folds the spellings that mean the same word: `Round_Robin`, `round robin`, `round-robin`.
pub(crate) fn normalise(word: &str) -> String {
    let is_separator = |character: char| matches!(character, '_' | ' ' | '\u{a0}' | '\u{202f}') || is_dash(character);
    let word: String = word.trim_matches(is_blank).chars().map(narrowed).collect();
    word.to_lowercase().replace(is_invisible, "").replace(is_separator, "-")
}

/// The fix for a word that is none of `known`. Only a slip of the keys gets a guess: a word that is
/// further off, or differs by a negation, means something else.
pub(crate) fn suggest(word: &str, known: &[&str]) -> String {
    let word = normalise(&word.chars().take(MAX_SLIP_LENGTH).collect::<String>());
    let distance = |candidate: &str| strsim::damerau_levenshtein(&word, candidate);
    let close = known.iter().copied().min_by_key(|candidate| distance(candidate));
    let negates = |long: &str, short: &str| ["a", "un", "no"].iter().any(|not| long.strip_prefix(not) == Some(short));
    let is_slip = |candidate: &&str| {
        distance(candidate) <= (candidate.len() / 3).clamp(1, 2)
            && !negates(&word, candidate)
            && !negates(candidate, &word)
    };
    match (close.filter(is_slip), fix_for_disguised(&word)) {
        (Some(candidate), Some(fix)) => format!("{fix}; did you mean `{candidate}`?"),
        (Some(candidate), None) => format!("did you mean `{candidate}`?"),
        (None, Some(fix)) => format!("{fix}, and use one of: {}", known.join(", ")),
        (None, None) => format!("use one of: {}", known.join(", ")),
    }
}

/// Declares a [`Keyword`] enum. Each variant's one-line doc comment is also its summary, and any
/// words after its first are aliases.
macro_rules! keywords {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident {
        $(#[doc = $summary:literal] $variant:ident = $word:literal $(| $alias:literal)*,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        $visibility enum $name {
            $(#[doc = $summary] #[serde(rename = $word)] $variant,)+
        }

        impl $crate::keyword::Keyword for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const ALIASES: &'static [(&'static str, Self)] = &[$($(($alias, Self::$variant),)*)+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word,)+ }
            }

            fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary.trim(),)+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::keyword::Keyword::word(*self))
            }
        }
    };
}
pub(crate) use keywords;
