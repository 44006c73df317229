//! Finds the *chains*: calls that each change a table, and give it only to the next.
//!
//! `put a x (put b y State)` is one. Its rules can be applied in turn, so that only the last table needs an id.

use crate::{Op, Operand, Parent, Plan, Proc, Reg, flow};
use consfree_ir::Id;

/// A call that makes a table from one other of its type.
pub struct Link<'p> {
    /// The register that gets the table.
    pub to: Reg,
    /// What the callee's rule needs, in terms of its own parameters.
    pub parent: &'p Parent,
    /// What is given for those.
    pub arguments: &'p [Operand],
}

impl Plan {
    /// The links from the op at `start` on, which are consecutive ops. One link alone is no chain.
    pub fn chain<'p>(&'p self, proc: &'p Proc, start: usize) -> Option<Vec<Link<'p>>> {
        let mut links = vec![self.link(&proc.ops[start])?];
        for (at, op) in proc.ops.iter().enumerate().skip(start + 1) {
            let last = links[links.len() - 1].to;
            let takes_last =
                |link: &Link<'_>| link.arguments[link.parent.table.index()] == Operand::Reg(last);
            match self.link(op).filter(takes_last) {
                Some(link) if flow::is_dead_after(proc, at, last) => links.push(link),
                _ => break,
            }
        }
        (links.len() > 1).then_some(links)
    }

    fn link<'p>(&'p self, op: &'p Op) -> Option<Link<'p>> {
        let &Op::Call { to, proc, ref arguments, .. } = op else { return None };
        let (callee, parent) = (&self.procs[proc], self.procs[proc].parent.as_ref()?);
        let changes =
            callee.makes_by_rule() && parent.ty == callee.result && parent.other.is_none();
        changes.then_some(Link { to, parent, arguments })
    }
}
