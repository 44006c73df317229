//! Counters and machines.

use super::{Parsed, Parser};
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::limits::{MAX_POLY_DEGREE, MAX_POLY_FACTOR};
use crate::say;
use crate::syntax::{
    Construction, Counter, CounterBase, CounterStep, Direction, Docs, Machine, Name, Transition,
};
use crate::tokens::Span;

impl Parser<'_> {
    pub(super) fn counter_item(&mut self) -> Parsed<Construction> {
        let name = self.declared_name("a counter")?;
        let counter = self.counter()?;
        self.finish("`;`")?;
        Ok(Construction::Counter(name, counter))
    }

    /// Reads a machine. Mistakes in its clock and transitions go to `errors`.
    pub(super) fn machine(
        &mut self,
        is_entry: bool,
        docs: Docs,
        errors: &mut Errors,
    ) -> Parsed<Construction> {
        self.position += 1;
        let name = self.name("the name of a machine")?;
        self.expect("clock").map_err(|error| error.help(say::form_of_machine()))?;
        let clock = self.counter().map_err(|error| errors.push(*error)).ok();
        if clock.is_none() {
            let brace =
                self.sources.top_level(self.remaining()).find(|&at| self.sources[at].is("{"));
            self.position = brace.unwrap_or(self.end);
        }
        let transitions = match self.group("{") {
            Some(inside) => inside.transitions(errors),
            None if clock.is_none() => Vec::new(),
            None => return Err(self.expected("`{`").help(say::form_of_machine()).into()),
        };
        Ok(Construction::Machine(Machine { docs, name, is_entry, clock, transitions }))
    }

    fn counter(&mut self) -> Parsed<Counter> {
        let name = self.name("a counter").map_err(|error| error.help(say::form_of_counter()))?;
        let Some(mut inside) = self.group("(") else {
            return Ok(Counter { steps: Vec::new(), base: CounterBase::Named(name) });
        };
        let step = match &*name.text {
            "exp" => CounterStep::Exp,
            "psi" => CounterStep::Psi,
            "poly" => return Ok(Counter { steps: Vec::new(), base: inside.poly()? }),
            _ => {
                let headline = say::unknown_kind_of_counter(&name);
                return Err(Error::new(Kind::Name, name.span, headline)
                    .help(say::form_of_counter())
                    .into());
            }
        };
        let mut counter = inside.counter()?;
        inside.finish("`)`")?;
        counter.steps.insert(0, step);
        Ok(counter)
    }

    fn poly(&mut self) -> Parsed<CounterBase> {
        let factor = self.poly_parameter("factor", MAX_POLY_FACTOR)?;
        self.expect(",").map_err(|error| error.note(say::size_of_poly()))?;
        let degree = self.poly_parameter("degree", MAX_POLY_DEGREE)?;
        self.eat(",");
        self.finish("`)`")?;
        Ok(CounterBase::Poly { factor, degree })
    }

    fn poly_parameter(&mut self, what: &str, limit: usize) -> Parsed<usize> {
        let start = self.position;
        let number =
            self.number(&format!("the {what} of `poly`"))?.try_into().unwrap_or(usize::MAX);
        self.limit(start, number, say::poly_too_large(what), limit)?;
        if number == 0 {
            let headline = say::poly_is_zero(what);
            return Err(Error::new(Kind::Form, Span::at(start), headline).into());
        }
        Ok(number)
    }

    fn transitions(mut self, errors: &mut Errors) -> Vec<Transition> {
        let mut transitions = Vec::new();
        while !self.is_done() {
            match self.transition() {
                Ok(transition) => {
                    transitions.push(transition);
                    if !self.eat(";") {
                        errors.push(self.missing_semicolon());
                        self.eat(",");
                    }
                }
                Err(error) => {
                    errors.push(error.help(say::form_of_transition()));
                    let end = self
                        .sources
                        .top_level(self.remaining())
                        .find(|&at| self.sources[at].is(";"));
                    self.position = end.map_or(self.end, |semicolon| semicolon + 1);
                }
            }
        }
        transitions
    }

    fn transition(&mut self) -> Parsed<Transition> {
        let (state, read) = (self.word("a state")?, self.symbol()?);
        self.expect("=>")?;
        let write = self.symbol()?;
        let direction = match () {
            () if self.eat("L") => Direction::Left,
            () if self.eat("R") => Direction::Right,
            () => return Err(self.expected("the move `L` or `R`").into()),
        };
        Ok(Transition { state, read, write, direction, next: self.word("a state")? })
    }

    fn symbol(&mut self) -> Parsed<Name> {
        let span = Span::at(self.position);
        match ["0", "1", "_"].into_iter().find(|symbol| self.eat(symbol)) {
            Some(symbol) => Ok(Name { text: symbol.into(), span }),
            None => self.word("a symbol (`0`, `1`, `_` or a name)"),
        }
    }
}
