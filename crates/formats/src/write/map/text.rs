//! Wraps and escapes the text on a map. SVG cannot wrap text, and the viewer chooses the font, so we break lines using
//! a generous estimate of their width.

use std::io::{self, Write};

use quick_xml::escape::escape;
use unicode_normalization::char::is_combining_mark;

const LINE_SPACING: f64 = 1.3;

/// A font's size in pixels, and whether it is bold.
#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub is_bold: bool,
}

/// A text that has been wrapped into lines that fit a given width.
pub struct Paragraph {
    lines: Vec<String>,
    font: Font,
}

impl Font {
    pub fn width(self, text: &str) -> f64 {
        text.chars().map(ems).sum::<f64>() * self.size * if self.is_bold { 1.1 } else { 1.0 }
    }

    pub fn line_height(self) -> f64 {
        (self.size * LINE_SPACING).round()
    }
}

impl Paragraph {
    /// Wraps `text` to `width` pixels. Lines break between words, and inside a word only if it is too long for a line,
    /// as happens in scripts without spaces.
    pub fn wrapped(text: &str, font: Font, width: f64) -> Self {
        let mut lines = Vec::new();
        for given in printable(text).lines() {
            let (mut line, mut used) = (String::new(), 0.0);
            for word in given.split(' ').filter(|word| !word.is_empty()) {
                if !line.is_empty() && used + font.width(" ") + font.width(word) > width {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
                for character in (!line.is_empty()).then_some(' ').into_iter().chain(word.chars()) {
                    let advance = font.width(character.encode_utf8(&mut [0; 4]));
                    if used + advance > width && !line.is_empty() && !is_combining_mark(character) {
                        lines.push(std::mem::take(&mut line));
                        used = 0.0;
                    }
                    line.push(character);
                    used += advance;
                }
            }
            lines.push(line);
        }
        Self { lines, font }
    }

    pub fn height(&self) -> f64 {
        self.lines.len() as f64 * self.font.line_height()
    }

    pub fn write(&self, [left, top]: [f64; 2], output: &mut dyn Write) -> io::Result<()> {
        let (size, weight) = (self.font.size, if self.font.is_bold { r#" font-weight="bold""# } else { "" });
        for (number, line) in self.lines.iter().enumerate() {
            let baseline = top + size + number as f64 * self.font.line_height();
            writeln!(output, r#"<text x="{left}" y="{baseline}" font-size="{size}"{weight}>{}</text>"#, escape(line))?;
        }
        Ok(())
    }
}

/// Escapes a user's text for use as the content of an XML element, and puts it on one line.
pub fn escaped(text: &str) -> String {
    escape(printable(text).replace('\n', " ")).into_owned()
}

/// Replaces the characters that XML forbids even as references: most control characters, U+FFFE and U+FFFF. Tabs and
/// carriage returns become spaces.
fn printable(text: &str) -> String {
    let printable = |character| match character {
        '\n' => character,
        '\t' | '\r' => ' ',
        '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(printable).collect()
}

/// Estimates a character's width as a share of the font size. The figures are roughly those of DejaVu Sans, which is
/// the widest of the usual fonts.
fn ems(character: char) -> f64 {
    match character {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' => 0.33,
        'f' | 'r' | 't' | '(' | ')' | '/' | '-' => 0.43,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | 'æ' | 'œ' | 'ж' | 'м' | 'ф' | 'ш' | 'щ' | 'ы' | 'ю' => 1.0,
        'Æ' | 'Œ' | 'Ж' | 'М' | 'Ф' | 'Ш' | 'Щ' | 'Ы' | 'Ю' => 1.2,
        '+' | '<' | '=' | '>' | '^' | '~' | '#' | '&' | '×' | '−' => 0.84,
        '\u{300}'..='\u{36F}' => 0.0,
        // These are the Latin, Greek, Cyrillic, Armenian, Hebrew and Arabic letters.
        ..='\u{6FF}' | '\u{1E00}'..='\u{1FFF}' if character.is_uppercase() => 0.8,
        ..='\u{6FF}' | '\u{1E00}'..='\u{1FFF}' => 0.64,
        // East Asian scripts are as wide as they are high.
        '\u{2E80}'..='\u{D7FF}' | '\u{FF00}'..='\u{FFEF}' => 1.0,
        _ => 1.25,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(text: &str) -> Vec<String> {
        Paragraph::wrapped(text, Font { size: 10.0, is_bold: false }, 50.0).lines
    }

    #[test]
    fn lines_break_between_words_and_where_the_user_broke_them() {
        assert_eq!(lines("one bus stops\nat noon"), ["one bus", "stops", "at noon"]);
        assert!(lines("").is_empty());
    }

    #[test]
    fn a_script_without_spaces_is_broken_but_keeps_its_marks_on_their_letters() {
        assert_eq!(lines("最寄りの診療所までの時間"), ["最寄りの診", "療所までの", "時間"]);
        assert_eq!(lines("ああああか\u{3099}あ"), ["ああああか\u{3099}", "あ"]);
    }
}
