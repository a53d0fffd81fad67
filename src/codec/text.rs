//! Compressed data that a program has written as text: Base64, or hex as SQL Server shows it.

use std::io::{self, BufRead, Read};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::lookahead::Lookahead;
use crate::model::encoding;
use crate::model::error::Damage;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Base64,
    Hex,
}

/// The digits in a stretch of text. Every Unicode form spells them as ASCII between zero bytes, and
/// has a byte-order mark of bytes outside ASCII, so dropping both reads them all.
fn digits(text: &[u8]) -> impl Iterator<Item = u8> + '_ {
    text.iter().copied().filter(|byte| !byte.is_ascii_whitespace() && !matches!(byte, 0 | b'"' | b'\'' | 0x1a))
}

fn mark_len(head: &[u8]) -> usize {
    encoding::unicode_form(head).map_or(0, |(_, mark)| mark)
}

impl Notation {
    pub fn of(head: &[u8]) -> Option<Self> {
        let digits: Vec<u8> = digits(&head[mark_len(head)..]).collect();
        let hex = digits.strip_prefix(b"0x").or_else(|| digits.strip_prefix(b"0X")).unwrap_or(&digits);
        let is_base64 = |digit: &u8| digit.is_ascii_alphanumeric() || b"+/-_=".contains(digit);
        if digits.len() < 4 {
            None
        } else if hex.iter().all(u8::is_ascii_hexdigit) {
            Some(Self::Hex)
        } else {
            digits.iter().all(is_base64).then_some(Self::Base64)
        }
    }

    fn decode(self, digits: &mut [u8]) -> Option<Vec<u8>> {
        match self {
            Self::Hex => {
                let value = |digit: &u8| char::from(*digit).to_digit(16).map(|value| value as u8);
                digits
                    .chunks(2)
                    .filter(|pair| !pair.eq_ignore_ascii_case(b"0x"))
                    .map(|pair| Some(value(&pair[0])? << 4 | value(pair.get(1)?)?))
                    .collect()
            }
            Self::Base64 => {
                for digit in digits.iter_mut() {
                    *digit = match *digit {
                        b'-' => b'+',
                        b'_' => b'/',
                        other => other,
                    };
                }
                // Programs that encode block by block leave padding in the middle.
                let mut bytes = Vec::new();
                for run in digits.split(|digit| *digit == b'=') {
                    BASE64.decode_vec(run, &mut bytes).ok()?;
                }
                Some(bytes)
            }
        }
    }
}

pub struct TextDecoder<R> {
    notation: Notation,
    source: Lookahead<R>,
    digits: Vec<u8>,
    bytes: io::Cursor<Vec<u8>>,
}

impl<R: Read> TextDecoder<R> {
    pub fn new(notation: Notation, mut source: Lookahead<R>) -> Self {
        let mark = mark_len(source.peek(4));
        source.consume(mark);
        Self { notation, source, digits: Vec::new(), bytes: io::Cursor::default() }
    }
}

impl<R: Read> Read for TextDecoder<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while self.bytes.fill_buf()?.is_empty() {
            let text = self.source.fill_buf()?;
            let taken = text.len();
            self.digits.extend(digits(text));
            self.source.consume(taken);
            if taken == 0 && self.digits.is_empty() {
                break;
            }
            let ready = if taken == 0 { self.digits.len() } else { self.digits.len() / 4 * 4 };
            let damage = if taken == 0 { Damage::CutShort } else { Damage::Data };
            self.bytes = io::Cursor::new(self.notation.decode(&mut self.digits[..ready]).ok_or(damage)?);
            self.digits.drain(..ready);
        }
        self.bytes.read(output)
    }
}
