//! The nodes and edges that a DOT text draws, with the attributes that can carry meaning.
//!
//! The crates that parse DOT give no places, and refuse bare names such as `ε`, lists of nodes and
//! joined strings. So the grammar is spelt out for pest.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::HashMap;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use crate::automaton::{LimitError, Names};
use crate::format::FormatError;
use crate::format::detect::unread;

/// Parsing takes far more memory than the text has, so one statement must not be a whole large file.
const LONGEST_STATEMENT: usize = 4 << 20;
const DEEPEST: usize = 1000;

#[derive(pest_derive::Parser)]
#[grammar = "format/dot/syntax.pest"]
struct Grammar;

/// An identifier or an attribute's value.
#[derive(Clone, Debug)]
pub struct Value<'a> {
    /// Without its quotes. The escapes of labels are still in it.
    pub text: Cow<'a, str>,
    pub place: &'a str,
}

impl Value<'_> {
    pub fn is_html(&self) -> bool {
        self.place.starts_with('<')
    }
}

/// Those that are kept; the rest are about looks.
const MEANINGFUL: [&str; 18] = [
    "label",
    "xlabel",
    "headlabel",
    "taillabel",
    "shape",
    "style",
    "peripheries",
    "weight",
    "dir",
    "name",
    "reads",
    "semiring",
    "kind",
    "alphabet",
    "tooltip",
    "vcsn_context",
    "ranksep",
    "d2toptions",
];

/// Shared, since most elements have only the defaults or a label.
#[derive(Clone, Debug, Default)]
pub struct Attributes<'a>(Rc<Vec<(&'static str, Value<'a>)>>);

impl<'a> Attributes<'a> {
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    pub fn text(&self, key: &str) -> &str {
        self.get(key).map_or("", |value| &value.text)
    }

    fn extend(&mut self, more: &Self) {
        if self.0.is_empty() {
            self.clone_from(more);
        } else if !more.0.is_empty() {
            let own = Rc::make_mut(&mut self.0);
            own.retain(|entry| more.get(entry.0).is_none());
            own.extend(more.0.iter().cloned());
        }
    }

    fn of(pairs: impl Iterator<Item = Pair<'a, Rule>>) -> Self {
        let mut entries = Vec::new();
        for pair in pairs.filter(|pair| pair.as_rule() == Rule::attribute) {
            let mut parts = pair.into_inner().map(value);
            let key = parts.next().and_then(|key| MEANINGFUL.into_iter().find(|&k| k == key.text));
            entries.retain(|entry: &(_, _)| Some(entry.0) != key);
            entries.extend(key.zip(parts.next()));
        }
        entries.shrink_to_fit();
        Self(Rc::new(entries))
    }
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    fn inside(text: &str) -> &str {
        &text[1..text.len() - 1]
    }
    let place = pair.as_str();
    let text = match pair.as_rule() {
        Rule::joined if place.matches('"').count() == 2 => {
            inside(place.trim_end_matches(|c| c != '"')).into()
        }
        Rule::joined => {
            pair.into_inner().map(|part| inside(part.as_str())).collect::<String>().into()
        }
        Rule::html => inside(place).into(),
        _ => place.into(),
    };
    Value { text, place }
}

#[derive(Debug)]
pub struct Node<'a> {
    pub place: &'a str,
    pub attributes: Attributes<'a>,
}

#[derive(Debug)]
pub struct Link<'a> {
    pub from: usize,
    pub to: usize,
    pub place: &'a str,
    pub attributes: Attributes<'a>,
}

/// What new nodes and edges start with, inside one pair of braces.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

#[derive(Debug, Default)]
pub struct Graph<'a> {
    pub text: &'a str,
    pub name: Cow<'a, str>,
    pub attributes: Attributes<'a>,
    pub ids: Names,
    pub nodes: Vec<Node<'a>>,
    pub links: Vec<Link<'a>>,
    /// In a strict graph, the one link from a node to another.
    sole_links: Option<HashMap<(usize, usize), usize>>,
}

impl<'a> Graph<'a> {
    pub fn parse(text: &'a str) -> Result<Self, FormatError> {
        let mut graph = Self { text, ..Self::default() };
        let mut rest = text;
        for part in graph.next(Rule::header, &mut rest)?.into_inner() {
            match part.as_rule() {
                Rule::strict => graph.sole_links = Some(HashMap::new()),
                Rule::graph => {
                    return Err(graph.error(part.as_str(), unread("this is an undirected graph")));
                }
                Rule::name => {
                    graph.name =
                        part.into_inner().map(|id| value(id).text).next().unwrap_or_default()
                }
                _ => {}
            }
        }
        let mut scopes = vec![Defaults::default()];
        while let Some(mut defaults) = scopes.pop() {
            for statement in graph.next(Rule::statement, &mut rest)?.into_inner() {
                let is_outermost = scopes.is_empty();
                match statement.as_rule() {
                    Rule::close => break,
                    Rule::open if scopes.len() >= DEEPEST => {
                        return Err(
                            graph.error(statement.as_str(), "the braces are nested too deeply")
                        );
                    }
                    Rule::open => scopes.push(defaults.clone()),
                    Rule::chain => graph.chain(statement, &defaults)?,
                    Rule::attribute if is_outermost => {
                        graph.attributes.extend(&Attributes::of([statement].into_iter()))
                    }
                    Rule::defaults => {
                        let mut parts = statement.into_inner();
                        let (kind, given) =
                            (parts.next().map(|kind| kind.as_rule()), Attributes::of(parts));
                        match kind {
                            Some(Rule::node) => defaults.node.extend(&given),
                            Some(Rule::edge) => defaults.edge.extend(&given),
                            _ if is_outermost => graph.attributes.extend(&given),
                            _ => {}
                        }
                    }
                    _ => {}
                }
                scopes.push(defaults.clone());
            }
        }
        match Grammar::parse(Rule::end, rest) {
            Ok(_) => Ok(graph),
            Err(_) => Err(graph.error(
                rest.trim_start(),
                "there is more text after the graph, but a file may hold only one",
            )),
        }
    }

    /// Each has its attributes, so fewer fit in memory than in other formats. Lists of nodes and
    /// ranges of letters must not let a small text fill it either.
    pub fn most_elements(&self) -> usize {
        (100_000 + self.text.len()).min(4_000_000)
    }

    pub fn error(&self, place: &str, message: impl std::fmt::Display) -> FormatError {
        FormatError::at(self.text, place, message)
    }

    /// Parses `rule` off the front of `rest`.
    fn next(&self, rule: Rule, rest: &mut &'a str) -> Result<Pair<'a, Rule>, FormatError> {
        let window = (0..=LONGEST_STATEMENT.min(rest.len()))
            .rev()
            .find_map(|end| rest.get(..end))
            .unwrap_or_default();
        let (at, expected) = match Grammar::parse(rule, window).map(|mut pairs| pairs.next()) {
            Ok(Some(pair))
                if window.len() == rest.len() || pair.as_span().end() < window.len() / 2 =>
            {
                *rest = &rest[pair.as_span().end()..];
                return Ok(pair);
            }
            Ok(_) => {
                return Err(self.error(
                    rest.trim_start(),
                    "this statement is longer than 2 MiB, which is the limit",
                ));
            }
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                let ErrorVariant::ParsingError { positives, .. } = error.variant else {
                    return Err(self.error(rest, error));
                };
                (at, positives)
            }
        };
        let found = rest[at..].trim_start();
        let message = match () {
            () if rule == Rule::header => "expected `digraph {`",
            () if found.is_empty() => {
                "the file ends too early; a closing brace or bracket is missing"
            }
            () if found.starts_with('"') && !found[1..].contains('"') => {
                "this string is never closed"
            }
            () if expected.contains(&Rule::close_list) => {
                "expected an attribute such as label=\"a\", or a closing bracket"
            }
            () if expected.contains(&Rule::close) => {
                "expected a node, an edge, an attribute or a closing brace"
            }
            () => {
                "expected a name or a value; put it in double quotes unless it is one word or a number"
            }
        };
        Err(self.error(found, message))
    }

    /// A statement about nodes, or about the edges from each group of nodes to the next.
    fn chain(
        &mut self,
        statement: Pair<'a, Rule>,
        defaults: &Defaults<'a>,
    ) -> Result<(), FormatError> {
        let (place, parts) = (statement.as_str(), statement.into_inner());
        let given = Attributes::of(parts.clone());
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for part in parts {
            if part.as_rule() == Rule::arrow && part.as_str() == "--" {
                return Err(self.error(part.as_str(), "an edge of a digraph is written ->"));
            } else if part.as_rule() == Rule::group {
                let is_id = |id: &Pair<'_, Rule>| {
                    matches!(id.as_rule(), Rule::bare | Rule::joined | Rule::html)
                };
                groups.push(
                    part.into_inner()
                        .filter(is_id)
                        .map(|id| self.node(value(id), defaults))
                        .collect(),
                );
            }
        }
        let pairs: usize = groups.windows(2).map(|pair| pair[0].len() * pair[1].len()).sum();
        LimitError::check_count(self.nodes.len(), "states")
            .map_err(|limit| self.error(place, limit))?;
        if self.links.len() + pairs > self.most_elements()
            || self.nodes.len() > self.most_elements()
        {
            return Err(self.error(
                place,
                "this drawing has too many nodes or edges; RON and AT&T text can hold more",
            ));
        }
        if let [nodes] = &groups[..] {
            nodes.iter().for_each(|&node| self.nodes[node].attributes.extend(&given));
        }
        let mut attributes = defaults.edge.clone();
        attributes.extend(&given);
        for pair in groups.windows(2) {
            for (&from, &to) in
                pair[0].iter().flat_map(|from| pair[1].iter().map(move |to| (from, to)))
            {
                let new = self.links.len();
                match self
                    .sole_links
                    .as_mut()
                    .map_or(new, |sole| *sole.entry((from, to)).or_insert(new))
                {
                    at if at < new => self.links[at].attributes.extend(&given),
                    _ => self.links.push(Link { from, to, place, attributes: attributes.clone() }),
                }
            }
        }
        Ok(())
    }

    /// As in Graphviz, a node has the defaults that hold where it is first named.
    fn node(&mut self, id: Value<'a>, defaults: &Defaults<'a>) -> usize {
        let at = self.ids.intern(&id.text);
        if at == self.nodes.len() {
            self.nodes.push(Node { place: id.place, attributes: defaults.node.clone() });
        }
        at
    }
}
