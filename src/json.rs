//! The version and the layout that every JSON file shares, and reading and writing long ones within the budget.

use std::io;
use std::marker::PhantomData;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::budget::{self, Limit, Work};
use crate::error::Result;

/// The version of every JSON format.
pub(crate) const FORMAT: u64 = 1;
const LINE_WIDTH: usize = 110;
/// A shorter text is written whatever the budget says, so that a report can follow a timeout.
const FREE_BYTES: usize = 1 << 20;

/// Indented, but with whatever fits on one line kept on one, so that a step reads as a line.
pub(crate) fn pretty(value: &impl Serialize) -> String {
    pretty_to_depth(value, usize::MAX)
}

/// As [`pretty`], but what lies inside this many lists and objects gets no white space.
pub(crate) fn pretty_to_depth(value: &impl Serialize, depth: usize) -> String {
    let mut compact = Text::default();
    serde_json::to_writer(&mut compact, value).expect("every key is a string");
    String::from_utf8(laid_out(&compact.0, depth).0).expect("the layout only adds white space")
}

/// Gives each item a line, and joins the lines of a list or an object when it closes, if they fit on one.
fn laid_out(compact: &[u8], depth: usize) -> Text {
    let (mut text, mut rest) = (Text::default(), compact);
    // Where each list or object that is still open begins, and where the last one that kept its lines does.
    let (mut open, mut last_tall) = (Vec::new(), None);
    while !rest.is_empty() {
        let (token, after) = rest.split_at(if open.len() < depth { token_length(rest) } else { value_length(rest) });
        rest = after;
        match token {
            b"[" | b"{" => {
                text.push(token);
                open.push(text.0.len());
                text.new_line(open.len());
            }
            b"," => {
                text.push(token);
                text.new_line(open.len());
            }
            b":" => text.push(b": "),
            b"]" | b"}" => {
                let start = open.pop().unwrap_or(0);
                let has_tall_item = last_tall > Some(start);
                if has_tall_item || !text.join_lines(start, open.len()) {
                    last_tall = Some(start);
                    text.new_line(open.len());
                }
                text.push(token);
            }
            _ => text.push(token),
        }
    }
    text.push(b"\n");
    text
}

/// The length of a string with its quotes, or else 1.
fn token_length(compact: &[u8]) -> usize {
    let mut end = 1;
    if compact[0] == b'"' {
        while compact[end] != b'"' {
            end += if compact[end] == b'\\' { 2 } else { 1 };
        }
        end += 1;
    }
    end
}

/// The length of a whole list or object, or else of a token.
fn value_length(compact: &[u8]) -> usize {
    let (mut end, mut open) = (0, 0);
    while end == 0 || open > 0 {
        open += i32::from(b"[{".contains(&compact[end])) - i32::from(b"]}".contains(&compact[end]));
        end += token_length(&compact[end..]);
    }
    end
}

/// UTF-8 that is being written.
#[derive(Default)]
struct Text(Vec<u8>);

impl Text {
    fn push(&mut self, bytes: &[u8]) {
        if self.0.len() > FREE_BYTES {
            // After a refusal to make room, this charge is refused too.
            let _ = make_room(&mut self.0, bytes.len());
            budget::charge_or_unwind(Work::units(1));
        }
        self.0.extend_from_slice(bytes);
    }

    fn new_line(&mut self, depth: usize) {
        self.push(b"\n");
        (0..depth).for_each(|_| self.push(b"  "));
    }

    /// Puts the items from `start` on one line, if they fit on one at this depth.
    fn join_lines(&mut self, start: usize, depth: usize) -> bool {
        let items = self.0[start + 1..].split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_start);
        let width = 2 * depth + items.clone().map(|item| item.len() + 1).sum::<usize>();
        if width >= LINE_WIDTH {
            return false;
        }
        let line = items.collect::<Vec<_>>().join(&b' ');
        self.0.truncate(start);
        self.0.extend(line);
        true
    }
}

impl io::Write for Text {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Grows by a quarter at a time, so that a short list has no spare room and a long one little.
fn make_room<T>(items: &mut Vec<T>, additional: usize) -> Result<()> {
    if items.capacity() - items.len() >= additional {
        return Ok(());
    }
    let additional = additional.max(items.len() / 4);
    budget::admit(additional * size_of::<T>())?;
    items.try_reserve_exact(additional).map_err(|_| Limit::Memory.into())
}

/// For `deserialize_with`: reads a list that a file can make as long as it likes.
pub(crate) fn list<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    struct List<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for List<T> {
        type Value = Vec<T>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a sequence")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Vec<T>, A::Error> {
            let mut items = Vec::new();
            while let Some(item) = sequence.next_element()? {
                let paid = budget::charge(Work::units(32)).and_then(|()| make_room(&mut items, 1));
                paid.map_err(|error| de::Error::custom(error.cause()))?;
                items.push(item);
            }
            Ok(items)
        }
    }

    deserializer.deserialize_seq(List(PhantomData))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn saved_files_keep_their_layout() {
        for saved in [
            include_str!("../tests/saved/format-1/game-certificate.json"),
            include_str!("../tests/saved/format-1/lights-script.json"),
            include_str!("../tests/saved/format-1/rules-certificate.json"),
            include_str!("../tests/saved/format-1/strategy.json"),
        ] {
            assert_eq!(pretty(&serde_json::from_str::<Value>(saved).unwrap()), saved);
        }
    }

    #[test]
    fn punctuation_in_a_string_is_left_alone() {
        let value = json!({ "a\":,": [" [{,\\", "\n}] √"], "b": [], "c": {} });
        assert_eq!(pretty(&value), "{\"a\\\":,\": [\" [{,\\\\\", \"\\n}] √\"], \"b\": [], \"c\": {}}\n");
    }

    #[test]
    fn what_lies_past_a_depth_is_left_compact() {
        let value = json!({ "rows": [{ "a": [1, "]"] }, 2, []] });
        assert_eq!(pretty_to_depth(&value, 2), "{\"rows\": [{\"a\":[1,\"]\"]}, 2, []]}\n");
    }

    #[test]
    fn a_list_is_broken_just_past_the_width() {
        let lines = |length: usize| pretty(&json!(["x".repeat(length), 1])).lines().count();
        assert_eq!((lines(103), lines(104)), (1, 4));
    }
}
