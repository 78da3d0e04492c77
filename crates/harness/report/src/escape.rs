//! Escapes users' text, such as the name of a graph, so that no format of a report takes it for markup.

/// Makes the text one line, and replaces the characters that XML forbids or that change the direction of writing.
pub fn printable(text: &str) -> String {
    let replace = |character: char| match character {
        _ if character.is_whitespace() => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

/// Escapes text for a cell of a Markdown table, or for the middle of a line.
pub fn markdown(text: &str) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    let is_word = |position: usize| characters.get(position).is_some_and(|character| character.is_alphanumeric());
    let mut escaped = String::new();
    for (position, &character) in characters.iter().enumerate() {
        // An underscore inside a word, as in d_max, is no emphasis.
        let is_emphasis = character == '_' && !(is_word(position.wrapping_sub(1)) && is_word(position + 1));
        if is_emphasis || r"\`*[]<>|&~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// Defines `\unicodeor{character}{code}`: pdfLaTeX stops at a character that no loaded package has declared.
pub const LATEX_UNICODE_MACRO: &str = concat!(
    r"\providecommand{\unicodeor}[2]{\ifdefined\Umathchar#1\else",
    r"\ifcsname u8:\detokenize{#1}\endcsname#1\else{[}U+#2{]}\fi\fi}"
);

/// LaTeX that sets `content` at its own size, or at the line's width if it is wider.
pub fn shrunk_to_line_width(content: &str) -> String {
    format!("\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{content}}}")
}

pub fn latex(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            // After a row's end these would be read as its options.
            '[' | ']' | '*' => escaped.extend(['{', character, '}']),
            // Doubled, these would make a ligature.
            '-' | ',' | '\'' if escaped.ends_with(character) => escaped.extend(['{', '}', character]),
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            '`' => escaped += r"\textasciigrave{}",
            '"' => escaped += r"\textquotedbl{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            '–' => escaped += r"\textendash{}",
            '†' => escaped += r"\ensuremath{{}^\dagger}",
            '‡' => escaped += r"\ensuremath{{}^\ddagger}",
            '§' => escaped += r"\ensuremath{{}^\mathsection}",
            '×' => escaped += r"\ensuremath{\times}",
            '≥' => escaped += r"\ensuremath{\geq}",
            '≤' => escaped += r"\ensuremath{\leq}",
            _ if character.is_ascii() => escaped.push(character),
            _ => escaped += &format!(r"\unicodeor{{{character}}}{{{:04X}}}", u32::from(character)),
        }
    }
    escaped
}
