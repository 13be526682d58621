//! Lists of numbers as people paste them from C, Java, Rust, Python or a paper.

use crate::{Error, text::quoted};

/// More words than any state has.
const MAX_WORDS: usize = f2lab_core::MAX_STATE_BITS + 1;

/// The most tokens in a declaration such as `static const uint32_t seed[624] =`.
const MAX_DECLARATION: usize = 32;

/// What may follow the digits, the longest first.
const SUFFIXES: [&str; 12] =
    ["usize", "ull", "llu", "u32", "u64", "i32", "i64", "ul", "lu", "ll", "u", "l"];

/// Names that wrap numbers and lists without changing them.
const WRAPPERS: [&str; 21] = [
    "array", "as", "dtype", "i32", "i64", "int", "long", "new", "np", "numpy", "u32", "u64",
    "uint", "uint32", "uint32_c", "uint32_t", "uint64", "uint64_c", "uint64_t", "unsigned", "vec",
];

pub(super) struct Number {
    pub(super) value: u64,
    pub(super) line: usize,
}

/// The numbers of a text in lower case, as words of `bits` bits.
pub(super) fn parse(text: &str, bits: u32) -> Result<Vec<Number>, Error> {
    let mut tokens = Tokens { rest: text, line: 1 };
    let (mut numbers, mut open, mut lung) = (Vec::new(), Vec::new(), None);
    while let Some(token) = tokens.next() {
        let line = tokens.line;
        match token.as_bytes() {
            [b'0'..=b'9', ..] | [b'-' | b'+', _, ..] => {
                if numbers.len() == MAX_WORDS {
                    return Err(Error::at(
                        line,
                        "too many words: no state within the limits has so many",
                    ));
                }
                numbers.push(Number {
                    value: word(token, bits).map_err(|cause| Error::at(line, cause))?,
                    line,
                });
            }
            [b'{' | b'[' | b'('] => open.push(line),
            [b'}' | b']' | b')'] => drop(open.pop()),
            [b',' | b';' | b'"' | b'\'' | b'!' | b'&' | b'.' | b'\\' | b'|'] => {}
            [b'a'..=b'z' | b'_', ..] if tokens.skip_declaration() => {
                lung = lung.or((token == "lung").then_some((numbers.len(), line)));
            }
            _ if WRAPPERS.contains(&token) => {}
            _ => return Err(Error::at(line, not_a_number(token))),
        }
    }
    match (open.pop(), lung) {
        (Some(line), _) => {
            Err(Error::at(line, "this bracket is never closed: is the text cut short?"))
        }
        (_, Some((first, line))) if first + 2 < numbers.len() => {
            Err(Error::at(line, "the lung must come last"))
        }
        _ => Ok(numbers),
    }
}

/// A negative number is read as Java stores it, in two's complement.
fn word(token: &str, bits: u32) -> Result<u64, String> {
    let unsigned = token.strip_prefix(['-', '+']).unwrap_or(token);
    let bare = SUFFIXES
        .iter()
        .find_map(|suffix| unsigned.strip_suffix(suffix))
        .unwrap_or(unsigned)
        .replace(['_', '\''], "");
    let (digits, radix) = bare.strip_prefix("0x").map_or((&bare[..], 10), |digits| (digits, 16));
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(not_a_number(token));
    }
    if radix == 10 && digits.starts_with('0') && digits.contains(|c| c != '0') {
        return Err(format!(
            "{} could be decimal, octal or hexadecimal; drop its leading zeros, or write 0x",
            quoted(token)
        ));
    }
    let too_wide = || format!("{} is too wide for a word of {bits} bits", quoted(token));
    match (u128::from_str_radix(digits, radix).map_err(|_| too_wide())?, token.starts_with('-')) {
        (size, false) if size >> bits == 0 => Ok(size as u64),
        (size, true) if size <= 1 << (bits - 1) => {
            Ok((size as u64).wrapping_neg() & u64::MAX >> (64 - bits))
        }
        _ => Err(too_wide()),
    }
}

fn not_a_number(token: &str) -> String {
    let hint = if token.chars().all(|c| c.is_ascii_hexdigit()) {
        "; hexadecimal needs 0x before it"
    } else {
        ""
    };
    format!("{} is not a whole number{hint}", quoted(token))
}

/// Numbers, names and single marks, without spaces and comments.
#[derive(Clone)]
struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    /// After a name: skips the rest of `type name[size] =` or of `a label:`, if this line has that.
    fn skip_declaration(&mut self) -> bool {
        let (mut ahead, mut depth, mut end) = (self.clone(), 0, None);
        for _ in 0..MAX_DECLARATION {
            match ahead.next().filter(|_| ahead.line == self.line).map(str::as_bytes) {
                Some(b"=") => {
                    end = Some(ahead);
                    break;
                }
                Some(b":") if depth == 0 => end = Some(ahead.clone()),
                Some(b"[" | b"<") => depth += 1,
                Some(b"]" | b">") if depth > 0 => depth -= 1,
                Some([b'a'..=b'z' | b'_' | b'*' | b'&' | b'.', ..]) => {}
                Some(_) if depth > 0 => {}
                _ => break,
            }
        }
        end.map(|end| *self = end).is_some()
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let comment_end = match self.rest.as_bytes() {
                [b'#' | b'%', ..] | [b'/', b'/', ..] => {
                    Some(self.rest.find('\n').unwrap_or(self.rest.len()))
                }
                [b'/', b'*', ..] => self.rest[2..].find("*/").map(|end| end + 4),
                _ => None,
            };
            match comment_end {
                Some(end) => self.take(end),
                None => break,
            };
        }
        let (bytes, first) = (self.rest.as_bytes(), self.rest.chars().next()?);
        let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let length = match bytes {
            // A number takes along whatever touches it, so that "1.5" and "2026-12-19" are refused whole.
            [b'0'..=b'9', ..] | [b'-' | b'+', b'0'..=b'9', ..] => (1..bytes.len()).find(|&i| {
                !(is_name(&bytes[i])
                    || b".-+".contains(&bytes[i])
                    || bytes[i] == b'\'' && bytes.get(i + 1).is_some_and(is_name))
            }),
            _ if is_name(&bytes[0]) => bytes.iter().position(|byte| !is_name(byte)),
            _ => Some(first.len_utf8()),
        };
        Some(self.take(length.unwrap_or(bytes.len())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Result<Vec<u64>, String> {
        let numbers = parse(&text.to_ascii_lowercase(), 32).map_err(|error| error.to_string())?;
        Ok(numbers.iter().map(|number| number.value).collect())
    }

    #[test]
    fn reads_what_people_paste() {
        let texts = [
            "1 255 4294967295",
            "1,0xFF,0XFFFFFFFF,",
            "static const uint32_t seed[3] = { 1U, 0xffUL, /* 7 */ UINT32_C(4'294'967'295) }; // 9",
            "std::array<std::uint32_t, 3> s = {1, 255, 0xffffffffu};",
            "private static final int[] SEED = new int[] { 1, (int) 0xffL, -1 };",
            "const S: [u32; 3] = [1u32, 0xff_u32, 4_294_967_295];",
            "let s = vec![1, 255, -0x1];",
            "np.array([1, 255, 4294967295], dtype=np.uint32) # 3",
            "s[0] = 1;\ns[1] = 255;\ns[2] = -1;",
            "my state: 1 255\nlung = 0xffffffff",
            "[\"0x1\", '255', '4294967295']",
        ];
        for text in texts {
            assert_eq!(values(text), Ok(vec![1, 255, 0xFFFF_FFFF]), "{text}");
        }
    }

    #[test]
    fn refuses_the_rest_with_the_line() {
        let cases = [
            ("1\n4294967296", "line 2: \"4294967296\" is too wide"),
            ("-2147483649", "too wide"),
            ("1\n\n1.5", "line 3: \"1.5\" is not a whole number"),
            ("deadbeef", "needs 0x"),
            ("0123", "octal"),
            ("{1,\n2", "line 1: this bracket is never closed"),
            ("1 /* 2", "\"/\" is not"),
            ("1 - 2", "\"-\" is not"),
            ("lung = 1\nseed = {2, 3}", "the lung must come last"),
        ];
        for (text, message) in cases {
            assert!(values(text).unwrap_err().contains(message), "{text}: {:?}", values(text));
        }
    }
}
