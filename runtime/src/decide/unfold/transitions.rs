//! Finds the transition from a configuration: each way in which its op can go on, as far as the
//! next configuration.
//!
//! At `match Colour 4 { Red => a, _ => b }` the code is run once for each code that the cell can
//! hold. Codes that reach the same configuration share a branch, so this transition has two.

use super::activations::Unfolder;
use super::stops::Stop;
use crate::budget::Counted;
use crate::decide::cursor::Cursor;
use crate::decide::graph::{
    Branch, Codes, Config, ConfigKind, Location, Span, StateCell, Symbolic, Target, Transition,
};
use crate::decide::thresholds::MOST_LOOKAHEAD;
use consfree_plan::{ProcId, Reg};

impl<'a> Unfolder<'_, 'a> {
    pub fn transition(&mut self, config: Config) -> Transition {
        if !matches!(
            self.configs().kind(config),
            ConfigKind::Read | ConfigKind::Call | ConfigKind::Other
        ) {
            return Transition::None;
        } else if let Some(transition) = self.configs().transition(config) {
            return transition;
        }
        self.load(config);
        let transition = match self.run() {
            (stop @ (Stop::End(_) | Stop::Update(..) | Stop::Pause), _) | (stop, true) => {
                Transition::Jump(self.next(stop))
            }
            (Stop::Read(cell), _) => self.split_by_content(config, cell),
            (Stop::Hole(cell), _) => self.split_by_presence(cell),
            (Stop::Fork, _) => self.fork(config),
            (Stop::Each(cursor), _) => self.each(config, cursor),
            (Stop::Call(proc, arguments), _) => Transition::Call(self.update_to(proc, &arguments)),
            (Stop::Pay(payment, ops), _) => {
                self.top().op += ops;
                Transition::Pay(payment, self.advance().config)
            }
            (Stop::Leave, _) => Transition::Leave,
            (Stop::Later, _) => return Transition::Later,
        };
        self.configs().set_transition(config, transition);
        transition
    }

    /// Where the code goes on after `call` has given `result`.
    pub fn continuation(&mut self, call: Config, result: u32) -> Config {
        self.configs().continuation(call, result).unwrap_or_else(|| {
            self.load(call);
            self.finish_call(Symbolic::Known(result));
            let continuation = self.advance().config;
            self.configs().set_continuation(call, result, continuation);
            continuation
        })
    }

    /// Runs to the next configuration.
    pub fn advance(&mut self) -> Target {
        let (stop, _) = self.run();
        self.next(stop)
    }

    fn next(&mut self, stop: Stop<'a>) -> Target {
        let config = match stop {
            Stop::End(kind) => self.configs().end(kind),
            Stop::Update(proc, arguments) => self.update_to(proc, &arguments),
            Stop::Read(_) | Stop::Hole(_) => self.save(ConfigKind::Read),
            Stop::Call(..) => self.save(ConfigKind::Call),
            Stop::Fork
            | Stop::Each(_)
            | Stop::Pay(..)
            | Stop::Leave
            | Stop::Later
            | Stop::Pause => self.save(ConfigKind::Other),
        };
        Target { config, is_joined: self.is_joined }
    }

    fn update_to(&mut self, proc: ProcId, arguments: &[Symbolic]) -> Config {
        let location = Location::start(proc, self.location().size);
        self.configs().at(
            ConfigKind::Update,
            location,
            (0..).map(Reg).zip(arguments.iter().copied()),
        )
    }

    fn fork(&mut self, config: Config) -> Transition {
        let top = self.top();
        let others = top.next_op().targets().into_iter().map(|label| top.proc.labels[label]);
        let (ops, mut branches) =
            (Vec::from_iter([top.op + 1].into_iter().chain(others)), self.counted());
        for op in ops {
            self.load(config);
            self.top().op = op;
            branches.push(Branch { codes: Codes::default(), next: self.advance() });
        }
        Transition::Choice(self.add_branches(&branches))
    }

    fn each(&mut self, config: Config, mut cursor: Cursor<'a>) -> Transition {
        let mut branches = self.counted();
        while let Some(alternative) = self.machine.advance(&mut cursor) {
            if branches.len() == MOST_LOOKAHEAD || !self.has_room_after(1) {
                return Transition::Leave;
            }
            self.load(config);
            self.finish_op(Symbolic::Known(alternative));
            let next = self.advance();
            if next.config != Config::FAIL {
                branches.push(Branch { codes: Codes::default(), next });
            }
        }
        Transition::Choice(self.add_branches(&branches))
    }

    /// Splits on whether `cell` has a result at all.
    fn split_by_presence(&mut self, cell: StateCell) -> Transition {
        let hole =
            self.machine.tables()[cell.ty].known_code(0).map(Codes::only).unwrap_or_default();
        self.finish_op(Symbolic::Cell(cell));
        let fail = Target { config: Config::FAIL, is_joined: false };
        let branches = [
            Branch { codes: hole.others(), next: self.advance() },
            Branch { codes: hole, next: fail },
        ];
        Transition::Read(cell, self.add_branches(&branches))
    }

    /// Splits on the result in `cell`. A cell that is in a register is known to have one.
    fn split_by_content(&mut self, config: Config, cell: StateCell) -> Transition {
        let mut branches: Counted<'_, Branch> = self.counted();
        for code in 0..self.machine.tables()[cell.ty].code_count() {
            let content = self.machine.tables()[cell.ty].content_of_code(code);
            let Some(word) = content.checked_sub(1) else { continue };
            self.load(config);
            self.assume(cell, word);
            let next = self.advance();
            match branches.iter_mut().find(|branch| branch.next.config == next.config) {
                Some(branch) => {
                    branch.codes = branch.codes.with(code);
                    branch.next.is_joined |= next.is_joined;
                }
                None => branches.push(Branch { codes: Codes::only(code), next }),
            }
        }
        Transition::Read(cell, self.add_branches(&branches))
    }

    fn add_branches(&mut self, branches: &[Branch]) -> Span {
        Span::append(&mut self.configs().branches, branches)
    }
}
