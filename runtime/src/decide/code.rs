//! The plans of a program, each with the routines that run its procedures.

use super::interpret;
use super::machine::{Code, Routine};
use super::unfold::{ROUTINES, learn};
use crate::data::convert::Builder;
use crate::{Degree, Program};
use consfree_ir::wire::{self, Wire};
use consfree_plan::{Mode, Plan, ProcId, Purpose, Tuning};
use once_cell::sync::OnceCell;

/// What the macro made of a program.
pub struct Native {
    /// The layout, as bytes.
    pub layout: &'static [u8],
    /// The degree of each entry, as bytes.
    pub degrees: &'static [u8],
    /// The plans that it has turned into Rust.
    pub plans: &'static [Planned],
    /// For each sort, its builder if it is recursive.
    pub builders: &'static [Option<Builder>],
    /// The name of each `extern fn`.
    pub extern_names: &'static [&'static str],
    /// The Rust of each `extern fn`.
    pub extern_code: &'static [consfree_ir::ExternCode],
}

/// A plan that the macro has turned into Rust.
pub struct Planned {
    /// Whether it is the plan on tables.
    pub tables: bool,
    /// Whether it finds least costs, and not just results.
    pub costs: bool,
    /// The plan, as bytes.
    pub plan: &'static [u8],
    /// Its procedures that are Rust and can be suspended.
    pub routines: &'static [(u32, Routine)],
}

/// The code of each mode, which is made when it is first needed.
#[derive(Default)]
pub(crate) struct Plans {
    native: Option<Native>,
    /// By whether it has tables, and then by its purpose.
    codes: [[OnceCell<Code>; 4]; 2],
}

impl Plans {
    pub fn of_macro(native: Native) -> Self {
        Self { native: Some(native), ..Self::default() }
    }

    pub fn builders(&self) -> &[Option<Builder>] {
        self.native.as_ref().map_or(&[], |native| native.builders)
    }

    /// The degrees that the macro has proved, unless it did not make this program.
    pub fn degrees(&self) -> Option<Vec<Degree>> {
        self.native.as_ref().map(|native| decode(native.degrees))
    }

    pub(super) fn code(&self, program: &Program, mode: Mode) -> &Code {
        self.codes[usize::from(mode.tables)][mode.purpose as usize].get_or_init(|| {
            let is_it = |planned: &&Planned| {
                let purpose = if planned.costs { Purpose::Costs } else { Purpose::Results };
                Mode { tables: planned.tables, purpose } == mode
            };
            match self.native.iter().flat_map(|native| native.plans).find(is_it) {
                Some(planned) => with_routines(decode(planned.plan), planned.routines),
                None => plan_afresh(program, mode, Tuning::default()),
            }
        })
    }
}

/// Without the planner, the macro has embedded every plan that can be asked for.
#[cfg(not(feature = "planner"))]
pub(super) fn plan_afresh(_: &Program, mode: Mode, _: Tuning) -> Code {
    unreachable!("there is no plan for {mode:?}")
}

#[cfg(feature = "planner")]
pub(super) fn plan_afresh(program: &Program, mode: Mode, tuning: Tuning) -> Code {
    with_routines(program.with_room(|| Plan::of(program.ir(), program.layout(), mode, tuning)), &[])
}

/// Whatever is not among the `native` routines is interpreted.
fn with_routines(plan: Plan, native: &[(u32, Routine)]) -> Code {
    let routine = |proc: ProcId| match native.binary_search_by_key(&proc.0, |it| it.0) {
        Ok(at) => native[at].1,
        Err(_) => interpret::routine,
    };
    let own = plan.sites.iter().map(|site| routine(site.proc));
    let routines = own.chain(ROUTINES).collect();
    Code { plan, routines, learner: learn }
}

pub(crate) fn decode<T: Wire>(bytes: &[u8]) -> T {
    wire::decode(bytes).expect("the macro and the runtime are pinned to one version")
}
