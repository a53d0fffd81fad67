//! Takes HTML or plain text out of the RTF that Outlook wraps it in. Clauses are those of [MS-OXRTFEX].

use std::collections::HashMap;

use crate::model::encoding::{Encoding, decode_text};

/// The word that says what is wrapped is among this many first tokens (2.2.3.1).
const HEADER_TOKENS: usize = 10;
const DEEPEST: usize = 1024;
const DEFAULT_CODE_PAGE: u32 = 1252;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Original {
    Html,
    Text,
}

/// `None` for RTF that wraps nothing. HTML begins with a byte-order mark, which overrules the encoding that it names.
pub fn original_of(rtf: &[u8]) -> Option<(Original, String)> {
    let original = Tokens(rtf).take(HEADER_TOKENS).find_map(|token| match token {
        Token::Word(b"fromhtml", Some(1)) => Some(Original::Html),
        Token::Word(b"fromtext", _) => Some(Original::Text),
        _ => None,
    })?;
    let mut reading = Reading::default();
    if original == Original::Html {
        reading.text.units.push(0xfeff);
    }
    let mut outer = Vec::new();
    for token in Tokens(rtf) {
        match token {
            Token::Open if outer.len() == DEEPEST => return None,
            Token::Open => outer.push(reading.group),
            Token::Close if outer.len() == 1 => break,
            Token::Close => {
                reading.group = outer.pop()?;
                reading.stand_ins = 0;
            }
            Token::Byte(_) | Token::Word(..) if reading.stand_ins > 0 => reading.stand_ins -= 1,
            Token::Byte(byte) => reading.take_byte(byte),
            Token::Word(word, number) => reading.take_word(word, number),
        }
    }
    reading.text.decode_waiting();
    Some((original, String::from_utf16_lossy(&reading.text.units)))
}

enum Token<'a> {
    Open,
    Close,
    /// A control word or a control symbol, and its parameter.
    Word(&'a [u8], Option<i32>),
    Byte(u8),
}

struct Tokens<'a>(&'a [u8]);

impl<'a> Tokens<'a> {
    fn run_of(&mut self, belongs: fn(&u8) -> bool) -> &'a [u8] {
        let run;
        (run, self.0) = self.0.split_at(self.0.iter().take_while(|byte| belongs(byte)).count());
        run
    }

    fn after_backslash(&mut self) -> Option<Token<'a>> {
        let word = self.run_of(u8::is_ascii_alphabetic);
        if word.is_empty() {
            return Some(match self.0.split_off(..1)? {
                [byte @ (b'\\' | b'{' | b'}')] => Token::Byte(*byte),
                b"'" => {
                    let digits = str::from_utf8(self.0.split_off(..2)?).ok();
                    Token::Byte(digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()).unwrap_or(b'?'))
                }
                symbol => Token::Word(symbol, None),
            });
        }
        let is_negative = matches!(self.0, [b'-', b'0'..=b'9', ..]);
        self.0 = &self.0[usize::from(is_negative)..];
        let number = str::from_utf8(self.run_of(u8::is_ascii_digit)).ok().and_then(|it| it.parse::<i32>().ok());
        let number = number.map(|number| if is_negative { -number } else { number });
        self.0 = self.0.strip_prefix(b" ").unwrap_or(self.0);
        if let (b"bin", Some(len @ 0..)) = (word, number) {
            self.0.split_off(..len as usize)?;
        }
        Some(Token::Word(word, number))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        self.run_of(|byte| matches!(byte, b'\r' | b'\n' | 0));
        match *self.0.split_off_first()? {
            b'{' => Some(Token::Open),
            b'}' => Some(Token::Close),
            b'\\' => self.after_backslash(),
            byte => Some(Token::Byte(byte)),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Destination {
    #[default]
    Body,
    /// After `\*`. The next word says what it is.
    Optional,
    HtmlTag,
    Fonts,
    Other,
}

/// What holds until the group ends.
#[derive(Clone, Copy, Default)]
struct Group {
    destination: Destination,
    /// `\htmlrtf` marks what was not in the original (2.1.3.1.3).
    is_only_for_rtf: bool,
    font: Option<i32>,
    /// How many characters follow each `\u` for readers without Unicode, if not one.
    stand_ins: Option<i32>,
}

#[derive(Default)]
struct Reading {
    group: Group,
    code_page: Option<u32>,
    default_font: Option<i32>,
    font_pages: HashMap<Option<i32>, u32>,
    /// Those still to pass over.
    stand_ins: i32,
    text: Text,
}

impl Reading {
    fn is_original(&self) -> bool {
        let Group { destination, is_only_for_rtf, .. } = self.group;
        destination == Destination::HtmlTag || (destination == Destination::Body && !is_only_for_rtf)
    }

    /// A tag is in the document's code page, and other text in that of its font (2.2.3.2).
    fn take_byte(&mut self, byte: u8) {
        if self.is_original() {
            let of_font = self.font_pages.get(&self.group.font.or(self.default_font)).copied();
            let page = of_font.filter(|_| self.group.destination == Destination::Body).or(self.code_page);
            self.text.push_byte(byte, page.unwrap_or(DEFAULT_CODE_PAGE));
        }
    }

    fn take_word(&mut self, word: &[u8], number: Option<i32>) {
        let group = &mut self.group;
        match (group.destination, word) {
            (Destination::Optional, b"htmltag") => group.destination = Destination::HtmlTag,
            (Destination::Optional | Destination::Other, _) => group.destination = Destination::Other,
            (_, b"*") => group.destination = Destination::Optional,
            (_, b"fonttbl") => group.destination = Destination::Fonts,
            (_, b"colortbl" | b"stylesheet" | b"info" | b"pict" | b"object" | b"pntext" | b"listtext") => {
                group.destination = Destination::Other;
            }
            (_, b"f") => group.font = number,
            (_, b"plain") => group.font = None,
            (_, b"deff") => self.default_font = number,
            (_, b"ansicpg") => self.code_page = number.map(i32::unsigned_abs),
            (Destination::Fonts, b"fcharset") => {
                self.font_pages.extend(number.and_then(code_page_of).map(|page| (group.font, page)));
            }
            (_, b"htmlrtf") => group.is_only_for_rtf = number != Some(0),
            (_, b"uc") => group.stand_ins = number,
            (_, b"u") => {
                self.stand_ins = group.stand_ins.unwrap_or(1);
                // Units from 0x8000 on are written as negative numbers.
                self.take_units(number.map(|unit| unit as u16));
            }
            _ => self.take_units(text_of_word(word).into_iter().flat_map(str::encode_utf16)),
        }
    }

    fn take_units(&mut self, units: impl IntoIterator<Item = u16>) {
        if self.is_original() {
            self.text.decode_waiting();
            self.text.units.extend(units);
        }
    }
}

/// Those of 2.1.3.1.4.2.
fn text_of_word(word: &[u8]) -> Option<&'static str> {
    Some(match word {
        b"par" | b"line" | b"\r" | b"\n" => "\r\n",
        b"tab" => "\t",
        b"lquote" => "\u{2018}",
        b"rquote" => "\u{2019}",
        b"ldblquote" => "\u{201c}",
        b"rdblquote" => "\u{201d}",
        b"bullet" => "\u{2022}",
        b"endash" => "\u{2013}",
        b"emdash" => "\u{2014}",
        b"~" => "\u{a0}",
        b"_" => "\u{ad}",
        _ => return None,
    })
}

/// By a font's `\fcharset`. `None` where the document's own applies.
fn code_page_of(charset: i32) -> Option<u32> {
    Some(match charset {
        128 => 932,
        129 => 949,
        134 => 936,
        136 => 950,
        161 => 1253,
        162 => 1254,
        163 => 1258,
        177 => 1255,
        178 => 1256,
        186 => 1257,
        204 => 1251,
        222 => 874,
        238 => 1250,
        0 => 1252,
        _ => return None,
    })
}

#[derive(Default)]
struct Text {
    units: Vec<u16>,
    /// Bytes in one code page. They are decoded together, since a character may have several.
    waiting: Vec<u8>,
    page: u32,
}

impl Text {
    fn push_byte(&mut self, byte: u8, page: u32) {
        if page != self.page {
            self.decode_waiting();
            self.page = page;
        }
        self.waiting.push(byte);
    }

    fn decode_waiting(&mut self) {
        let bytes = std::mem::take(&mut self.waiting);
        if bytes.is_ascii() {
            return self.units.extend(bytes.into_iter().map(u16::from));
        }
        let text = Encoding::of_code_page(self.page).map_or_else(|| decode_text(&bytes), |page| page.decode(&bytes));
        self.units.extend(text.encode_utf16());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn html_comes_out_without_what_was_added_for_rtf() {
        let rtf = br"{\rtf1\ansi\ansicpg1251\fromhtml1 \deff0{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset128 Gothic;}}
{\colortbl\red0;}{\*\htmltag64 <p title='\'ff'>\{\par }\htmlrtf {\b no\f1\htmlrtf0 \'83\'5c\htmlrtf }\htmlrtf0 \'e9
{\*\mhtmltag84 <img src=cid:1>}{\*\htmltag84 &lt;}\htmlrtf <\htmlrtf0 \u-10179?\u-8704\'3f{\uc0\u8364 1}\rquote }no";
        crate::testing::keep_as_seed(rtf);
        let html = "\u{feff}<p title='я'>{\r\nソé&lt;😀€1\u{2019}";
        assert_eq!(original_of(rtf), Some((Original::Html, html.into())));
        for len in 0..rtf.len() {
            assert!(original_of(&rtf[..len]).is_none_or(|(_, text)| !text.contains("no")));
        }
    }

    #[test]
    fn only_the_header_says_that_something_is_wrapped() {
        let text = br"{\rtf1\ansi\fromtext a\tab b\par {\pict\bin2 }}}c\\}";
        assert_eq!(original_of(text), Some((Original::Text, "a\tb\r\nc\\".into())));
        assert_eq!(original_of(br"{\rtf1\ansi a letter about \fromtext }"), None);
    }
}
