//! Finds a cycle of consumers through an aggregate of a stuck component.

use super::goals::Status;
use super::state::Scheduler;
use crate::budget::Counted;
use crate::decide::cursor::GoalId;
use crate::decide::map::Map;
use consfree_plan::Role;

impl Scheduler<'_> {
    /// The positions of open aggregates in the stuck component, if it has any, and whether they are a
    /// cycle. If not, there is one, and it has used an undecided test.
    pub fn stuck_aggregates(&self) -> Option<(Vec<usize>, bool)> {
        let budget = self.tasks.budget();
        let (mut positions, mut first) = (Map::new(budget, 1, true), None);
        for position in self.test_positions().take_while(|_| budget.goes_on_after(1)) {
            let goal = self.sccs.test(position).0;
            if (self.role(goal), self.status(goal)) == (Role::Fold, Status::Open) {
                *positions.entry(&[goal.0]) = position as u32 + 1;
                first = first.or(Some((goal, position)));
            }
        }
        let (goal, position) = first?;
        let Some(cycle) = self.cycle_through(goal) else { return Some((vec![position], false)) };
        let position = |goal: &GoalId| (positions.get(&[goal.0]) as usize).checked_sub(1);
        Some((cycle.iter().filter_map(position).collect(), true))
    }

    /// A shortest cycle of goals from `start`, each of which has waited for the next. It is found
    /// backwards, by a breadth-first search from each goal to the owners of its consumers.
    fn cycle_through(&self, start: GoalId) -> Option<Counted<'_, GoalId>> {
        let (budget, consumers) =
            (self.tasks.budget(), self.goals.consumers_since(self.sccs.consumer_mark()?));
        // The consumers of one goal are a chain, through their positions plus 1.
        let (mut latest, mut earlier) = (Map::new(budget, 1, true), Counted::new(budget));
        for (number, consumer) in (1..).zip(consumers).take_while(|_| budget.goes_on_after(1)) {
            earlier.push(std::mem::replace(latest.entry(&[consumer.goal.0]), number));
        }
        let (mut waits_for, mut queue, mut next) =
            (Map::new(budget, 1, true), Counted::new(budget), 0);
        queue.push(start);
        while waits_for.get(&[start.0]) == 0 && budget.goes_on_after(1) {
            let goal: GoalId = *queue.get(next)?;
            let mut number = latest.get(&[goal.0]) as usize;
            while number > 0 && budget.goes_on_after(1) {
                let owner = consumers[number - 1].owner;
                if waits_for.get(&[owner.0]) == 0 {
                    *waits_for.entry(&[owner.0]) = goal.0 + 1;
                    queue.push(owner);
                }
                number = earlier[number - 1] as usize;
            }
            next += 1;
        }
        let (mut cycle, mut goal) = (Counted::new(budget), start);
        while (cycle.is_empty() || goal != start) && budget.goes_on_after(1) {
            cycle.push(goal);
            goal = GoalId(waits_for.get(&[goal.0]).checked_sub(1)?);
        }
        (!budget.is_halted()).then_some(cycle)
    }
}
