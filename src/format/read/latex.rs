//! Tableaux and definitions in LaTeX.

use regex_lite::{Captures, Regex};

use super::brackets::closing;
use super::listing::{self, Line};
use super::names::Names;
use super::notation::has_main_table;
use super::piece::Found;
use super::rows::Row;
use super::spelling::{expression, plain_characters};
use super::tableau::{self, Tableau};
use crate::error::{Error, Result};
use crate::expr::Source;
use crate::limits;

pub fn applies(text: &str) -> bool {
    text.contains('\\') && pattern!(r"\\begin\s*\{|\\[dt]?frac|\\sqrt|\\hline").is_match(text)
}

pub fn read(text: &str, parameters: &[String], found: &mut Found) -> Result<()> {
    let text = plain_characters(text);
    let text = pattern!(r"(?m)(^|[^\\])((?:\\\\)*)%.*$").replace_all(&text, "$1$2");
    let environment = pattern!(
        r"(?s)(=\s*(?:\\left\s*[(\[]\s*)?)?\\begin\s*\{(array|tabular|[pbBv]?matrix|smallmatrix|NiceArray)\}(.*?)\\end\s*\{(?:array|tabular|\w*matrix|NiceArray)\}(\s*\\right\s*[)\]])?"
    );
    // What is not a tableau becomes a listing, with its lines in place.
    let (mut rest, mut grids, mut end, mut line) = (String::new(), Vec::new(), 0, 1);
    for parts in environment.captures_iter(&text) {
        let (Some(all), Some(body)) = (parts.get(0), parts.get(3)) else { continue };
        rest += &formulas(&text[end..all.start() + usize::from(parts.get(1).is_some())])?;
        let first = line + text[end..body.start()].matches('\n').count();
        let rows = grid(body.as_str(), &parts[2], first)?;
        let mut breaks = all.as_str().matches('\n').count();
        if parts.get(1).is_some() {
            let list = |row: &Row| {
                format!(
                    "[{}]",
                    super::rows::entries(&row.cells)
                        .iter()
                        .map(|cell| cell.text.as_str())
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            };
            rest += &format!("[{}", rows.iter().map(list).collect::<Vec<_>>().join(", "));
            rest += &("\n".repeat(std::mem::take(&mut breaks)) + "]");
        } else if body.as_str().contains('=') {
            rest += &formulas(&body.as_str()[column_specification(body.as_str(), &parts[2]).len()..])?;
            breaks = 0;
        } else {
            grids.push(rows);
        }
        rest += &"\n".repeat(breaks);
        line += text[end..all.end()].matches('\n').count();
        end = all.end();
    }
    if grids.is_empty() && text.contains(r"\hline") && !text.contains(r"\begin") && !text.contains('=') {
        grids.push(grid(&text, "", 1)?);
    } else {
        rest += &formulas(&text[end..])?;
    }
    let lines: Vec<Line> = listing::read(&rest, found)?;
    let names = Names::new(&found.pieces, parameters);
    let mut tableaux = Vec::new();
    for rows in &grids {
        match tableau::body(rows, &names)? {
            Some((rows, _)) => tableaux.push(tableau::read(&rows, &names)?),
            None => {
                found.warnings.extend(rows.first().map(|row| format!("the table on line {} was not read", row.line)))
            }
        }
    }
    let is_explicit = |tableau: &Tableau| {
        tableau.a.iter().enumerate().all(|(i, row)| row.iter().skip(i).all(|entry| names.estimate(entry) == 0.0))
    };
    let parts: &[&str] = match &tableaux[..] {
        [] | [_] => &[""],
        [first, second]
            if is_explicit(first) != is_explicit(second) && pattern!("(?i)imex|additive|explicit").is_match(&text) =>
        {
            if is_explicit(first) {
                &["explicit_", "implicit_"]
            } else {
                &["implicit_", "explicit_"]
            }
        }
        [_, _] if text.contains(r"\text{explicit}") => &["explicit_", "implicit_"],
        _ => {
            let cause = format!(
                "has {} tableaux; keep one, or label the two of an additive pair explicit and implicit",
                tableaux.len()
            );
            return Err(Error::input(cause));
        }
    };
    let layout =
        tableaux.first().map_or("LaTeX formulas".into(), |tableau| format!("a LaTeX tableau ({})", tableau.parts()));
    found.layout.insert(0, layout);
    let first =
        grids.iter().flatten().map(|row| row.line).chain(found.pieces.iter().filter_map(|piece| piece.line)).min();
    found.pieces.extend(tableaux.into_iter().zip(parts).flat_map(|(tableau, part)| tableau.pieces(part)));
    if has_main_table(&found.pieces) { listing::account_for(&lines, first.unwrap_or(0), found) } else { Ok(()) }
}

/// The `[t]{c|ccc}` that starts the body of an array.
fn column_specification<'t>(body: &'t str, environment: &str) -> &'t str {
    let start = body.find('{').filter(|_| ["array", "tabular", "NiceArray"].contains(&environment));
    &body[..start.and_then(|start| Some(start + closing(&body[start..])? + 1)).unwrap_or(0)]
}

fn grid(body: &str, environment: &str, mut line: usize) -> Result<Vec<Row>> {
    let columns = column_specification(body, environment);
    let has_bar = pattern!(r"^[^{]*\{\s*[lcr]\s*\|[^|]*$").is_match(columns);
    line += columns.matches('\n').count();
    let rule = pattern!(r"\\(hline|hdashline|midrule|toprule|bottomrule)|\\(cline|cmidrule)(\([a-z]*\))?\{[^{}]*\}");
    let (mut rows, mut is_below_rule) = (Vec::new(), false);
    for part in pattern!(r"\\\\\*?(\[[^\]]*\])?|\\cr\b|\\tabularnewline").split(&body[columns.len()..]) {
        is_below_rule |= rule.is_match(part);
        let text = rule.replace_all(part, "");
        let number = line + text[..text.len() - text.trim_start().len()].matches('\n').count();
        limits::STAGES.check(text.matches('&').count().max(rows.len().saturating_sub(3)))?;
        let cell = |cell: &str| Ok(Source::new(expression(&mathematics(cell)?), number));
        let cells = text.split('&').map(cell).collect::<Result<_>>().map_err(|error| error.at_line(number))?;
        let row = Row { line: number, cells, has_bar, is_below_rule, spans: Vec::new() }.trimmed();
        if !row.cells.is_empty() {
            rows.push(row);
            is_below_rule = false;
        }
        line += part.matches('\n').count();
    }
    Ok(rows)
}

/// Running text and displayed equations as the statements of a listing.
fn formulas(text: &str) -> Result<String> {
    let words = pattern!(
        r"\\(text|mbox|label|tag|caption|documentclass|usepackage|begin|end)\*?(\[[^\]]*\])?\{([^{}]|\{[^{}]*\})*\}"
    );
    let text =
        words.replace_all(text, |found: &Captures| ";".to_string() + &"\n".repeat(found[0].matches('\n').count()));
    let text = pattern!(r"&\s*=\s*&?|=\s*&|\\approx|\\coloneqq").replace_all(&text, "=");
    let text = pattern!(r"\\\\(\[[^\]]*\])?|\\q?quad|\\[\[\]()]|[$&]").replace_all(&text, ";");
    let statement = |text: &str| {
        let sides: Result<Vec<String>> = text.split('=').map(mathematics).collect();
        Ok(if text.contains('=') {
            sides?.join(" = ").trim_end_matches(['.', ',']).to_string()
        } else {
            text.replace(['\\', '{', '}'], " ")
        })
    };
    let line = |line: &str| Ok(line.split(';').map(statement).collect::<Result<Vec<_>>>()?.join(";"));
    Ok(text.replace("\\;", " ").split('\n').map(line).collect::<Result<Vec<_>>>()?.join("\n"))
}

/// A formula in the expression language.
fn mathematics(text: &str) -> Result<String> {
    let rules: [(&Regex, &str); 9] = [
        (pattern!(r"\\(?:[hv]?phantom|[hv]space\*?|rule(?:\[[^\]]*\])?\{[^{}]*\})\{[^{}]*\}"), ""),
        (pattern!(r"(\d)(?:\\[,;: ]|~)+(\d)"), "$1$2"),
        (
            pattern!(r"\\(left|right|[bB]igg?[lr]?|displaystyle|textstyle|scriptstyle|q?quad|strut)\b|\\[,;:! ]|[$~]"),
            " ",
        ),
        (pattern!(r" *\\(cdot|times) *"), "*"),
        (pattern!(r"\{,\}"), ","),
        (pattern!(r"\\(?:wide)?(hat|tilde|bar)\s*(?:\{\s*(\w)\s*\}|(\w))"), "$2${3}_$1"),
        (pattern!(r"\^(\*|\{\*\}|\\ast|\{\\ast\})"), "_hat"),
        (pattern!(r"\^(T|\{T\}|\\top|\{\\top\})|_(i|j|\{[ij]+\})\s*$"), ""),
        (pattern!(r"_\{(\d+)\s*,\s*(\d+)\}"), "_{$1\\_$2}"),
    ];
    let text = rules.iter().fold(text.to_string(), |text, (from, to)| from.replace_all(&text, *to).into_owned());
    let text = pattern!(r"(^|[^\d./^])(\d*\.\d+)\s*\*\s*10\^\{\s*([-+]?\d+)\s*\}").replace_all(&text, "$1${2}e$3");
    Ok(translate(&text, 0)?.split_whitespace().collect::<Vec<_>>().join(" ").replace(" *", "*").replace(" )", ")"))
}

/// Takes a group in braces, a command or one character off the text.
fn argument<'t>(text: &mut &'t str) -> Result<&'t str> {
    let rest = text.trim_start();
    let (start, end, next) = match rest.chars().next() {
        Some('{') => {
            closing(rest).map(|end| (1, end, end + 1)).ok_or_else(|| Error::input("a brace is never closed"))?
        }
        Some('\\') => pattern!(r"^\\[A-Za-z]*").find(rest).map_or((0, 1, 1), |name| (0, name.end(), name.end())),
        first => first.map_or((0, 0, 0), |c| (0, c.len_utf8(), c.len_utf8())),
    };
    *text = &rest[next..];
    Ok(&rest[start..end])
}

/// Expands commands, and writes the `*` between factors that stand side by side.
fn translate(mut text: &str, depth: usize) -> Result<String> {
    limits::DEPTH.check(depth)?;
    let inner = |text: &mut &str| translate(argument(text)?, depth + 1).map(|part| part.trim().to_string());
    let grouped = |part: String| {
        if part.chars().all(|c| c.is_alphanumeric() || "._".contains(c)) { part } else { format!("({part})") }
    };
    let mut result = String::new();
    while let Some(c) = text.chars().next() {
        let before = result.trim_end();
        let is_bound = before.ends_with(['/', '^']);
        let follows_factor = before.ends_with(|c: char| c.is_alphanumeric() || ").".contains(c));
        let word = pattern!(r"^(\d*\.?\d+\.?([eE][-+]?\d+)?|[A-Za-z]\w*\b|[A-Za-z])")
            .find(text)
            .map(|word| word.as_str().trim_end_matches('_'));
        let factor = match (c, word) {
            (_, Some(word)) => {
                text = &text[word.len()..];
                word.to_string()
            }
            ('{', _) => grouped(inner(&mut text)?),
            ('\\', _) => match &argument(&mut text)?[1..] {
                "frac" | "dfrac" | "tfrac" | "cfrac" | "sfrac" | "nicefrac" => {
                    // 2\frac{1}{2} is a mixed number to some and a product to others.
                    let is_mixed = before.ends_with(|c: char| c.is_ascii_digit());
                    let quotient = format!("{}/{}", grouped(inner(&mut text)?), grouped(inner(&mut text)?));
                    if is_mixed && !quotient.contains(char::is_alphabetic) {
                        return Err(Error::input(format!(
                            "a number stands before the fraction {quotient}; put + or \\cdot between them"
                        )));
                    }
                    if is_bound || text.trim_start().starts_with('^') { format!("({quotient})") } else { quotient }
                }
                "sqrt" => match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                    Some((degree, rest)) => {
                        text = rest;
                        format!("({}^(1/{}))", grouped(inner(&mut text)?), grouped(degree.to_string()))
                    }
                    None => format!("sqrt({})", inner(&mut text)?),
                },
                "mathrm" | "mathit" | "mathbf" | "boldsymbol" | "bm" | "text" | "operatorname" | "num" => {
                    argument(&mut text)?.replace('\\', "")
                }
                name => name.to_string(),
            },
            _ => {
                text = &text[c.len_utf8()..];
                let is_call = pattern!(r"\b(sqrt|root|exp|log|ln|sinh?|cosh?|tanh?|atan|arctan)$").is_match(
                    &before[before
                        .rfind(|c: char| !c.is_ascii_alphabetic())
                        .map_or(0, |i| i + before[i..].chars().next().map_or(1, char::len_utf8))..],
                );
                match c {
                    '_' => result += &format!("_{}", argument(&mut text)?.replace(['\\', ' '], "")),
                    '^' => result += &format!("^{}", grouped(inner(&mut text)?)),
                    '(' if follows_factor && !is_call => result += "*(",
                    _ if c.is_alphabetic() && follows_factor => result += &format!("*{c}"),
                    _ => result.push(if c == '\n' { ' ' } else { c }),
                }
                continue;
            }
        };
        // Two numbers side by side are a fault, and 1/2\gamma has two readings: both are left to be refused.
        let last = before.trim_end_matches(|c: char| c.is_alphanumeric() || "._".contains(c));
        let is_unclear = c.is_ascii_digit() && !before.ends_with(')')
            || last.ends_with('/') && last.len() < before.len() && !result.ends_with(' ');
        if follows_factor {
            result.truncate(before.len());
            result.push(if is_unclear { ' ' } else { '*' });
        }
        result += &factor;
        // A space closes a \frac, so that a factor may follow it.
        result.extend((c == '\\' && factor.contains('/') && !factor.ends_with(')')).then_some(' '));
    }
    Ok(result)
}
