//! Parses and evaluates formulas over columns, such as `60 * length / free_speed`.

use std::ops::{Add, Div, Mul, Sub};

use winnow::Parser;
use winnow::combinator::{Infix, Prefix, dispatch, expression, fail, terminated};
use winnow::error::EmptyError;
use winnow::token::{any, one_of};

/// The greatest length of a formula, in bytes. It also limits the depth of recursion in parsing and evaluating.
const LONGEST_TEXT: usize = 2000;

/// An arithmetic expression of numbers, column names, the operators `+ - * / ^` and brackets. A name that is not a
/// single word is written in `{braces}`.
///
/// There are no functions or named constants, since they would hide columns such as `e` and `length`.
#[derive(Clone)]
pub struct Formula {
    root: Node,
    names: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Number(f64),
    /// An index into the formula's names.
    Name(usize),
    Sign(char),
}

#[derive(Clone)]
enum Node {
    Number(f64),
    Name(usize),
    Negation(Box<Node>),
    Operation(fn(f64, f64) -> f64, Box<[Node; 2]>),
}

impl Formula {
    /// Parses a formula. The error is a clause that says what is wrong with the text.
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.len() > LONGEST_TEXT {
            return Err(format!("it is longer than {LONGEST_TEXT} characters"));
        }
        let (tokens, names) = tokens(text)?;
        // `tokens` has checked that values and operators alternate, so only the brackets can still be wrong.
        let root = tree.parse(&tokens[..]).map_err(|_| "its brackets do not match")?;
        Ok(Self { root, names })
    }

    /// Returns the names in the formula, in order. A name that occurs several times is listed each time.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Computes the formula. `values` holds the value of each of the [`names`](Self::names).
    pub fn evaluate(&self, values: &[f64]) -> f64 {
        self.root.evaluate(values)
    }
}

impl Node {
    fn evaluate(&self, values: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Name(index) => values[*index],
            Self::Negation(operand) => -operand.evaluate(values),
            Self::Operation(apply, operands) => apply(operands[0].evaluate(values), operands[1].evaluate(values)),
        }
    }
}

/// Parses the tokens into a tree. An operator with a higher number binds more tightly, so `-a^2` is `-(a^2)`.
fn tree(tokens: &mut &[Token]) -> Result<Node, EmptyError> {
    let operand = dispatch! {any;
        Token::Number(number) => |_: &mut _| Ok(Node::Number(number)),
        Token::Name(index) => |_: &mut _| Ok(Node::Name(index)),
        Token::Sign('(') => terminated(tree, one_of(|token| token == Token::Sign(')'))),
        _ => fail,
    };
    let prefix = dispatch! {any;
        Token::Sign('+') => Prefix(5, |_, a| Ok(a)),
        Token::Sign('-') => Prefix(5, |_, a| Ok(Node::Negation(Box::new(a)))),
        _ => fail,
    };
    let infix = dispatch! {any;
        Token::Sign('+') => Infix::Left(1, |_, a, b| Ok(Node::Operation(f64::add, Box::new([a, b])))),
        Token::Sign('-') => Infix::Left(1, |_, a, b| Ok(Node::Operation(f64::sub, Box::new([a, b])))),
        Token::Sign('*') => Infix::Left(3, |_, a, b| Ok(Node::Operation(f64::mul, Box::new([a, b])))),
        Token::Sign('/') => Infix::Left(3, |_, a, b| Ok(Node::Operation(f64::div, Box::new([a, b])))),
        Token::Sign('^') => Infix::Right(7, |_, a, b| Ok(Node::Operation(f64::powf, Box::new([a, b])))),
        _ => fail,
    };
    expression(operand).prefix(prefix).infix(infix).parse_next(tokens)
}

/// Splits the text into tokens. Also returns the names, which `Token::Name` refers to by index.
fn tokens(text: &str) -> Result<(Vec<Token>, Vec<String>), String> {
    let (mut tokens, mut names, mut rest) = (Vec::new(), Vec::new(), text.trim_start());
    let mut follows_value = false;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '{' => rest.find('}').ok_or("a { is not closed")? + 1,
            '0'..='9' | '.' => number_length(rest),
            _ if is_in_word(first) => rest.find(|character| !is_in_word(character)).unwrap_or(rest.len()),
            '+' | '-' | '*' | '/' | '^' | '(' | ')' => 1,
            _ => return Err(format!("{first:?} is not one of + - * / ^ ( )")),
        };
        let token = &rest[..length];
        tokens.push(match (first, follows_value) {
            ('+' | '-', _) | ('*' | '/' | '^' | ')', true) | ('(', false) => Token::Sign(first),
            ('*', false) if tokens.last() == Some(&Token::Sign('*')) => return Err("a power is written as a^2".into()),
            ('*' | '/' | '^' | ')', false) => return Err(format!("a name or a number is missing before {first}")),
            (_, true) => {
                return Err(format!("an operator is missing before {token}; put a name with spaces in {{braces}}"));
            }
            ('0'..='9' | '.', _) => {
                let number = token.parse().ok().filter(|number: &f64| number.is_finite());
                Token::Number(number.ok_or_else(|| format!("{token} is not a number"))?)
            }
            _ => {
                names.push(token.strip_prefix('{').map_or(token, |name| &name[..name.len() - 1]).to_owned());
                Token::Name(names.len() - 1)
            }
        });
        follows_value = !matches!(first, '+' | '-' | '*' | '/' | '^' | '(');
        rest = rest[length..].trim_start();
    }
    if follows_value { Ok((tokens, names)) } else { Err("a name or a number is missing at its end".into()) }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | ':')
}

/// Returns the length of the number at the start of `text`. It includes any letters that follow, so that `2x` is
/// refused as a whole.
fn number_length(text: &str) -> usize {
    let is_past = |&(at, character): &(usize, char)| {
        let is_exponent_sign = matches!(character, '+' | '-') && text[..at].ends_with(['e', 'E']);
        !is_in_word(character) && !is_exponent_sign
    };
    text.char_indices().find(is_past).map_or(text.len(), |(at, _)| at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_is_that_of_rust_to_the_last_bit() {
        let (a, b, c) = (0.1, 0.7, 3.3);
        for (text, expected) in [
            ("a - b + c", a - b + c),
            ("a - b - c - a", a - b - c - a),
            ("60 * a / b * c / 7", 60.0 * a / b * c / 7.0),
            ("c + 0.04 * b - a / 2", c + 0.04 * b - a / 2.0),
            ("-a * -(b + c) - -1e-3", -a * -(b + c) - -1e-3),
            ("-(a - b - c) / (1.5E+2 - (c))", -(a - b - c) / (1.5e2 - c)),
            ("a / (b / c) / {a} + .5", a / (b / c) / a + 0.5),
            ("2", 2.0),
        ] {
            let formula = Formula::parse(text).unwrap();
            let value = |name: &String| [a, b, c][usize::from(name.as_bytes()[0] - b'a')];
            assert_eq!(formula.evaluate(&Vec::from_iter(formula.names().iter().map(value))), expected, "{text}");
        }
    }

    #[test]
    fn any_word_is_a_name_and_nothing_is_guessed() {
        assert_eq!(Formula::parse("e*länge+{a b (km)}/exp.1").unwrap().names(), ["e", "länge", "a b (km)", "exp.1"]);
        for text in ["", "a b", "2a", "2 (a)", "a *", "* a", "a ** 2", "(a", "a)", "()", "a^", "1,5*a", "{a", "1e999"] {
            assert!(Formula::parse(text).is_err(), "{text}");
        }
    }
}
