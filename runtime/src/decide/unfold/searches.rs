//! Drives a search on the graph as a part of the machine's run: it unfolds the nodes that the
//! search asks for, and passes on its steps and its results.
//!
//! Where the graph ends, for example at an `any!`, the path *leaves* it. The frames of the search
//! then become tasks and frames of the machine, and the interpreter goes on from the outermost op
//! of the configuration. Whatever was inlined into that op runs again, which can only find the same
//! results.

use super::activations::{ITERATION, Unfolder};
use super::nodes::learn;
use crate::decide::graph::{Config, Event, Location, Symbolic, by_words, extract};
use crate::decide::interpret::{next_point, run_to_end};
use crate::decide::machine::{Machine, Routine, STOP, SearchOrigin};
use crate::decide::registers::with_interpreter;
use consfree_ir::{Id, Types};

use consfree_plan::{Op, ProcId};

/// The routines of a search's three points.
pub(in crate::decide) const ROUTINES: [Routine; 3] = [routine; 3];

fn routine(machine: &mut Machine<'_>, point: u32) -> u32 {
    by_words!(machine.graph().search_words, run(machine, point))
}

fn run<const W: usize>(machine: &mut Machine<'_>, point: u32) -> u32 {
    let Some((mut search, origin)) = machine.search::<W>(point) else { return STOP };
    loop {
        let (event, steps) = machine.go_on_with(&mut search);
        if !machine.step_searching(origin.proc, steps) {
            return STOP;
        }
        while let Some(sleeper) = search.sleepers.pop() {
            machine.put_to_sleep(sleeper, origin);
        }
        match event {
            Event::Steps => {}
            Event::Unknown(config) if learn(machine, config, search.drops_false).is_some() => {}
            Event::UnknownInCell(config) if learn(machine, config, false).is_some() => {}
            Event::Unknown(_) | Event::UnknownInCell(_) | Event::Leave => {
                let Some((config, state)) = search.position() else { return STOP };
                machine.spill(&mut search, origin);
                return leave(machine, config, &state, origin).unwrap_or(STOP);
            }
            Event::Continuation(call, result) => {
                _ = Unfolder::new(machine).continuation(call, result)
            }
            Event::Answer(result) => {
                // A `true` may decide a test or the query, so the tasks that it wakes must run
                // before the search's other choices.
                let is_urgent = result == 1
                    && machine.plan().procs[origin.proc].result == Types::BOOL
                    && machine.lacks_true();
                if is_urgent {
                    machine.spill(&mut search, origin);
                }
                if origin.pays {
                    machine.prove(origin.outputs, result);
                }
                machine.answer(result);
                search.drops_false = machine.ignores_false();
            }
            Event::End(result) => return result.map_or(STOP, |result| machine.give(result)),
        }
    }
}

/// Has the interpreter go on from `config`, and gives the next point.
fn leave(
    machine: &mut Machine<'_>,
    config: Config,
    state: &[u64],
    origin: SearchOrigin,
) -> Option<u32> {
    machine.pass_outputs(origin.outputs);
    let configs = &machine.graph().configs;
    let config = configs.outermost(config);
    let (Location { proc, op, .. }, values) =
        (configs.location(config), configs.registers(config).to_vec());
    // Leaving costs about as much as interpreting the procedure. It takes fuel, so that a search
    // which leaves at every state is seldom started.
    if !machine.step_unfolding(proc, machine.plan().procs[proc].ops.len() as u64) {
        return None;
    }
    let words = values.into_iter().map(|(reg, value)| Some((reg, word(machine, value, state)?)));
    let words: Vec<_> = words.collect::<Option<_>>()?;
    let exit = with_interpreter(machine, proc, |frame| {
        frame.registers[frame.proc.iterations().index()] = ITERATION;
        words.iter().for_each(|&(reg, word)| frame.registers[reg.index()] = word);
        frame.registers[frame.proc.trail().index()] = origin.outputs;
        // This call may have its entry already, and would then seem to be its own ancestor.
        frame.run(op + usize::from(matches!(frame.proc.ops[op], Op::Recall { .. })))
    });
    Some(next_point(machine, proc, exit))
}

/// Forces `value` in `state`. The recursion is no deeper than the size of a thunk, which is
/// bounded.
fn word(machine: &mut Machine<'_>, value: Symbolic, state: &[u64]) -> Option<u32> {
    let (graph, tables) = machine.graph_and_tables();
    let id = match value {
        Symbolic::Known(word) => return Some(word),
        Symbolic::Cell(cell) => {
            return tables[cell.ty]
                .content_of_code(cell.code(state, &tables[cell.ty]))
                .checked_sub(1);
        }
        Symbolic::Table(slot) => return Some(extract(state, slot.bit, &mut tables[slot.ty])),
        Symbolic::Delayed(id) | Symbolic::Packed(id) => id,
        Symbolic::Typical(_) => unreachable!("no config has a typical argument"),
    };
    let (maker, parts) = graph.configs.parts(id);
    let parts: Option<Vec<u32>> =
        Vec::from(parts).into_iter().map(|part| word(machine, part, state)).collect();
    match value {
        Symbolic::Packed(_) => Some(machine.pack(maker, &parts?)),
        _ => run_to_end(machine, ProcId(maker), &parts?),
    }
}
