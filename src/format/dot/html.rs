//! The text that Graphviz draws for HTML: its lines, and its entities.

/// A line ends at a break or with a row of a table, and cells are set apart. Line ends in the
/// source count for nothing.
pub fn without_tags(mut html: &str) -> String {
    let mut text = String::new();
    loop {
        let (before, tag) = html.split_once('<').unwrap_or((html, ""));
        text.extend(before.chars().filter(|&c| c >= ' '));
        let end = if tag.starts_with("!--") { "-->" } else { ">" };
        let Some((tag, rest)) = tag.split_once(end) else { break };
        let name = tag.trim_end_matches('/').split_whitespace().next().unwrap_or_default();
        match name.to_ascii_lowercase().as_str() {
            "br" | "/tr" => text.push('\n'),
            "/td" => text.push(' '),
            _ => {}
        }
        html = rest;
    }
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join("\n")
}

/// With the characters in place of `&lt;` and its like.
pub fn with_entities(text: &str) -> String {
    let mut parts = text.split('&');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        if let Some((name, rest)) = part.split_once(';')
            && let Some(character) = entity(name)
        {
            out.push(character);
            out.push_str(rest);
        } else {
            out.push('&');
            out.push_str(part);
        }
    }
    out
}

fn entity(name: &str) -> Option<char> {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega";
    let code = match name {
        "amp" => return Some('&'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "quot" => return Some('"'),
        "nbsp" => return Some(' '),
        "minus" => return Some('-'),
        "ndash" => return Some('–'),
        "hellip" => return Some('…'),
        "isin" => return Some('∈'),
        "empty" => return Some('∅'),
        _ if name.starts_with("#x") || name.starts_with("#X") => {
            u32::from_str_radix(&name[2..], 16).ok()?
        }
        _ if name.starts_with('#') => name[1..].parse().ok()?,
        _ => {
            let alpha = if name.starts_with(char::is_uppercase) { 'Α' } else { 'α' };
            alpha as u32
                + GREEK.split(' ').position(|letter| letter.eq_ignore_ascii_case(name))? as u32
        }
    };
    char::from_u32(code)
}
