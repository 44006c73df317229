//! The registers of a procedure that is being interpreted, and the reading of operands from them.

use super::machine::Machine;
use consfree_ir::Id;
use consfree_plan::{Condition, Encoding, Integer, Operand, Proc, ProcId, Reg, Resume};

/// A procedure with no more registers than this keeps them on the native stack.
const FEW_REGISTERS: usize = 48;

/// One activation of a procedure.
pub(super) struct Interpreter<'f, 'a> {
    pub machine: &'f mut Machine<'a>,
    pub id: ProcId,
    pub proc: &'a Proc,
    pub registers: &'f mut [u32],
    /// Room for words on their way to the machine.
    pub scratch: &'f mut [u32],
}

pub(super) fn with_interpreter<R>(
    machine: &mut Machine<'_>,
    id: ProcId,
    run: impl FnOnce(&mut Interpreter) -> R,
) -> R {
    let (proc, most_words) = (&machine.plan().procs[id], machine.plan().procs[id].most_operands);
    let (mut few, mut many) = ([0; FEW_REGISTERS], Vec::new());
    let words = few.get_mut(..proc.registers + most_words).unwrap_or_else(|| {
        many.resize(proc.registers + most_words, 0);
        &mut many
    });
    let (registers, scratch) = words.split_at_mut(proc.registers);
    registers[proc.iterations().index()] = proc.first_iteration;
    run(&mut Interpreter { machine, id, proc, registers, scratch })
}

impl Interpreter<'_, '_> {
    /// Pushes the registers that `resume` needs, and gives its point.
    pub fn save(&mut self, resume: Option<&Resume>) -> u32 {
        let resume = resume.expect("an op that suspends says how it goes on");
        let count = self.gather_registers(&resume.saved);
        self.machine.save(&self.scratch[..count]);
        resume.point.0
    }

    #[inline(always)]
    pub fn get(&self, operand: Operand) -> u32 {
        match operand {
            Operand::Reg(reg) => self.registers[reg.index()],
            Operand::Word(word) => word,
        }
    }

    /// Copies the values of `operands` to the start of the scratch space, and gives their number.
    #[inline]
    pub fn gather_all(&mut self, operands: impl IntoIterator<Item = Operand>) -> usize {
        operands.into_iter().fold(0, |count, operand| {
            self.scratch[count] = self.get(operand);
            count + 1
        })
    }

    #[inline]
    pub fn integer(&self, Integer { ty, words }: &Integer) -> i128 {
        Encoding::of(*ty).decode(&[words[0], words[words.len() - 1]].map(|word| self.get(word)))
    }

    pub fn gather(&mut self, operands: &[Operand]) -> usize {
        self.gather_all(operands.iter().copied())
    }

    pub fn gather_after(&mut self, first: Operand, operands: &[Operand]) -> usize {
        self.gather_all([first].into_iter().chain(operands.iter().copied()))
    }

    pub fn gather_registers(&mut self, registers: &[Reg]) -> usize {
        self.gather_all(registers.iter().copied().map(Operand::Reg))
    }

    pub fn gather_key(&mut self, callee: &Proc, arguments: &[Operand]) -> usize {
        self.gather_all(callee.key.iter().map(|reg| arguments[reg.index()]))
    }

    #[inline(always)]
    pub fn holds(&self, Condition { comparison, left, right }: &Condition) -> bool {
        let mut pairs = left.iter().zip(right).map(|(&a, &b)| (self.get(a), self.get(b)));
        let (left, right) = pairs.find(|(a, b)| a != b).unwrap_or_default();
        comparison.holds(left, right)
    }
}
