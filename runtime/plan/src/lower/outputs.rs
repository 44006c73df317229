//! Outputs that build data.
//!
//! No row can be added during a run, and no program reads an output. So an output is spelled as a
//! chain of words, each in a box with the chain before it, and is built only for a witness. The
//! chain has the words of the value in preorder. In place of a row that does not exist it has
//! [`BUILT`] plus the variant, and then the fields; for a list, the first item and the rest.

use super::Costs;
use super::body::{Body, Value};
use super::expr::Destination;
use crate::{BUILT, END, Op, Operand, Source};
use consfree_ir::{Expr, ExprKind};

impl Body<'_, '_> {
    /// Evaluates the first operand of an `emit!`, and puts it out if costs are paid.
    pub fn output(&mut self, expr: &Expr) {
        let value = match self.lowering.layout.output_chain {
            Some(_) => Value::Packed(self.chain(Operand::Word(END), expr)),
            None => self.value(expr),
        };
        if self.costs == Costs::Paid {
            let output = self.pack_for_caller(expr.ty, value);
            self.put_out(output);
        }
    }

    /// The chain that has the value of `expr` after `chain`.
    pub fn chain(&mut self, mut chain: Operand, expr: &Expr) -> Operand {
        use ExprKind::*;
        match &expr.kind {
            _ if !expr.builds() => {}
            Construct(id, fields) => {
                let variant = self.lowering.program.constructors[*id].variant;
                chain = self.link(chain, Operand::Word(BUILT + variant));
                return fields.iter().fold(chain, |chain, field| self.chain(chain, field));
            }
            Tuple(parts) => return parts.iter().fold(chain, |chain, part| self.chain(chain, part)),
            List(items, rest) => {
                for item in items {
                    chain = self.link(chain, Operand::Word(BUILT));
                    chain = self.chain(chain, item);
                }
                return match rest {
                    Some(rest) => self.chain(chain, rest),
                    // Row 0 is an empty list.
                    None => self.link(chain, Operand::Word(0)),
                };
            }
            If(_) | Match(..) | Choose(_) | Draw(..) | Cost(_) | Emit(_) => {
                let (end, join) = (self.register(), self.label());
                self.deliver(expr, Destination::Chain { chain, end, join });
                self.emit(Op::Label(join));
                return Operand::Reg(end);
            }
            // What builds in any other form is the operand of another `emit!`.
            _ => {}
        }
        self.words(expr).into_iter().fold(chain, |chain, word| self.link(chain, word))
    }

    fn link(&mut self, chain: Operand, word: Operand) -> Operand {
        match self.lowering.layout.output_chain.filter(|_| self.costs == Costs::Paid) {
            Some(ty) => self.compute(Source::Pack(ty, vec![chain, word])),
            None => chain,
        }
    }
}
