//! The step from a scene: each way in which its op can go on, as far as the next scene.

use super::activations::Unfolder;
use super::stops::Stop;
use crate::budget::Counted;
use crate::decide::cursor::Cursor;
use crate::decide::graph::{Arm, Cell, Codes, Kind, Next, Place, Scene, Step, Value};
use consfree_plan::thresholds::MOST_ALTERNATIVES;
use consfree_plan::{Op, Operand, ProcId, Reg, Source};

/// What an op that only compares does: the op that is next, and any word that it writes.
type Outcome = (usize, Value);

impl<'a> Unfolder<'_, 'a> {
    pub fn step(&mut self, scene: Scene) -> Step {
        if !matches!(self.scenes().kind(scene), Kind::Read | Kind::Call | Kind::Other) {
            return Step::Plain;
        } else if let Some(step) = self.scenes().step(scene) {
            return step;
        }
        self.load(scene);
        let step = match self.run() {
            (stop @ (Stop::End(_) | Stop::Change(..) | Stop::Pause), _) | (stop, true) => {
                Step::Jump(self.next(stop))
            }
            (Stop::Read(cell), _) => self.arms_by_content(scene, cell),
            (Stop::Hole(cell), _) => self.arms_by_hole(cell),
            (Stop::Fork, _) => self.fork(scene),
            (Stop::Each(cursor), _) => self.each(scene, cursor),
            (Stop::Call(proc, arguments), _) => Step::Call(self.change_to(proc, &arguments)),
            (Stop::Pay(toll, ops), _) => {
                self.top().op += ops;
                Step::Pay(toll, self.advance().scene)
            }
            (Stop::Leave, _) => Step::Leave,
            (Stop::Later, _) => return Step::Later,
        };
        self.scenes().set_step(scene, step);
        step
    }

    /// Where the code goes on after `call` has given `result`.
    pub fn sequel(&mut self, call: Scene, result: u32) -> Scene {
        self.scenes().sequel(call, result).unwrap_or_else(|| {
            self.load(call);
            self.finish_call(Value::Known(result));
            let sequel = self.advance().scene;
            self.scenes().set_sequel(call, result, sequel);
            sequel
        })
    }

    /// Runs to the next scene.
    pub fn advance(&mut self) -> Next {
        let (stop, _) = self.run();
        self.next(stop)
    }

    fn next(&mut self, stop: Stop<'a>) -> Next {
        let scene = match stop {
            Stop::End(kind) => self.scenes().end(kind),
            Stop::Change(proc, arguments) => self.change_to(proc, &arguments),
            Stop::Read(_) | Stop::Hole(_) => self.save(Kind::Read),
            Stop::Call(..) => self.save(Kind::Call),
            Stop::Fork
            | Stop::Each(_)
            | Stop::Pay(..)
            | Stop::Leave
            | Stop::Later
            | Stop::Pause => self.save(Kind::Other),
        };
        Next { scene, is_joined: self.is_joined }
    }

    fn change_to(&mut self, proc: ProcId, arguments: &[Value]) -> Scene {
        let place = Place::start(proc, self.place().shape);
        self.scenes().at(Kind::Change, place, (0..).map(Reg).zip(arguments.iter().copied()))
    }

    fn fork(&mut self, scene: Scene) -> Step {
        let top = self.top();
        let others = top.next_op().targets().into_iter().map(|label| top.proc.labels[label]);
        let (ops, mut arms) =
            (Vec::from_iter([top.op + 1].into_iter().chain(others)), self.counted());
        for op in ops {
            self.load(scene);
            self.top().op = op;
            arms.push(Arm { codes: Codes::default(), next: self.advance() });
        }
        Step::Choice(self.scenes().add_arms(&arms))
    }

    fn each(&mut self, scene: Scene, mut cursor: Cursor<'a>) -> Step {
        let mut arms = self.counted();
        while let Some(alternative) = self.machine.advance(&mut cursor) {
            if arms.len() == MOST_ALTERNATIVES || !self.has_room_after(1) {
                return Step::Leave;
            }
            self.load(scene);
            self.finish_op(Value::Known(alternative));
            let next = self.advance();
            if next.scene != Scene::FAIL {
                arms.push(Arm { codes: Codes::default(), next });
            }
        }
        Step::Choice(self.scenes().add_arms(&arms))
    }

    fn arms_by_hole(&mut self, cell: Cell) -> Step {
        let hole =
            self.machine.tables()[cell.ty].known_code(0).map(Codes::only).unwrap_or_default();
        self.finish_op(Value::Cell(cell));
        let fail = Next { scene: Scene::FAIL, is_joined: false };
        let arms =
            [Arm { codes: hole.others(), next: self.advance() }, Arm { codes: hole, next: fail }];
        Step::Read(cell, self.scenes().add_arms(&arms))
    }

    /// A cell that is in a register has a result.
    fn arms_by_content(&mut self, scene: Scene, cell: Cell) -> Step {
        let mut ways: Counted<'_, (Codes, u32, Option<Outcome>)> = self.counted();
        for code in 0..self.machine.tables()[cell.ty].code_count() {
            let Some(word) = self.machine.tables()[cell.ty].content_of_code(code).checked_sub(1)
            else {
                continue;
            };
            let outcome = self.comparison(scene, cell, word);
            match ways.iter_mut().find(|way| outcome.is_some() && way.2 == outcome) {
                Some(way) => way.0 = way.0.with(code),
                None => ways.push((Codes::only(code), word, outcome)),
            }
        }
        let mut arms: Counted<'_, Arm> = self.counted();
        for &(codes, word, outcome) in ways.iter() {
            self.load(scene);
            match outcome.filter(|_| codes.single().is_none()) {
                Some((next, value)) => {
                    self.finish_op(value);
                    self.top().op = next;
                }
                None => self.suppose(cell, word),
            }
            let next = self.advance();
            match arms.iter_mut().find(|arm| arm.next.scene == next.scene) {
                Some(arm) => {
                    (arm.codes, arm.next.is_joined) =
                        (arm.codes.or(codes), arm.next.is_joined || next.is_joined)
                }
                None => arms.push(Arm { codes, next }),
            }
        }
        Step::Read(cell, self.scenes().add_arms(&arms))
    }

    /// What the op of `scene` does where `cell` holds `word`, if it only compares that. Codes that it
    /// cannot tell apart go on together.
    fn comparison(&mut self, scene: Scene, cell: Cell, word: u32) -> Option<Outcome> {
        (self.machine.tables()[cell.ty].code_count() > 2).then_some(())?;
        self.load(scene);
        let op = self.top().next_op();
        matches!(op, Op::Branch(..) | Op::Switch(..) | Op::Set(_, Source::Holds(_)))
            .then_some(())?;
        self.suppose(cell, word);
        self.ops += 1;
        self.perform().continue_value()?;
        Some((self.top().op, self.get(op.written().map_or(Operand::Word(0), Operand::Reg))))
    }
}
