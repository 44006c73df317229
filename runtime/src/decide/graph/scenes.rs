//! The scenes, and the one *step* that the code takes from each.

use super::lookups::{Codes, Span};
use super::records::Records;
use super::state::{Cell, Seat, Shape};
use crate::budget::{Budget, Counted};
use crate::decide::map::Map;
use consfree_ir::{Id, TypeId, ids};
use consfree_plan::{ProcId, Reg};

ids! {
    /// A place in the code with the values of its live registers, or the end of a path.
    pub(in crate::decide) struct Scene;
    /// A table that has not been made, or a box or closure that holds one.
    pub(in crate::decide) struct Unmade;
}

/// What is known of a word.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum Value {
    Known(u32),
    /// It is the result in a cell of the state.
    Cell(Cell),
    /// It is a table of the state.
    Seated(Seat),
    /// It is the table that a procedure would make.
    Change(Unmade),
    /// It is a box or a closure.
    Packed(Unmade),
    /// It is this word of an argument that stands for most of a domain, or else its position.
    Typical(Option<u32>),
}

/// What happens at a scene.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) enum Kind {
    Fail,
    /// A depth-first call ends with this result.
    Return(u32),
    /// The running goal gets this result.
    Answer(u32),
    /// The op reads a cell.
    Read,
    /// It calls a procedure on a state of its own.
    Call,
    /// The procedure starts, once its tables have been put in their seats.
    Change,
    /// Anything else.
    Other,
}

/// Where a scene is.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) struct Place {
    pub shape: Shape,
    /// Whether it is in a cell of a table that is being made.
    pub is_in_cell: bool,
    /// The op that waits for this procedure, and how many wait in all.
    pub caller: Option<Scene>,
    pub depth: u32,
    pub proc: ProcId,
    pub op: usize,
}

#[derive(Clone, Copy)]
pub(in crate::decide) enum Step {
    /// The kind of the scene says all.
    Plain,
    /// Only ordinary code can take it.
    Leave,
    /// The same, until some goal is finished.
    Later,
    Jump(Next),
    /// One of these [`Arm`]s, by the code in the cell.
    Read(Cell, Span),
    /// Each of these arms.
    Choice(Span),
    /// The scene at which the callee starts.
    Call(Scene),
    Pay(Toll, Scene),
}

/// What a path pays.
#[derive(Clone, Copy)]
pub(in crate::decide) enum Toll {
    /// The words of a cost, the higher first.
    Cost([u32; 2]),
    Output(u32),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) struct Next {
    pub scene: Scene,
    /// Whether the way there has a tail call of a goal, at which many paths may meet.
    pub is_joined: bool,
}

#[derive(Clone, Copy)]
pub(in crate::decide) struct Arm {
    pub codes: Codes,
    pub next: Next,
}

pub(in crate::decide) struct Scenes<'b> {
    scenes: Records<'b>,
    unmade: Records<'b>,
    steps: Counted<'b, Option<Step>>,
    arms: Counted<'b, Arm>,
    /// For a call and its result, the next scene plus 1.
    sequels: Map<'b>,
}

/// The words of a scene before its registers.
const HEAD: usize = 6;
/// The bits for the logarithm of a state's words.
const WORDS_BITS: u32 = u32::BITS.ilog2();
/// The bits in the first word of a value that tell its variant, and the next ones, for a register.
const VARIANT_BITS: u32 = 3;
const REGISTER_BITS: u32 = u128::BITS.ilog2();

impl Scene {
    pub const FAIL: Self = Self(0);
}

impl Place {
    /// The start of `proc`, which nothing waits for.
    pub fn start(proc: ProcId, shape: Shape) -> Self {
        Self { shape, is_in_cell: false, caller: None, depth: 0, proc, op: 0 }
    }
}

impl<'b> Scenes<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        let [scenes, unmade] = [(); 2].map(|()| Records::new(budget));
        let (steps, arms) = (Counted::new(budget), Counted::new(budget));
        let mut all = Self { scenes, unmade, steps, arms, sequels: Map::new(budget, 2, true) };
        all.end(Kind::Fail);
        all
    }

    /// The scene at which a path ends so.
    pub fn end(&mut self, kind: Kind) -> Scene {
        Scene(self.scenes.intern(|words| words.extend_from_slice(&kind.words())))
    }

    pub fn at(
        &mut self,
        kind: Kind,
        place: Place,
        registers: impl Iterator<Item = (Reg, Value)>,
    ) -> Scene {
        let Place { shape, is_in_cell, caller, depth, proc, op } = place;
        let sizes = (shape.bits << WORDS_BITS | shape.words.ilog2()) << 1 | u32::from(is_in_cell);
        let head = [kind.words()[0], sizes, caller.map_or(0, |it| it.0), depth, proc.0, op as u32];
        Scene(self.scenes.intern(|words| {
            words.extend_from_slice(&head);
            registers.for_each(|(reg, value)| words.extend_from_slice(&value.words(reg)));
        }))
    }

    #[inline]
    pub fn kind(&self, scene: Scene) -> Kind {
        let words = self.scenes.get(scene.0);
        match words[0] {
            0 => Kind::Fail,
            1 => Kind::Return(words[1]),
            2 => Kind::Answer(words[1]),
            3 => Kind::Read,
            4 => Kind::Call,
            5 => Kind::Change,
            _ => Kind::Other,
        }
    }

    /// The place of a scene that is no end.
    pub fn place(&self, scene: Scene) -> Place {
        let &[_, sizes, caller, depth, proc, op] =
            self.scenes.get(scene.0).first_chunk::<HEAD>().expect("an end has no place");
        let shape = Shape {
            bits: sizes >> 1 >> WORDS_BITS,
            words: 1 << ((sizes >> 1) % (1 << WORDS_BITS)),
        };
        let caller = (depth > 0).then_some(Scene(caller));
        Place {
            shape,
            is_in_cell: sizes & 1 == 1,
            caller,
            depth,
            proc: ProcId(proc),
            op: op as usize,
        }
    }

    /// The scene of the op that waits for all the others.
    pub fn outermost(&self, scene: Scene) -> Scene {
        std::iter::successors(Some(scene), |&scene| self.place(scene).caller)
            .last()
            .unwrap_or(scene)
    }

    pub fn registers(&self, scene: Scene) -> impl Iterator<Item = (Reg, Value)> {
        self.scenes.get(scene.0)[HEAD..].as_chunks().0.iter().map(Value::of)
    }

    /// What `maker`, a procedure or a type, would make of `parts`.
    pub fn unmade(&mut self, maker: u32, parts: &[Value]) -> Unmade {
        let size = parts.iter().map(|&part| self.size(part)).fold(1, u32::saturating_add);
        Unmade(self.unmade.intern(|words| {
            words.extend_from_slice(&[maker, size]);
            parts.iter().for_each(|part| words.extend_from_slice(&part.words(Reg(0))));
        }))
    }

    pub fn parts(&self, id: Unmade) -> (u32, impl Iterator<Item = Value>) {
        let words = self.unmade.get(id.0);
        (words[0], words[2..].as_chunks().0.iter().map(|words| Value::of(words).1))
    }

    /// How many things must be made to have `value`.
    pub fn size(&self, value: Value) -> u32 {
        match value {
            Value::Change(id) | Value::Packed(id) => self.unmade.get(id.0)[1],
            Value::Known(_) | Value::Cell(_) | Value::Seated(_) | Value::Typical(_) => 0,
        }
    }

    pub fn step(&self, scene: Scene) -> Option<Step> {
        *self.steps.get(scene.index())?
    }

    pub fn set_step(&mut self, scene: Scene, step: Step) {
        self.steps.resize(self.steps.len().max(scene.index() + 1), None);
        self.steps[scene.index()] = Some(step);
    }

    pub fn add_arms(&mut self, arms: &[Arm]) -> Span {
        self.arms.extend_from_slice(arms);
        Span::of(self.arms.len() - arms.len()..self.arms.len())
    }

    pub fn arm(&self, at: usize) -> Arm {
        self.arms[at]
    }

    /// Where the code goes on after `call` has given `result`.
    #[inline]
    pub fn sequel(&self, call: Scene, result: u32) -> Option<Scene> {
        self.sequels.get(&[call.0, result]).checked_sub(1).map(Scene)
    }

    pub fn set_sequel(&mut self, call: Scene, result: u32, sequel: Scene) {
        *self.sequels.entry(&[call.0, result]) = sequel.0 + 1;
    }

    pub(super) fn forget_steps(&mut self) {
        self.steps.clear();
        self.arms.clear();
        self.sequels.clear();
    }
}

impl Kind {
    pub fn is_end(self) -> bool {
        matches!(self, Self::Fail | Self::Return(_) | Self::Answer(_))
    }

    fn words(self) -> [u32; 2] {
        match self {
            Self::Fail => [0, 0],
            Self::Return(result) => [1, result],
            Self::Answer(result) => [2, result],
            Self::Read => [3, 0],
            Self::Call => [4, 0],
            Self::Change => [5, 0],
            Self::Other => [6, 0],
        }
    }
}

impl Value {
    fn words(self, reg: Reg) -> [u32; 2] {
        let (variant, TypeId(ty), word) = match self {
            Self::Known(word) => (0, TypeId(0), word),
            Self::Cell(Cell { ty, bit }) => (1, ty, bit),
            Self::Seated(Seat { ty, bit }) => (2, ty, bit),
            Self::Change(id) => (3, TypeId(0), id.0),
            Self::Packed(id) => (4, TypeId(0), id.0),
            Self::Typical(column) => (5, TypeId(0), column.map_or(0, |column| column + 1)),
        };
        [(ty << REGISTER_BITS | reg.0) << VARIANT_BITS | variant, word]
    }

    fn of(&[head, word]: &[u32; 2]) -> (Reg, Self) {
        let (reg, ty) = (head >> VARIANT_BITS, TypeId(head >> VARIANT_BITS >> REGISTER_BITS));
        let value = match head % (1 << VARIANT_BITS) {
            0 => Self::Known(word),
            1 => Self::Cell(Cell { ty, bit: word }),
            2 => Self::Seated(Seat { ty, bit: word }),
            3 => Self::Change(Unmade(word)),
            4 => Self::Packed(Unmade(word)),
            _ => Self::Typical(word.checked_sub(1)),
        };
        (Reg(reg % (1 << REGISTER_BITS)), value)
    }
}
