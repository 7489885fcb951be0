//! Enums that users spell as words, and the "did you mean" for a misspelt word.

/// A closed set of values, each with the word that files, flags and JSON use for it.
pub(crate) trait Keyword: Copy + 'static {
    const ALL: &'static [Self];

    fn word(self) -> &'static str;

    /// One line for `gathercheck list`.
    fn summary(self) -> &'static str;

    fn from_word(word: &str) -> Option<Self> {
        let word = normalise(word);
        Self::ALL.iter().copied().find(|value| value.word() == word)
    }

    fn words() -> Vec<&'static str> {
        Self::ALL.iter().map(|value| value.word()).collect()
    }
}

/// Folds the spellings that mean the same word: `Round_Robin`, `round robin`, `round-robin`.
pub(crate) fn normalise(word: &str) -> String {
    word.trim().to_lowercase().replace(['_', ' '], "-")
}

/// The fix for a word that is none of `known`.
pub(crate) fn suggest(word: &str, known: &[&str]) -> String {
    let word = normalise(word);
    let distance = |candidate: &str| strsim::damerau_levenshtein(&word, candidate);
    let close = known.iter().copied().min_by_key(|candidate| distance(candidate));
    match close.filter(|candidate| distance(candidate) <= (candidate.len() / 3).max(1)) {
        Some(candidate) => format!("did you mean `{candidate}`?"),
        None => format!("use one of: {}", known.join(", ")),
    }
}

/// Declares a [`Keyword`] enum. Each variant's one-line doc comment is also its summary.
macro_rules! keywords {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident {
        $(#[doc = $summary:literal] $variant:ident = $word:literal,)+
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
