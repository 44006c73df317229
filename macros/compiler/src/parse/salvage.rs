//! What is kept of an item that has a mistake.
//!
//! Its name is kept, with a guess at how many arguments or fields it will have once it is mended.
//! So neither the rest of the program nor the Rust that calls it gives another error.

use super::Parser;
use super::items::Start;
use crate::limits::MAX_ARITY;
use crate::syntax::{
    Body, Definition, DefinitionKind, Docs, Doubts, Type, TypeKind, Variant, VariantForm,
};
use crate::tokens::Span;

impl Parser<'_> {
    /// Adds to `body` what this broken item was meant to declare.
    pub(super) fn salvage(
        mut self,
        start: Start,
        is_public: bool,
        is_rust: bool,
        docs: Docs,
        body: &mut Body,
    ) {
        self.doubt(start, is_rust, &mut body.doubts);
        let is_enum = is_rust && self.eat("enum");
        let is_fn = is_rust && !is_enum && self.eat("fn");
        match start {
            Start::Data | Start::Alias | Start::Input | Start::Machine => self.position += 1,
            Start::ExternType | Start::ExternFunction => self.position += 2,
            Start::Clause if is_rust && !is_enum && !is_fn => return,
            Start::Clause | Start::Signature => {}
            Start::Counter | Start::Include => return,
        }
        let Ok(name) = self.name("") else { return };
        let is_kept = body.definitions.last().is_some_and(|last| last.name.span == name.span);
        let mut keep = |kind| {
            body.definitions.push(Definition { docs: docs.clone(), name: name.clone(), kind });
        };
        let arity = match start {
            Start::Data if is_kept => return,
            Start::Data => return keep(DefinitionKind::Data(self.variants_after("="), None)),
            Start::Alias | Start::ExternType => {
                return keep(DefinitionKind::Alias(unread(name.span)));
            }
            Start::Input => return keep(DefinitionKind::Input(unread(name.span))),
            _ if is_enum => return keep(DefinitionKind::Data(self.variants_after("{"), None)),
            _ if is_fn => self.first_group("(").map_or(0, |inside| inside.pieces(&[","]).len()),
            Start::Signature | Start::ExternFunction => {
                self.pieces(&["->"]).len().saturating_sub(1)
            }
            Start::Machine => 1,
            _ => self.count_atoms(),
        };
        if is_public || start != Start::Clause {
            keep(DefinitionKind::Signature {
                is_entry: is_public,
                parameters: Vec::new(),
                ty: None,
            });
        }
        if is_public || start == Start::Clause {
            keep(DefinitionKind::BrokenClause { arity: arity.min(MAX_ARITY) });
        }
    }

    /// The constructors that the remaining tokens were meant to declare.
    pub(super) fn guess_variants(&self) -> Vec<Variant> {
        self.pieces(&["|", ","]).into_iter().filter_map(Self::guess_variant).collect()
    }

    fn guess_variant(mut self) -> Option<Variant> {
        self.outer_attributes();
        let name = self.name("").ok()?;
        let mut rest = self.clone();
        // One group is Rust's way to write all the fields.
        let group = rest.group("(").or_else(|| rest.group("{")).filter(|_| rest.is_done());
        let count = group.map_or_else(|| self.count_atoms(), |inside| inside.pieces(&[","]).len());
        let fields = (0..count.min(MAX_ARITY)).map(|_| unread(name.span)).collect();
        Some(Variant {
            docs: Docs::new(),
            name,
            fields,
            form: VariantForm::default(),
            is_guess: true,
        })
    }

    /// The constructors after the first `=`, or inside the first `{`.
    fn variants_after(mut self, mark: &str) -> Vec<Variant> {
        while !self.is_done() && !self.at(mark) {
            self.position = self.sources.after(self.position);
        }
        let rest = self.group(mark).or_else(|| self.eat(mark).then_some(self));
        rest.map(|rest| rest.guess_variants()).unwrap_or_default()
    }

    fn first_group(&self, open: &str) -> Option<Self> {
        self.outside_angles().find_map(|position| Self { position, ..*self }.group(open))
    }

    /// How many patterns or types stand side by side, before any `=`.
    fn count_atoms(&self) -> usize {
        let is_joined = |at: usize| ["->", "::", "."].iter().any(|it| self.sources[at - 1].is(it));
        let before_sign = self.outside_angles().take_while(|&at| !self.sources[at].is("="));
        before_sign.filter(|&at| self.sources[at].starts_atom() && !is_joined(at)).count()
    }

    /// The runs of tokens between `separators`, without the empty ones.
    fn pieces(&self, separators: &[&str]) -> Vec<Self> {
        let is_separator = |&at: &usize| separators.iter().any(|text| self.sources[at].is(text));
        let mut start = self.position;
        let ends = self.outside_angles().filter(is_separator).chain([self.end]);
        let pieces =
            ends.map(|end| Self { position: std::mem::replace(&mut start, end + 1), end, ..*self });
        pieces.filter(|piece| !piece.is_done()).collect()
    }

    /// The remaining positions that are in no bracket, and not in Rust's `<...>` either.
    fn outside_angles(&self) -> impl Iterator<Item = usize> {
        let mut open = 0_usize;
        self.sources.top_level(self.remaining()).filter(move |&at| {
            let token = &self.sources[at];
            open = (open + usize::from(token.is("<"))).saturating_sub(token.is(">").into());
            open == 0
        })
    }

    /// Notes the names that a broken item may have been meant to declare.
    fn doubt(&self, start: Start, is_rust: bool, doubts: &mut Doubts) {
        let count = |texts: &[&str]| {
            let tokens = self.sources.top_level(self.remaining()).map(|at| &self.sources[at]);
            tokens.filter(|token| texts.iter().any(|text| token.is(text))).count()
        };
        let has_run_on = count(&["=", ":"]) > count(&["let"]) + 1;
        let has_constructors = start == Start::Data || is_rust && count(&["enum", "struct"]) > 0;
        let declared = match start {
            _ if is_rust || has_run_on || has_constructors => usize::MAX,
            Start::Clause | Start::Signature => 1,
            Start::ExternType | Start::ExternFunction => 3,
            _ => 2,
        };
        let words = self.remaining().filter_map(|position| self.sources[position].name());
        let words = words.take(declared).map(Into::into);
        if has_constructors {
            doubts.constructors.extend(words.clone());
        }
        doubts.names.extend(words);
        doubts.everything |= start == Start::Include;
    }
}

fn unread(span: Span) -> Type {
    Type { span, kind: TypeKind::Unread }
}
