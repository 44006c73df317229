//! Finds the rule that makes the tables of a new state from the old one.
//!
//! Each cell is written as a code, and terms that flip some of its bits if any of them holds. A term
//! of one literal goes into a mask or a lookup. A cell that cannot be written so is walked.

use super::cases::{Gatherer, Length};
use super::terms::Term;
use super::typical::Typical;
use crate::budget::Counted;
use crate::decide::graph::{
    Cell, Codes, Kind, Literal, Place, Product, Rule, Scene, Seat, Shape, Span, Sum, Unmade, Value,
    Walk, bytes_of_lookups,
};
use consfree_plan::thresholds::{MOST_ALTERNATIVES, MOST_RULE_BYTES, MOST_TERMS_IN_CELL};

/// The code in a cell is `base`, with the bits of each term that holds flipped once.
struct Formula {
    base: u32,
    terms: Vec<(Term, u32)>,
}

struct Draft<'b> {
    keep: Vec<u64>,
    flip: Vec<u64>,
    sums: Counted<'b, Sum>,
    terms: Counted<'b, Term>,
    products: Counted<'b, Product>,
    walks: Counted<'b, Walk>,
}

impl<'a> Gatherer<'_, 'a> {
    /// The rule that puts each table in its seat, in a state of so many `words`.
    pub fn rule(&mut self, tables: &[(Seat, Value)], words: u32) -> Option<Rule> {
        let unfolder = &self.unfolder;
        let (sums, terms, products, walks) =
            (unfolder.counted(), unfolder.counted(), unfolder.counted(), unfolder.counted());
        let mut draft = Draft {
            keep: vec![0; words as usize],
            flip: vec![0; words as usize],
            sums,
            terms,
            products,
            walks,
        };
        for &(seat, table) in tables {
            self.draft_table(&mut draft, seat, table, words)?;
        }
        let literals = self.terms.numbered(&draft.terms);
        self.unfolder.has_room_after(draft.sums.len() + literals.len());
        self.check_room(bytes_of_lookups(&mut draft.sums, &literals))?;
        let nodes = &mut self.unfolder.machine.graph().nodes;
        let (first, count, walks) = (nodes.products.len(), draft.products.len(), nodes.walks.len());
        nodes.products.extend_from_slice(&draft.products);
        nodes.walks.extend_from_slice(&draft.walks);
        Some(Rule {
            change: nodes.words.add_change(&draft.keep, &mut draft.sums, &draft.flip),
            products: (count > 0).then(|| nodes.words.add_test(first, count, &literals)),
            walks: Span::of(walks..nodes.walks.len()),
        })
    }

    fn draft_table(
        &mut self,
        draft: &mut Draft<'a>,
        seat: Seat,
        table: Value,
        words: u32,
    ) -> Option<()> {
        let plan = self.unfolder.machine.plan();
        let typical = match table {
            Value::Seated(source) => {
                Some(Typical::copy(source, self.unfolder.machine.tables()[seat.ty].code_count()))
            }
            Value::Change(change) => {
                plan.procs[self.unfolder.cell_of(change, table).0].can_unfold().then_some(())?;
                self.unfolder.typical(seat.ty, change)
            }
            _ => None,
        };
        for position in 0..self.unfolder.machine.tables()[seat.ty].size() {
            let tables = &self.unfolder.machine.tables()[seat.ty];
            let cell = seat.cell(position, tables);
            match (
                typical.as_ref().filter(|it| it.includes(tables.whole_argument(position))),
                table,
            ) {
                (Some(Typical { source, codes, .. }), _) => {
                    let source = source.map(|source| source.cell(position, tables));
                    draft.map(cell, tables.packing().bits(), source, codes);
                }
                (None, Value::Known(table)) => {
                    let code = tables.known_code(tables.content(table, position))?;
                    draft.map(cell, tables.packing().bits(), None, &[code]);
                }
                (None, Value::Change(change)) => {
                    match self.formula(cell, change, position, words) {
                        Ok(formula) => self.write(draft, cell, &formula),
                        // Each node of a walk would read the whole state.
                        Err(_) if Shape::is_long(words) => return None,
                        Err(from) => draft.walks.push(Walk { cell, from }),
                    }
                }
                _ => return None,
            }
            self.unfolder.has_room_after(1);
            self.check_room(size_of_val(&*draft.sums))?;
        }
        Some(())
    }

    /// Succeeds if a rule may take so many `bytes`. A run can do without it.
    fn check_room(&self, bytes: usize) -> Option<()> {
        let machine = &self.unfolder.machine;
        (bytes <= MOST_RULE_BYTES && machine.budget().affords(2 * bytes) && machine.goes_on())
            .then_some(())
    }

    /// The formula for the cell that `change` makes at `position`, or else the scene to walk from.
    fn formula(
        &mut self,
        cell: Cell,
        change: Unmade,
        position: u32,
        words: u32,
    ) -> Result<Formula, Scene> {
        let (proc, arguments) = self.unfolder.cell_of(change, Value::Known(position));
        self.unfolder.start(
            Place { is_in_cell: true, ..Place::start(proc, Shape { bits: 0, words }) },
            &arguments,
        );
        let scene = self.unfolder.advance().scene;
        let formula = self.by_paths(cell, scene, 1);
        let formula = formula.or_else(|| self.by_any(cell, scene, Length::Single));
        let formula = formula.or_else(|| self.by_any(cell, scene, Length::Any));
        formula.or_else(|| self.by_paths(cell, scene, MOST_TERMS_IN_CELL)).ok_or(scene)
    }

    /// A term for each path from `scene`, if those have only so many reads between them.
    fn by_paths(&mut self, cell: Cell, scene: Scene, mut reads: usize) -> Option<Formula> {
        let (mut waiting, mut base, mut terms) = (vec![(Term::TRUE, scene)], None, Vec::new());
        while let Some((term, scene)) = waiting.pop() {
            if let Some(read) = self.read(scene) {
                reads = reads.checked_sub(1).filter(|_| self.unfolder.has_room_after(1))?;
                for arm in read.arms.range().rev() {
                    let (literal, next) = self.way(read, arm);
                    waiting.extend(self.terms.and(term, literal).map(|term| (term, next.scene)));
                }
            } else {
                let code = self.code(cell, scene)?;
                let bits = code ^ *base.get_or_insert(code);
                terms.extend((bits != 0).then_some((term, bits)));
            }
        }
        Some(Formula { base: base.unwrap_or(0), terms })
            .filter(|formula| self.has_few_products(formula))
    }

    /// The formula for code that reads on until some term holds, and gives the same whichever does.
    fn by_any(&mut self, cell: Cell, mut scene: Scene, length: Length) -> Option<Formula> {
        let (mut terms, mut found) = (Vec::new(), None);
        while self.unfolder.scenes().kind(scene) == Kind::Read {
            (terms.len() < MOST_ALTERNATIVES && self.unfolder.has_room_after(1)).then_some(())?;
            let list = self.list(scene, length);
            let (last, cases) = list.cases.split_last()?;
            cases.iter().all(|case| *found.get_or_insert(case.to) == case.to).then_some(())?;
            terms.extend_from_slice(&list.terms[..cases.len()]);
            scene = last.to;
        }
        let base = self.code(cell, scene)?;
        let bits = base ^ self.code(cell, found.unwrap_or(scene))?;
        let terms = terms.into_iter().map(|term| (term, bits)).collect();
        Some(Formula { base, terms }).filter(|formula| self.has_few_products(formula))
    }

    fn has_few_products(&self, formula: &Formula) -> bool {
        formula.terms.iter().filter(|it| self.terms.single(it.0).is_none()).count()
            <= MOST_TERMS_IN_CELL
    }

    /// The code that `cell` gets where its path ends at `scene`, if it does and there is such a code.
    fn code(&mut self, cell: Cell, scene: Scene) -> Option<u32> {
        let content = match self.unfolder.scenes().kind(scene) {
            Kind::Fail => 0,
            Kind::Return(result) => result.checked_add(1)?,
            _ => return None,
        };
        self.unfolder.machine.tables()[cell.ty].known_code(content)
    }

    fn write(&mut self, draft: &mut Draft<'a>, cell: Cell, &Formula { base, ref terms }: &Formula) {
        let tables = &self.unfolder.machine.tables()[cell.ty];
        let (mut codes, mut source) = (vec![base; tables.code_count() as usize], None);
        for &(term, flips) in terms {
            let (word, bits) = (cell.bit / 64, u64::from(flips) << (cell.bit % 64));
            match self.terms.single(term) {
                Some(literal) if literal.cell == cell => {
                    source = Some(cell);
                    let holding = (0..).zip(&mut codes).filter(|it| literal.codes.has(it.0));
                    holding.for_each(|(_, code)| *code = (*code ^ base | flips) ^ base);
                }
                Some(literal) => draft.sums.push(Sum { literal, word, bits }),
                None => {
                    draft.terms.push(term);
                    draft.products.push(Product { word, bits });
                }
            }
        }
        draft.map_from(cell, tables.packing().bits(), base, source, &codes);
    }
}

impl Draft<'_> {
    /// Gives `cell`, which has so many `bits`, the one of `codes` that the code in `source` picks.
    fn map(&mut self, cell: Cell, bits: u32, source: Option<Cell>, codes: &[u32]) {
        self.map_from(cell, bits, codes.first().copied().unwrap_or(0), source, codes);
    }

    /// The same by flipping bits of `base`, as any other terms of the cell do.
    fn map_from(&mut self, cell: Cell, bits: u32, base: u32, source: Option<Cell>, codes: &[u32]) {
        let (word, shift) = (cell.bit / 64, cell.bit % 64);
        self.flip[word as usize] |= u64::from(base) << shift;
        let flips = || (0..).zip(codes).map(|(old, new)| (old, new ^ base));
        match source {
            Some(source) if source == cell && flips().all(|(old, flips)| old == flips) => {
                self.keep[word as usize] |= ((1 << bits) - 1) << shift;
            }
            Some(source) => flips().filter(|it| it.1 != 0).for_each(|(old, flips)| {
                let literal = Literal { cell: source, bits, codes: Codes::only(old) };
                self.sums.push(Sum { literal, word, bits: u64::from(flips) << shift });
            }),
            None => {}
        }
    }
}
