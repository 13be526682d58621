//! Tells the formats of a state apart, and reads each.

use f2lab_core::{Generator, State, StateError};
use f2lab_generators::{Mt, mt::MtParams};
use serde_json::Value;

use super::{SavedState, StateFormat, words};
use crate::{
    Error,
    text::{below_any_title, quoted},
};

pub(super) fn parse(text: &str, generator: &dyn Generator) -> Result<SavedState, Error> {
    let can_be_title = |line: &str| {
        let has_word = line
            .split(|c: char| !c.is_alphabetic())
            .any(|word| word.len() > 1 && word.contains(|c: char| !"abcdeful".contains(c)));
        has_word
            && !line.starts_with(['[', '('])
            && !line.contains('{')
            && !line.to_ascii_lowercase().contains("0x")
    };
    below_any_title(text, can_be_title, |text| {
        let text = text.to_ascii_lowercase();
        // Comment lines become blank, so that the lines keep their numbers.
        let lines = text.lines().map(|line| {
            if ["#", "//"].iter().any(|mark| line.trim_start().starts_with(mark)) {
                ""
            } else {
                line
            }
        });
        let text = lines.collect::<Vec<_>>().join("\n");
        let body = &without_label(&text);
        let start: String = body.chars().filter(|c| !c.is_whitespace()).take(10).collect();
        match start.replace('\'', "\"").replace('(', "[").as_bytes() {
            [b'{', b'"', ..] if body.contains("bit_generator") && !body.contains("f2lab-state") => {
                numpy(&python_literal(body)?, generator)
            }
            [b'{', b'"', ..] if body.contains("\"format\"") || body.contains("\"generator\"") => {
                native(body, generator)
            }
            [b'[', b'"', b'a'..=b'z', ..] => numpy_tuple(&python_literal(body)?, generator),
            [b'[', b'0'..=b'9', b',', b'[', ..] => cpython(&python_literal(body)?, generator),
            _ => list(
                &text,
                body.chars().all(|c| c.is_ascii_digit() || c.is_whitespace()),
                generator,
            ),
        }
    })
}

/// The text without a leading `state =` or `Saved state:`, on the same lines.
fn without_label(text: &str) -> String {
    let is_label =
        |label: &str| label.trim().chars().all(|c| c.is_alphanumeric() || " _.-".contains(c));
    match text.split_once([':', '=']) {
        Some((label, rest)) if is_label(label) => "\n".repeat(label.matches('\n').count()) + rest,
        _ => text.to_owned(),
    }
}

fn native(text: &str, generator: &dyn Generator) -> Result<SavedState, Error> {
    let state: State = serde_json::from_str(text).map_err(json_error)?;
    let mut generator = generator.duplicate();
    state.restore(&mut *generator).map_err(Error::new)?;
    Ok(SavedState::new(generator))
}

/// Words, and the streams of Boost and libstdc++, which are bare decimal numbers.
fn list(text: &str, is_bare: bool, generator: &dyn Generator) -> Result<SavedState, Error> {
    let layout = generator.layout();
    let numbers = words::parse(text, layout.word_bits())?;
    let values: Vec<_> = numbers.iter().map(|number| number.value).collect();

    let is_twister = StateFormat::Boost.twister(generator).is_ok();
    let (is_cxx, n) = (is_bare && is_twister, layout.words());
    let cursor = numbers.iter().position(|number| number.is_cursor);
    match (cursor, values.get(n..)) {
        (None, Some(&[position])) if is_cxx && position <= n as u64 => {
            return from_block(
                StateFormat::Libstdcxx,
                values[..n].to_vec(),
                position,
                None,
                generator,
            );
        }
        (Some(i), Some([_])) if is_twister => {
            let block = [&values[..i], &values[i + 1..]].concat();
            return from_block(StateFormat::Libstdcxx, block, values[i], None, generator);
        }
        (Some(i), _) => {
            let cause = "this number is labelled as a position, which only a whole block of a twister can have; list the words in the order of the raw state";
            return Err(Error::at(numbers[i].line, cause));
        }
        (None, Some([last])) => {
            let hint = if is_twister {
                format!("label it `pos =`; it can be 0 to {n}")
            } else {
                "this is a state of another generator".to_owned()
            };
            return Err(Error::new(format!(
                "too many words: found {}, and the state has {n}; if the last, {last}, is a position, {hint}",
                n + 1
            )));
        }
        _ => {}
    }
    let state = State::from_words(generator, values).map_err(|error| match error {
        StateError::FixedBits { word, .. } => Error::at(numbers[word].line, error),
        _ => Error::new(error),
    })?;
    let mut generator = generator.duplicate();
    state.restore(&mut *generator).map_err(Error::new)?;
    let format = if is_cxx { StateFormat::Boost } else { StateFormat::Words };
    Ok(SavedState { format, ..SavedState::new(generator) })
}

fn numpy(state: &Value, generator: &dyn Generator) -> Result<SavedState, Error> {
    let known = ["bit_generator", "state", "has_gauss", "gauss"];
    if let Some(key) =
        state.as_object().and_then(|keys| keys.keys().find(|key| !known.contains(&key.as_str())))
        && state["bit_generator"] == "mt19937"
    {
        return Err(Error::new(format!("a state of NumPy has no key {}", quoted(key))));
    }
    let (key, position) = (&state["state"]["key"], &state["state"]["pos"]);
    numpy_parts(
        [&state["bit_generator"], key, position, &state["has_gauss"], &state["gauss"]],
        generator,
    )
}

/// What `RandomState.get_state()` returns.
fn numpy_tuple(state: &Value, generator: &dyn Generator) -> Result<SavedState, Error> {
    numpy_parts([0, 1, 2, 3, 4].map(|i| &state[i]), generator)
}

fn numpy_parts(
    [name, key, position, has_gauss, gauss]: [&Value; 5],
    generator: &dyn Generator,
) -> Result<SavedState, Error> {
    if name != "mt19937" {
        let name = quoted(name.as_str().unwrap_or("?"));
        return Err(Error::new(format!(
            "this is a state of NumPy's generator {name}, and only MT19937 is F2-linear"
        )));
    }
    let normal = match has_gauss {
        Value::Null | Value::Bool(false) => None,
        flag if *flag == 0 => None,
        flag if *flag == 1 || *flag == true => Some(deviate(gauss)?),
        _ => return Err(Error::new("has_gauss is neither 0 nor 1")),
    };
    from_block(
        StateFormat::NumPy,
        integers(key, "the key")?,
        integer(position, "pos")?,
        normal,
        generator,
    )
}

fn cpython(state: &Value, generator: &dyn Generator) -> Result<SavedState, Error> {
    if state[0] != 3 || state.as_array().is_none_or(|parts| parts.len() != 3) {
        return Err(Error::new(
            "a state of CPython is (3, (words…, position), None or a cached deviate)",
        ));
    }
    let mut block = integers(&state[1], "the state")?;
    let position = block.pop().unwrap_or(0);
    let normal = if state[2].is_null() { None } else { Some(deviate(&state[2])?) };
    from_block(StateFormat::Python, block, position, normal, generator)
}

fn from_block(
    format: StateFormat,
    block: Vec<u64>,
    position: u64,
    normal: Option<f64>,
    generator: &dyn Generator,
) -> Result<SavedState, Error> {
    let (params, position) =
        (format.twister(generator)?, usize::try_from(position).unwrap_or(usize::MAX));
    macro_rules! twister {
        ($word:ty) => {{
            let mut twister =
                Mt::<$word>::from_params(MtParams::clone(params)).map_err(Error::new)?;
            twister
                .write_block(&block, position)
                .map_err(|error| Error::new(format!("in this state of {format}, {error}")))?;
            Box::new(twister)
        }};
    }
    let generator: Box<dyn Generator> = if params.w <= 32 { twister!(u32) } else { twister!(u64) };
    Ok(SavedState { generator, format, position: Some(position), block: Some(block), normal })
}

/// JSON, or what Python prints for the same data.
fn python_literal(text: &str) -> Result<Value, Error> {
    let mut text = text.replace('\'', "\"");
    while let Some(start) = text.find("array(") {
        let (close, end) = (text[start..].find(']'), text[start..].find(')'));
        let Some((close, end)) = close.zip(end).filter(|(close, end)| close < end) else { break };
        text.replace_range(start + close + 1..=start + end, "");
        text.replace_range(start..start + "array(".len(), "");
        if text.contains("array(") {
            return Err(Error::new(
                "there are several arrays here, and a state of MT19937 has one",
            ));
        }
    }
    serde_json::from_str(&text.replace('(', "[").replace(')', "]").replace("none", "null"))
        .map_err(json_error)
}

fn json_error(error: serde_json::Error) -> Error {
    let several = error.to_string().starts_with("trailing characters");
    let hint = if several { "; a state file holds one state" } else { "" };
    Error::new(format!(
        "{}{hint}",
        error
            .to_string()
            .chars()
            .take(300)
            .collect::<String>()
            .escape_debug()
            .to_string()
            .replace("\\\"", "\"")
    ))
}

fn integers(list: &Value, what: &str) -> Result<Vec<u64>, Error> {
    let list =
        list.as_array().ok_or_else(|| Error::new(format!("{what} is missing, or is no list")))?;
    list.iter()
        .enumerate()
        .map(|(i, word)| integer(word, &format!("word {i} (from 0) of {what}")))
        .collect()
}

fn integer(value: &Value, what: &str) -> Result<u64, Error> {
    value.as_u64().ok_or_else(|| {
        Error::new(format!(
            "{what} is {}, and must be a whole number, not negative",
            quoted(&value.to_string())
        ))
    })
}

fn deviate(value: &Value) -> Result<f64, Error> {
    value.as_f64().ok_or_else(|| Error::new("the cached normal deviate is not a number"))
}
