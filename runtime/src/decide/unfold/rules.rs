//! Finds the [`Rule`] that makes the tables of a new state from the old state.
//!
//! Each new cell is written as a *formula*: a base code, and terms that flip some of its bits if
//! any of them holds. How a term is evaluated depends on its literals:
//!
//! | new cell for `x` | evaluated by |
//! |---|---|
//! | `Seen x`, `!Seen x` or a constant | The masks of the update. |
//! | `Seen y \|\| Seen z` | Its lookups, since each term has one literal. |
//! | `Seen y && Seen z` | A product. |
//! | Anything else, such as a parity. | A walk along the nodes of that cell's code. |

use super::cases::Gatherer;
use super::terms::Term;
use super::typical::Typical;
use crate::budget::Counted;
use crate::decide::graph::{
    Codes, Config, ConfigKind, Contribution, Literal, Location, Product, Rule, Span, StateCell,
    StateSize, StateTable, Symbolic, Thunk, Walk, bytes_of_lookups,
};
use crate::decide::thresholds::{CACHE_BYTES, MOST_LOOKAHEAD, MOST_PRODUCTS};

/// The code in a cell is `base`, with the bits of each term that holds flipped once.
struct Formula {
    base: u32,
    terms: Vec<(Term, u32)>,
}

/// A rule under construction.
struct RuleDraft<'b> {
    keep: Vec<u64>,
    flip: Vec<u64>,
    contributions: Counted<'b, Contribution>,
    terms: Counted<'b, Term>,
    products: Counted<'b, Product>,
    walks: Counted<'b, Walk>,
}

/// The ops that it costs to fill so many `bytes` of lookups: one for each cache line.
pub(super) fn lookup_ops(bytes: usize) -> usize {
    bytes / 64
}

impl<'a> Gatherer<'_, 'a> {
    /// The rule that puts each of `tables` in its place, in a state of so many `words`.
    pub fn rule(&mut self, tables: &[(StateTable, Symbolic)], words: u32) -> Option<Rule> {
        let unfolder = &self.unfolder;
        let (contributions, terms, products, walks) =
            (unfolder.counted(), unfolder.counted(), unfolder.counted(), unfolder.counted());
        let mut draft = RuleDraft {
            keep: vec![0; words as usize],
            flip: vec![0; words as usize],
            contributions,
            terms,
            products,
            walks,
        };
        for &(slot, table) in tables {
            self.draft_table(&mut draft, slot, table, words)?;
        }
        let literals = self.terms.numbered(&draft.terms);
        let bytes = bytes_of_lookups(&mut draft.contributions, &literals);
        self.check_room(bytes)?;
        self.unfolder.charge(draft.contributions.len() + literals.len() + lookup_ops(bytes));
        let nodes = &mut self.unfolder.machine.graph().nodes;
        let products = Span::append(&mut nodes.products, &draft.products).range();
        let (first, count) = (products.start, products.len());
        Some(Rule {
            update: nodes.bitops.add_update(&draft.keep, &mut draft.contributions, &draft.flip),
            products: (count > 0).then(|| nodes.bitops.add_matcher(first, count, &literals)),
            walks: Span::append(&mut nodes.walks, &draft.walks),
        })
    }

    fn draft_table(
        &mut self,
        draft: &mut RuleDraft<'a>,
        slot: StateTable,
        table: Symbolic,
        words: u32,
    ) -> Option<()> {
        let plan = self.unfolder.machine.plan();
        let typical = match table {
            Symbolic::Table(source) => {
                Some(Typical::copy(source, self.unfolder.machine.tables()[slot.ty].code_count()))
            }
            Symbolic::Delayed(thunk) => {
                if !plan.procs[self.unfolder.cell_of(thunk, table).0].can_unfold() {
                    return None;
                }
                self.unfolder.typical(slot.ty, thunk)
            }
            _ => None,
        };
        for position in 0..self.unfolder.machine.tables()[slot.ty].size() {
            let tables = &self.unfolder.machine.tables()[slot.ty];
            let cell = slot.cell(position, tables);
            match (
                typical.as_ref().filter(|it| it.includes(tables.whole_argument(position))),
                table,
            ) {
                (Some(Typical { source, codes, .. }), _) => {
                    let source = source.map(|source| source.cell(position, tables));
                    draft.map(cell, tables.packing().bits(), source, codes);
                }
                (None, Symbolic::Known(table)) => {
                    let code = tables.known_code(tables.content(table, position))?;
                    draft.map(cell, tables.packing().bits(), None, &[code]);
                }
                (None, Symbolic::Delayed(thunk)) => {
                    match self.formula(cell, thunk, position, words) {
                        Ok(formula) => self.write(draft, cell, &formula),
                        // Each node of a walk would read the whole state.
                        Err(_) if StateSize::is_long(words) => return None,
                        Err(from) => draft.walks.push(Walk { cell, from }),
                    }
                }
                _ => return None,
            }
            self.unfolder.has_room_after(1);
            self.check_room(size_of_val(&*draft.contributions))?;
        }
        Some(())
    }

    /// Succeeds if a rule may take so many `bytes`. A run can do without the rule.
    fn check_room(&self, bytes: usize) -> Option<()> {
        let machine = &self.unfolder.machine;
        (bytes <= CACHE_BYTES && machine.budget().affords(2 * bytes) && machine.goes_on())
            .then_some(())
    }

    /// The formula for the cell that `thunk` makes at `position`, or else the configuration to walk from.
    fn formula(
        &mut self,
        cell: StateCell,
        thunk: Thunk,
        position: u32,
        words: u32,
    ) -> Result<Formula, Config> {
        let (proc, arguments) = self.unfolder.cell_of(thunk, Symbolic::Known(position));
        self.unfolder.start(
            Location { is_in_cell: true, ..Location::start(proc, StateSize { bits: 0, words }) },
            &arguments,
        );
        let config = self.unfolder.advance().config;
        self.by_any(cell, config).or_else(|| self.by_paths(cell, config)).ok_or(config)
    }

    /// The formula with a term for each path from `config`, if the paths are few.
    fn by_paths(&mut self, cell: StateCell, config: Config) -> Option<Formula> {
        let mut reads = MOST_PRODUCTS;
        let (mut waiting, mut base, mut terms) = (vec![(Term::TRUE, config)], None, Vec::new());
        while let Some((term, config)) = waiting.pop() {
            if let Some(read) = self.read(config) {
                reads = reads.checked_sub(1).filter(|_| self.unfolder.has_room_after(1))?;
                for branch in read.branches.range().rev() {
                    let (literal, next) = self.way(read, branch);
                    waiting.extend(self.terms.and(term, literal).map(|term| (term, next.config)));
                }
            } else {
                let code = self.code(cell, config)?;
                let bits = code ^ *base.get_or_insert(code);
                terms.extend((bits != 0).then_some((term, bits)));
            }
        }
        Some(Formula { base: base.unwrap_or(0), terms })
            .filter(|formula| self.has_few_products(formula))
    }

    /// The formula for a disjunction: code that reads on until some term holds, and gives the same
    /// result whichever does.
    fn by_any(&mut self, cell: StateCell, mut config: Config) -> Option<Formula> {
        let (mut terms, mut found) = (Vec::new(), None);
        while self.unfolder.configs().kind(config) == ConfigKind::Read {
            if terms.len() >= MOST_LOOKAHEAD || !self.unfolder.has_room_after(1) {
                return None;
            }
            let list = self.list(config);
            let (last, cases) = list.cases.split_last()?;
            if cases.iter().any(|case| *found.get_or_insert(case.to) != case.to) {
                return None;
            }
            terms.extend_from_slice(&list.terms[..cases.len()]);
            config = last.to;
        }
        let base = self.code(cell, config)?;
        let bits = base ^ self.code(cell, found.unwrap_or(config))?;
        let terms = terms.into_iter().map(|term| (term, bits)).collect();
        Some(Formula { base, terms }).filter(|formula| self.has_few_products(formula))
    }

    fn has_few_products(&self, formula: &Formula) -> bool {
        formula.terms.iter().filter(|it| self.terms.single(it.0).is_none()).count() <= MOST_PRODUCTS
    }

    /// The code that `cell` gets if its path ends at `config`, unless that is no end or its content
    /// has no code yet.
    fn code(&mut self, cell: StateCell, config: Config) -> Option<u32> {
        let content = match self.unfolder.configs().kind(config) {
            ConfigKind::Fail => 0,
            ConfigKind::Return(result) => result.checked_add(1)?,
            _ => return None,
        };
        self.unfolder.machine.tables()[cell.ty].known_code(content)
    }

    /// Adds the formula for `cell` to `draft`.
    fn write(
        &mut self,
        draft: &mut RuleDraft<'a>,
        cell: StateCell,
        &Formula { base, ref terms }: &Formula,
    ) {
        let tables = &self.unfolder.machine.tables()[cell.ty];
        let (mut codes, mut source) = (vec![base; tables.code_count() as usize], None);
        for &(term, flips) in terms {
            let (word, bits) = (cell.bit / 64, u64::from(flips) << (cell.bit % 64));
            match self.terms.single(term) {
                Some(literal) if literal.cell == cell => {
                    source = Some(cell);
                    let matches = (0..).zip(&mut codes).filter(|it| literal.codes.has(it.0));
                    matches.for_each(|(_, code)| *code = (*code ^ base | flips) ^ base);
                }
                Some(literal) => draft.contributions.push(Contribution { literal, word, bits }),
                None => {
                    draft.terms.push(term);
                    draft.products.push(Product { word, bits });
                }
            }
        }
        // A cell that follows from its old code alone is free to take the base that suits the masks.
        let is_own = |it: &(Term, u32)| self.terms.single(it.0).is_some_and(|it| it.cell == cell);
        let base = codes.first().copied().filter(|_| terms.iter().all(is_own)).unwrap_or(base);
        draft.map_from(cell, tables.packing().bits(), base, source, &codes);
    }
}

impl RuleDraft<'_> {
    /// Gives `cell`, which is `bits` wide, the item of `codes` that the code in `source` selects.
    fn map(&mut self, cell: StateCell, bits: u32, source: Option<StateCell>, codes: &[u32]) {
        self.map_from(cell, bits, codes.first().copied().unwrap_or(0), source, codes);
    }

    /// As [`map`](Self::map), by flipping bits of `base`, as any other terms of the cell do.
    fn map_from(
        &mut self,
        cell: StateCell,
        bits: u32,
        base: u32,
        source: Option<StateCell>,
        codes: &[u32],
    ) {
        let (word, shift) = (cell.bit / 64, cell.bit % 64);
        self.flip[word as usize] |= u64::from(base) << shift;
        let flips = || (0..).zip(codes).map(|(old, new)| (old, new ^ base));
        match source {
            Some(source) if source == cell && flips().all(|(old, flips)| old == flips) => {
                self.keep[word as usize] |= ((1 << bits) - 1) << shift;
            }
            Some(source) => flips().filter(|it| it.1 != 0).for_each(|(old, flips)| {
                let literal = Literal { cell: source, bits, codes: Codes::only(old) };
                self.contributions.push(Contribution {
                    literal,
                    word,
                    bits: u64::from(flips) << shift,
                });
            }),
            None => {}
        }
    }
}
