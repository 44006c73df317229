//! Who calls whom, once the applying of a closure is a call like any other.

use super::ranges::Ranges;
use consfree_ir::graph::{Components, Graph, reachable, reversed};
use consfree_ir::tabulation::Partial;
use consfree_ir::{Expr, ExprKind, FunctionId, Id, IdVec, Program, Type, TypeId, ids};

ids! {
    /// A [`Routine`].
    pub struct RoutineId;
}

/// Something that is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    Function(FunctionId),
    /// Takes a closure of this type and one argument, and has a case for each such closure.
    Apply(TypeId),
    /// Gives a function all the arguments of a query, which may be more than its arity.
    Entry(FunctionId),
}

/// Routines that all reach each other.
pub struct Component {
    /// Callees come before their callers, as far as the cycles allow.
    pub members: Vec<RoutineId>,
    pub is_recursive: bool,
    /// Whether one call can have several results.
    pub chooses: bool,
    /// Whether it reaches a test that may depend on itself. A test of such an operand is *open*: the
    /// engine may try each of its answers, and may work it out more than once.
    pub opens_tests: bool,
    /// Whether it recurs through a test, and is not known to descend.
    pub has_circular_tests: bool,
}

/// The routines of a program.
pub struct Routines<'p> {
    pub program: &'p Program,
    pub partials: IdVec<TypeId, Vec<Partial>>,
    pub ranges: Ranges,
    /// The components that some entry reaches, callees first.
    pub components: Vec<Component>,
    pub callees: Graph<RoutineId>,
    /// For each routine that is reached, its component and its position there.
    homes: IdVec<RoutineId, (usize, usize)>,
    under_open_tests: IdVec<RoutineId, bool>,
    uses: IdVec<RoutineId, Uses>,
}

/// What a routine does itself.
#[derive(Default)]
struct Uses {
    calls: Vec<RoutineId>,
    operands: Vec<RoutineId>,
    /// The operands of its strict aggregates, which are never open.
    folds: Vec<RoutineId>,
    chooses: bool,
}

impl<'p> Routines<'p> {
    pub fn of(program: &'p Program, partials: IdVec<TypeId, Vec<Partial>>) -> Self {
        let ranges = Ranges::of(program, &partials);
        let (components, callees, homes, uses, under_open_tests) = Default::default();
        let mut routines =
            Self { program, partials, ranges, components, callees, homes, uses, under_open_tests };
        let count = routines.first_entry() + program.entries.len();
        let uses: IdVec<RoutineId, Uses> =
            (0..count).map(|index| routines.uses(routines.get(RoutineId::new(index)))).collect();
        routines.callees =
            uses.iter().map(|it| [&it.calls[..], &it.operands, &it.folds].concat()).collect();
        routines.uses = uses;
        routines.homes = vec![(usize::MAX, 0); count].into();
        let ranks = postorder(&routines.callees, routines.entries());
        for mut members in Components::of(&routines.callees).groups {
            if ranks[members[0]].is_some() {
                members.sort_by_key(|&member| ranks[member]);
                routines.add_component(members);
            }
        }
        routines.find_effects();
        routines
    }

    /// Notes that no call of the components at these positions can lead back to itself.
    pub fn close_tests(&mut self, positions: &[usize]) {
        positions.iter().for_each(|&it| self.components[it].has_circular_tests = false);
        self.find_effects();
    }

    pub fn get(&self, id: RoutineId) -> Routine {
        let functions = self.program.functions.len();
        match id.index() {
            index if index < functions => Routine::Function(FunctionId::new(index)),
            index if index < self.first_entry() => Routine::Apply(TypeId::new(index - functions)),
            index => Routine::Entry(self.program.entries[index - self.first_entry()]),
        }
    }

    pub fn function(&self, function: FunctionId) -> RoutineId {
        RoutineId::new(function.index())
    }

    pub fn apply(&self, ty: TypeId) -> RoutineId {
        RoutineId::new(self.program.functions.len() + ty.index())
    }

    pub fn entries(&self) -> impl Iterator<Item = RoutineId> + use<> {
        (self.first_entry()..).take(self.program.entries.len()).map(RoutineId::new)
    }

    /// The position of its component.
    pub fn component(&self, id: RoutineId) -> usize {
        self.homes[id].0
    }

    /// Its position among the members of its component.
    pub fn member(&self, id: RoutineId) -> usize {
        self.homes[id].1
    }

    pub fn together(&self, a: RoutineId, b: RoutineId) -> bool {
        self.component(a) == self.component(b)
    }

    /// The types of the arguments and of the result.
    pub fn signature(&self, id: RoutineId) -> (Vec<TypeId>, TypeId) {
        let Program { types, functions, .. } = self.program;
        match self.get(id) {
            Routine::Function(id) => types.split(functions[id].ty, functions[id].arity),
            Routine::Apply(ty) => {
                let (argument, result) = types.split(ty, 1);
                ([&[ty], &argument[..]].concat(), result)
            }
            Routine::Entry(id) => self.program.signature(id),
        }
    }

    fn first_entry(&self) -> usize {
        self.program.functions.len() + self.partials.len()
    }

    fn add_component(&mut self, members: Vec<RoutineId>) {
        let own = self.components.len();
        for (position, &member) in members.iter().enumerate() {
            self.homes[member] = (own, position);
        }
        let is_member = |&callee: &RoutineId| self.component(callee) == own;
        self.components.push(Component {
            is_recursive: self.callees[members[0]].iter().any(is_member),
            has_circular_tests: members
                .iter()
                .flat_map(|&it| &self.uses[it].operands)
                .any(is_member),
            members,
            chooses: false,
            opens_tests: false,
        });
    }

    /// For each routine, whether it gives an `int` and has at most one result. One that recurs has
    /// that even while tests are open, since the engine only runs it on tests that are decided.
    pub fn give_one_int(&self) -> IdVec<RoutineId, bool> {
        let calls: Graph<RoutineId> = self.uses.iter().map(|it| it.calls.clone()).collect();
        let chooses = reachable(&reversed(&calls), calls.ids().filter(|&id| self.uses[id].chooses));
        let recursions = Components::of(&calls);
        let is_open = |id| self.components.get(self.component(id)).is_none_or(|it| it.opens_tests);
        let gives_one = |id| {
            !chooses[id]
                && self.program.types.holds_int(self.signature(id).1)
                && (!is_open(id) || recursions.on_cycle(&calls, id))
        };
        calls.ids().map(gives_one).collect()
    }

    /// Whether the operand of a test that may be open can lead to `routine`.
    pub fn is_under_open_test(&self, routine: RoutineId) -> bool {
        self.under_open_tests[routine]
    }

    /// Finds which components choose and which open tests, callees first.
    fn find_effects(&mut self) {
        for own in 0..self.components.len() {
            let (earlier, component) = (&self.components[..own], &self.components[own]);
            let below = |&callee: &RoutineId| earlier.get(self.component(callee));
            let uses = || component.members.iter().map(|&member| &self.uses[member]);
            let callees = || uses().flat_map(|it| &it.calls).filter_map(below);
            let mut operands = uses().flat_map(|it| &it.operands).filter_map(below);
            let opens_tests = component.has_circular_tests
                || operands.any(|it| it.opens_tests)
                || callees().any(|it| it.opens_tests);
            let chooses =
                opens_tests || uses().any(|it| it.chooses) || callees().any(|it| it.chooses);
            let component = &mut self.components[own];
            (component.chooses, component.opens_tests) = (chooses, opens_tests);
        }
        let is_open = |&id: &RoutineId| {
            self.components.get(self.component(id)).is_some_and(|it| it.opens_tests)
        };
        let operands = self.uses.iter().flat_map(|it| it.operands.iter().copied());
        self.under_open_tests = reachable(&self.callees, operands.filter(is_open));
    }

    fn uses(&self, routine: Routine) -> Uses {
        let (mut uses, functions) = (Uses::default(), &self.program.functions);
        match routine {
            Routine::Function(id) => {
                let mut pending = Vec::from_iter(functions[id].clauses.iter().map(|it| &it.body));
                while let Some(expr) = pending.pop() {
                    pending.extend(self.note(expr, &mut uses));
                }
            }
            Routine::Apply(ty) => {
                for partial in &self.partials[ty] {
                    self.mention(partial.function, partial.held + 1, &mut uses);
                }
            }
            Routine::Entry(id) => self.mention(id, self.program.signature(id).0.len(), &mut uses),
        }
        uses
    }

    /// Notes what `expr` itself does, and gives the expressions that are still to be seen.
    fn note<'e>(&self, expr: &'e Expr, uses: &mut Uses) -> Vec<&'e Expr> {
        use ExprKind::*;
        match &expr.kind {
            Call(function, arguments) => self.mention(*function, arguments.len(), uses),
            Apply(head, arguments) => self.applications(head.ty, arguments.len(), uses),
            Choose(operands) => uses.chooses |= operands.len() > 1,
            Draw(..) => uses.chooses = true,
            Test(aggregate, operand) => {
                if let Call(function, _) = operand.kind {
                    let is_strict = aggregate.is_strict(&self.program.types, expr.ty);
                    if is_strict { &mut uses.folds } else { &mut uses.operands }
                        .push(self.function(function));
                }
                return operand.children();
            }
            Variable(_) | Scalar(_) | Construct(..) | List(..) | Tuple(_) | If(_) | Match(..)
            | Compare(..) | Fail | Input(_) | Cost(_) | Emit(_) | Primitive(..) => {}
        }
        expr.children()
    }

    fn mention(&self, function: FunctionId, arguments: usize, uses: &mut Uses) {
        let callee = &self.program.functions[function];
        if let Some(further) = arguments.checked_sub(callee.arity) {
            uses.calls.push(self.function(function));
            self.applications(self.program.types.split(callee.ty, callee.arity).1, further, uses);
        }
    }

    fn applications(&self, mut ty: TypeId, count: usize, uses: &mut Uses) {
        for _ in 0..count {
            uses.calls.push(self.apply(ty));
            if let Type::Arrow(_, result) = self.program.types[ty] {
                ty = result;
            }
        }
    }
}

/// When a depth-first walk from `roots` leaves each routine, if it gets there.
fn postorder(
    callees: &Graph<RoutineId>,
    roots: impl Iterator<Item = RoutineId>,
) -> IdVec<RoutineId, Option<usize>> {
    let mut ranks: IdVec<RoutineId, Option<usize>> = vec![None; callees.len()].into();
    let (mut path, mut clock) = (Vec::from_iter(roots.map(|id| (id, callees[id].iter()))), 0);
    while let Some((id, rest)) = path.last_mut() {
        ranks[*id] = Some(clock);
        clock += 1;
        match rest.find(|&&callee| ranks[callee].is_none()) {
            Some(&callee) => path.push((callee, callees[callee].iter())),
            None => _ = path.pop(),
        }
    }
    ranks
}
