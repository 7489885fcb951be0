//! Functions of texts. Positions count characters.

use std::sync::Arc;

use super::{Builtin, Run, Watch, changes, gives, takes};
use crate::script::stop::{Fallible, MAX_ITEMS, Stop};
use crate::script::value::Kind::{Any, Number, Range, Text};
use crate::script::value::Reads::Nothing;
use crate::script::value::parts::{amount, set_character, span, sub_string};
use crate::script::value::{self, List, Shown, Value};

pub(super) static ALL: &[Builtin] = &[
    gives("len", &[Text], Nothing, |run, a| Ok(text(run, &a[0])?.chars().count().into())),
    gives("bytes", &[Text], Nothing, |run, a| Ok(text(run, &a[0])?.len().into())),
    gives("is_empty", &[Text], Nothing, |run, a| Ok(text(run, &a[0])?.is_empty().into())),
    gives("contains", &[Text, Text], Nothing, |run, a| Ok(text(run, &a[0])?.contains(&*text(run, &a[1])?).into())),
    gives("starts_with", &[Text, Text], Nothing, |run, a| {
        Ok(text(run, &a[0])?.starts_with(&*text(run, &a[1])?).into())
    }),
    gives("ends_with", &[Text, Text], Nothing, |run, a| Ok(text(run, &a[0])?.ends_with(&*text(run, &a[1])?).into())),
    gives("index_of", &[Text, Text, Number], Nothing, |run, a| {
        let (all, wanted) = (characters(run, &a[0])?, characters(run, &a[1])?);
        let start = if a.len() > 2 { span(all.len(), &a[2..], &mut run.watch)?.start } else { 0 };
        Ok(Value::position((start..all.len()).find(|&at| all[at..].starts_with(&wanted))))
    })
    .optional(1),
    gives("get", &[Text, Number], Nothing, |run, a| {
        let all = characters(run, &a[0])?;
        let offset = List::offset(all.len(), a[1].whole(&mut run.watch)?);
        Ok(offset.map(|offset| value::Text::literal(&all[offset].to_string())).unwrap_or_default())
    }),
    changes("set", &[Text, Number, Text], Nothing, |run, a| {
        let (text, rest) = a.split_at_mut(1);
        set_character(&mut text[0], &rest[0], &rest[1], &mut run.watch)
    }),
    gives("sub_string", &[Text, Range], Nothing, |run, a| sub_string(&a[0], &a[1..], &mut run.watch)),
    gives("sub_string", &[Text, Number, Number], Nothing, |run, a| sub_string(&a[0], &a[1..], &mut run.watch))
        .optional(1),
    changes("crop", &[Text, Range], Nothing, crop),
    changes("crop", &[Text, Number, Number], Nothing, crop).optional(1),
    gives("to_upper", &[Text], Nothing, |run, a| value::Text::value(&text(run, &a[0])?.to_uppercase(), &mut run.watch)),
    gives("to_lower", &[Text], Nothing, |run, a| value::Text::value(&text(run, &a[0])?.to_lowercase(), &mut run.watch)),
    changes("make_upper", &[Text], Nothing, |run, a| rewrite(run, a, str::to_uppercase)),
    changes("make_lower", &[Text], Nothing, |run, a| rewrite(run, a, str::to_lowercase)),
    changes("trim", &[Text], Nothing, |run, a| rewrite(run, a, |text| text.trim().into())),
    changes("clear", &[Text], Nothing, |run, a| rewrite(run, a, |_| String::new())),
    changes("append", &[Text, Any], Nothing, |run, a| {
        a[0] = Shown::of(&*a)?.into_value(&mut run.watch)?;
        Ok(Value::Unit)
    }),
    changes("remove", &[Text, Text], Nothing, |run, a| {
        let unwanted = text(run, &a[1])?;
        rewrite(run, a, |text| text.replace(&*unwanted, ""))
    }),
    changes("replace", &[Text, Text, Text], Nothing, |run, a| {
        let (old, new) = (text(run, &a[1])?, text(run, &a[2])?);
        rewrite(run, a, |text| text.replace(&*old, &new))
    }),
    changes("truncate", &[Text, Number], Nothing, |run, a| {
        let kept = amount(&a[1], &mut run.watch)?;
        rewrite(run, a, |text| text.chars().take(kept).collect())
    }),
    changes("pad", &[Text, Number, Text], Nothing, |run, a| {
        let (wanted, padding) = (amount(&a[1], &mut run.watch)?, text(run, &a[2])?);
        rewrite(run, a, |text| {
            text.chars().chain(padding.chars().cycle()).take(wanted.max(text.chars().count())).collect()
        })
    }),
    takes("pop", &[Text, Number], Nothing, |run, a| {
        let all = characters(run, &a[0])?;
        let count = a.get(1).map_or(Ok(1), |count| amount(count, &mut run.watch))?;
        let (kept, popped) = all.split_at(all.len().saturating_sub(count));
        rewrite(run, a, |_| kept.iter().collect())?;
        Ok(if all.is_empty() && a.len() == 1 { Value::Unit } else { value::Text::literal(&String::from_iter(popped)) })
    })
    .optional(1),
    gives("to_chars", &[Text], Nothing, |run, a| chars(run, a)),
    gives("chars", &[Text, Range], Nothing, |run, a| chars(run, a)),
    gives("chars", &[Text, Number, Number], Nothing, |run, a| chars(run, a)).optional(2),
    gives("split", &[Text], Nothing, |run, a| list_of(text(run, &a[0])?.split_whitespace(), &mut run.watch)),
    gives("split", &[Text, Number], Nothing, |run, a| {
        let all = characters(run, &a[0])?;
        let (before, after) = all.split_at(span(all.len(), &a[1..], &mut run.watch)?.start);
        list_of([before, after].map(String::from_iter), &mut run.watch)
    }),
    gives("split", &[Text, Text, Number], Nothing, |run, a| {
        let (all, separator, most) = (text(run, &a[0])?, text(run, &a[1])?, most_parts(run, a)?);
        list_of(all.splitn(most, &*separator), &mut run.watch)
    })
    .optional(1),
    gives("split_rev", &[Text, Text, Number], Nothing, |run, a| {
        let (all, separator, most) = (text(run, &a[0])?, text(run, &a[1])?, most_parts(run, a)?);
        list_of(all.rsplitn(most, &*separator), &mut run.watch)
    })
    .optional(1),
    gives("to_int", &[Text], Nothing, |run, a| match characters(run, &a[0])?[..] {
        [character] => Ok(i64::from(u32::from(character)).into()),
        _ => Err(Stop::mistake("`to_int` gives the code of one character", "to read a number, write parse_int(text)")),
    }),
    gives("parse_int", &[Text, Number], Nothing, |run, a| {
        let (digits, radix) = (text(run, &a[0])?, a.get(1).map_or(Ok(10), |radix| radix.whole(&mut run.watch))?);
        let number = (2..=36).contains(&radix).then(|| i64::from_str_radix(digits.trim(), radix as u32).ok()).flatten();
        number
            .map(Value::from)
            .ok_or_else(|| Stop::failure(format!("{digits:?} is not a whole number in base {radix}")))
    })
    .optional(1),
    gives("to_hex", &[Number], Nothing, |run, a| {
        Ok(value::Text::literal(&format!("{:x}", a[0].whole(&mut run.watch)?)))
    }),
    gives("to_octal", &[Number], Nothing, |run, a| {
        Ok(value::Text::literal(&format!("{:o}", a[0].whole(&mut run.watch)?)))
    }),
    gives("to_binary", &[Number], Nothing, |run, a| {
        Ok(value::Text::literal(&format!("{:b}", a[0].whole(&mut run.watch)?)))
    }),
];

fn text(run: &mut Run<'_>, value: &Value) -> Fallible<Arc<str>> {
    value.text(&mut run.watch).cloned()
}

fn characters(run: &mut Run<'_>, value: &Value) -> Fallible<Vec<char>> {
    Ok(text(run, value)?.chars().collect())
}

fn rewrite(run: &mut Run<'_>, a: &mut [Value], new: impl FnOnce(&str) -> String) -> Fallible<Value> {
    a[0] = value::Text::value(&new(&text(run, &a[0])?), &mut run.watch)?;
    Ok(Value::Unit)
}

fn list_of(parts: impl IntoIterator<Item = impl AsRef<str>>, watch: &mut Watch) -> Fallible<Value> {
    List::value(parts.into_iter().map(|part| value::Text::literal(part.as_ref())).collect(), watch)
}

fn most_parts(run: &mut Run<'_>, a: &[Value]) -> Fallible<usize> {
    Ok(a.get(2).map_or(Ok(MAX_ITEMS + 2), |most| amount(most, &mut run.watch))?.max(1))
}

fn crop(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    a[0] = sub_string(&a[0], &a[1..], &mut run.watch)?;
    Ok(Value::Unit)
}

fn chars(run: &mut Run<'_>, a: &[Value]) -> Fallible<Value> {
    let part = if a.len() > 1 { sub_string(&a[0], &a[1..], &mut run.watch)? } else { a[0].clone() };
    list_of(text(run, &part)?.chars().map(String::from), &mut run.watch)
}
