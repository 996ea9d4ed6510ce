//! The statements of DOT, with the meaning that Graphviz gives them.
//!
//! Open braces are kept on a list and not on the stack, so that no nesting can overflow it.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashMap;

use super::graph::{Attributes, DotGraph, Link, Node, Value};
use super::lexer::{Lexer, Token};
use crate::format::FormatError;
use crate::format::detect::unread;

const DEEPEST: usize = 1000;
/// How often nodes may be named, or gathered from subgraphs, for each edge that there may be.
const WORK_PER_ELEMENT: usize = 8;

/// What new nodes and edges start with.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

impl<'a> Defaults<'a> {
    /// `keyword` is the one that began the statement.
    fn set(&mut self, keyword: Token, given: &Attributes<'a>) {
        match keyword {
            Token::Node => self.node.extend(given),
            Token::Edge => self.edge.extend(given),
            _ => {}
        }
    }
}

/// A subgraph with a name. It keeps its nodes and its own defaults when it is opened again.
#[derive(Default)]
struct Named<'a> {
    identity: usize,
    defaults: Defaults<'a>,
    nodes: Vec<u32>,
    /// The mentions that are not among `nodes` yet.
    unread: Vec<Range<usize>>,
}

/// What stands on one side of an arrow. Ranges are of mentions.
enum ArrowSide {
    List(Range<usize>),
    Braces(Range<usize>),
    Named(usize),
}

/// The inside of one pair of braces.
#[derive(Default)]
struct Scope<'a> {
    identity: usize,
    named: Option<usize>,
    first_mention: usize,
    defaults: Defaults<'a>,
    /// The statement under way, and where it starts.
    sides: Vec<ArrowSide>,
    place: &'a str,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    graph: DotGraph<'a>,
    is_strict: bool,
    scope: Scope<'a>,
    outer: Vec<Scope<'a>>,
    /// A node for each time that one is named.
    mentions: Vec<u32>,
    named: Vec<Named<'a>>,
    /// A name holds among the subgraphs of one parent.
    names: HashMap<(usize, Cow<'a, str>), usize>,
    scopes_opened: usize,
    /// The links that a later statement can name again, by their ends and their key.
    known_links: HashMap<(usize, usize, Option<Cow<'a, str>>), usize>,
    work: usize,
}

pub fn parse(text: &str) -> Result<DotGraph<'_>, FormatError> {
    let mut parser = Parser {
        lexer: Lexer::new(text)?,
        graph: DotGraph { text, ..DotGraph::default() },
        is_strict: false,
        scope: Scope::default(),
        outer: Vec::new(),
        mentions: Vec::new(),
        named: Vec::new(),
        names: HashMap::new(),
        scopes_opened: 0,
        known_links: HashMap::new(),
        work: 0,
    };
    parser.header()?;
    while parser.statement()? {}
    while parser.lexer.take(Token::Sign(b';'))? {}
    match parser.lexer.token {
        Token::End => Ok(parser.graph),
        _ => Err(parser
            .lexer
            .error("there is more text after the graph, but a file may hold only one")),
    }
}

impl<'a> Parser<'a> {
    fn header(&mut self) -> Result<(), FormatError> {
        let lexer = &mut self.lexer;
        if lexer.place.eq_ignore_ascii_case("strict") {
            self.is_strict = true;
            lexer.advance()?;
        }
        if lexer.token == Token::Graph {
            return Err(lexer.error(unread("this is an undirected graph")));
        }
        if lexer.place.eq_ignore_ascii_case("digraph") {
            lexer.advance()?;
            if lexer.token == Token::Name {
                self.graph.name = lexer.name()?.text;
            }
            if lexer.take(Token::Sign(b'{'))? {
                return Ok(());
            }
        }
        Err(lexer.error("expected `digraph {`"))
    }

    /// Reads a statement, or its part up to the next brace. Returns whether the graph goes on.
    fn statement(&mut self) -> Result<bool, FormatError> {
        self.scope.place = self.lexer.place;
        match self.lexer.token {
            Token::Sign(b';') => self.lexer.advance()?,
            Token::Graph | Token::Node | Token::Edge => self.defaults()?,
            Token::Subgraph | Token::Sign(b'{') => self.open()?,
            Token::Sign(b'}') => {
                self.lexer.advance()?;
                let Some(outer) = self.outer.pop() else { return Ok(false) };
                let closed = std::mem::replace(&mut self.scope, outer);
                let inside = closed.first_mention..self.mentions.len();
                let side = match closed.named {
                    Some(at) => {
                        self.named[at].unread.push(inside);
                        ArrowSide::Named(at)
                    }
                    None => ArrowSide::Braces(inside),
                };
                self.scope.sides.push(side);
                self.chain()?;
            }
            Token::Name => {
                let name = self.lexer.name()?;
                if self.lexer.take(Token::Sign(b'='))? {
                    let value = self.lexer.name()?;
                    if self.outer.is_empty() {
                        self.graph.attributes.set(&name.text, value);
                    }
                } else {
                    self.list(name)?;
                    self.chain()?;
                }
            }
            _ => {
                return Err(self
                    .lexer
                    .expected("a node, an edge, an attribute or a closing brace"));
            }
        }
        Ok(true)
    }

    fn attributes(&mut self) -> Result<Attributes<'a>, FormatError> {
        let expected = "an attribute such as label=\"a\", or a closing bracket";
        let lexer = &mut self.lexer;
        let mut given = Attributes::default();
        while lexer.take(Token::Sign(b'['))? {
            while !lexer.take(Token::Sign(b']'))? {
                if lexer.token != Token::Name {
                    return Err(lexer.expected(expected));
                }
                let key = lexer.name()?;
                if !lexer.take(Token::Sign(b'='))? {
                    return Err(lexer.expected(expected));
                }
                given.set(&key.text, lexer.name()?);
                if matches!(lexer.token, Token::Sign(b',' | b';')) {
                    lexer.advance()?;
                }
            }
        }
        Ok(given)
    }

    fn defaults(&mut self) -> Result<(), FormatError> {
        let kind = self.lexer.token;
        self.lexer.advance()?;
        if self.lexer.token != Token::Sign(b'[') {
            return Err(self.lexer.expected(
                "attributes in square brackets; as a name, the word before needs double quotes",
            ));
        }
        let given = self.attributes()?;
        if kind == Token::Graph && self.outer.is_empty() {
            self.graph.attributes.extend(&given);
        }
        self.scope.defaults.set(kind, &given);
        if let Some(at) = self.scope.named {
            self.named[at].defaults.set(kind, &given);
        }
        Ok(())
    }

    fn open(&mut self) -> Result<(), FormatError> {
        if self.outer.len() >= DEEPEST {
            return Err(self.lexer.error("the braces are nested too deeply"));
        }
        self.scopes_opened += 1;
        let mut inner = Scope {
            identity: self.scopes_opened,
            defaults: self.scope.defaults.clone(),
            first_mention: self.mentions.len(),
            ..Scope::default()
        };
        let has_keyword = self.lexer.take(Token::Subgraph)?;
        if has_keyword && self.lexer.token == Token::Name {
            let name = (self.scope.identity, self.lexer.name()?.text);
            let at = *self.names.entry(name).or_insert(self.named.len());
            if at == self.named.len() {
                self.named.push(Named { identity: inner.identity, ..Named::default() });
            }
            inner.identity = self.named[at].identity;
            inner.named = Some(at);
            inner.defaults.node.extend(&self.named[at].defaults.node);
            inner.defaults.edge.extend(&self.named[at].defaults.edge);
        }
        if !self.lexer.take(Token::Sign(b'{'))? {
            return Err(self.lexer.expected("an opening brace"));
        }
        self.spend(1, self.named.len())?;
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(())
    }

    /// Nodes with commas between them. Each has the defaults that hold where it is first named.
    fn list(&mut self, mut name: Value<'a>) -> Result<(), FormatError> {
        let first = self.mentions.len();
        loop {
            let node = self.graph.ids.intern(&name.text);
            if node == self.graph.nodes.len() {
                let attributes = self.scope.defaults.node.clone();
                self.graph.nodes.push(Node { place: name.place, attributes });
            }
            self.mentions.push(node as u32);
            self.spend(1, self.graph.nodes.len().max(self.scope.sides.len()))?;
            // A port says only where an edge meets the node.
            while self.lexer.take(Token::Sign(b':'))? {
                self.lexer.name()?;
            }
            let has_comma = self.lexer.take(Token::Sign(b','))?;
            if !has_comma || self.lexer.token == Token::Sign(b'}') {
                self.scope.sides.push(ArrowSide::List(first..self.mentions.len()));
                return Ok(());
            }
            name = self.lexer.name()?;
        }
    }

    /// Goes on after a side, up to the end of the statement or into the next subgraph.
    fn chain(&mut self) -> Result<(), FormatError> {
        while self.lexer.take(Token::Arrow)? {
            if matches!(self.lexer.token, Token::Subgraph | Token::Sign(b'{')) {
                return self.open();
            }
            let name = self.lexer.name()?;
            self.list(name)?;
        }
        if self.lexer.token == Token::Line {
            return Err(self.lexer.error("an edge of a digraph is written ->"));
        }
        let given = self.attributes()?;
        let mut sides = std::mem::take(&mut self.scope.sides);
        if let [ArrowSide::List(list)] = &sides[..] {
            for &node in &self.mentions[list.clone()] {
                self.graph.nodes[node as usize].attributes.extend(&given);
            }
        }
        let mut attributes = self.scope.defaults.edge.clone();
        attributes.extend(&given);
        for pair in sides.windows(2) {
            let (tails, heads) = (self.nodes(&pair[0])?, self.nodes(&pair[1])?);
            let pairs = tails.len() * heads.len();
            self.spend(pairs, self.graph.links.len() + pairs)?;
            for &from in &tails {
                for &to in &heads {
                    self.link((from as usize, to as usize), &attributes, &given);
                }
            }
        }
        sides.clear();
        self.scope.sides = sides;
        Ok(())
    }

    /// A subgraph stands for all the nodes that it has when the statement ends.
    fn nodes(&mut self, side: &ArrowSide) -> Result<Vec<u32>, FormatError> {
        let mut nodes = match side {
            ArrowSide::List(list) => return Ok(self.mentions[list.clone()].to_vec()),
            ArrowSide::Braces(inside) => self.mentions[inside.clone()].to_vec(),
            &ArrowSide::Named(at) => {
                let Named { nodes, unread, .. } = &mut self.named[at];
                for inside in unread.drain(..) {
                    nodes.extend(&self.mentions[inside]);
                }
                std::mem::take(nodes)
            }
        };
        self.spend(nodes.len(), 0)?;
        nodes.sort_unstable();
        nodes.dedup();
        if let &ArrowSide::Named(at) = side {
            self.named[at].nodes.clone_from(&nodes);
        }
        Ok(nodes)
    }

    /// An edge is an earlier one again if it has the same key, or has none in a strict graph.
    fn link(&mut self, (from, to): (usize, usize), all: &Attributes<'a>, given: &Attributes<'a>) {
        let key = given.get("key").map(|key| key.text.clone());
        let links = &mut self.graph.links;
        if self.is_strict || key.is_some() {
            if let Some(&at) = self.known_links.get(&(from, to, key.clone())) {
                let attributes = &mut links[at].attributes;
                if let Some(old) = attributes.get("label")
                    && given.get("label").is_some_and(|new| new.text != old.text)
                {
                    self.graph.lost_label.get_or_insert(old.place);
                }
                attributes.extend(given);
                return;
            }
            if self.is_strict {
                if self.known_links.contains_key(&(from, to, None)) {
                    self.graph.lost_label.get_or_insert(self.scope.place);
                    return;
                }
                self.known_links.insert((from, to, None), links.len());
            }
            self.known_links.insert((from, to, key), links.len());
        }
        links.push(Link { from, to, place: self.scope.place, attributes: all.clone() });
    }

    /// Refuses the drawing as soon as it has too many `elements` of a kind, or takes too long.
    #[inline]
    fn spend(&mut self, work: usize, elements: usize) -> Result<(), FormatError> {
        self.work += work;
        let most = self.graph.most_elements();
        if elements <= most && self.work <= WORK_PER_ELEMENT * most {
            return Ok(());
        }
        let message = "this drawing has too many nodes or edges; RON and AT&T text can hold more";
        Err(self.graph.error(self.scope.place, message))
    }
}
