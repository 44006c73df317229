//! Takes changes of membership on one thread, while others decide the requests.

use crate::model::{Membership, Request, TeamId};
use crate::service::{Approvals, Verdict};
use consfree::Error;
use std::sync::{Mutex, mpsc};
use std::thread;

const WORKERS: usize = 4;

pub enum Event {
    Join(Membership),
    Leave(Membership),
    /// With any team that the user is in for this request alone, as a stand-in is.
    Ask(Request, Option<TeamId>),
}

/// The verdict on each request, in order, from the memberships as they were when it came.
pub fn serve(mut latest: Approvals, events: &[Event]) -> Result<Vec<(&Request, Verdict)>, Error> {
    let (requests, queue) = mpsc::sync_channel::<(usize, Approvals)>(WORKERS);
    let (queue, verdicts) = (Mutex::new(queue), Mutex::new(Vec::new()));
    let next = || queue.lock().ok()?.recv().ok();
    let work = || {
        while let Some((position, approvals)) = next() {
            if let Event::Ask(request, team) = &events[position] {
                let verdict = decide(approvals, request, team.clone());
                verdicts.lock().expect("no worker panics").push((position, request, verdict));
            }
        }
    };
    thread::scope(move |scope| {
        (0..WORKERS).for_each(|_| _ = scope.spawn(work));
        for (position, event) in events.iter().enumerate() {
            match event {
                Event::Join(membership) => latest = latest.with(membership.clone()),
                Event::Leave(membership) => latest = latest.without(membership.clone()),
                Event::Ask(..) => requests.send((position, latest.clone())).expect("workers wait"),
            }
        }
    });
    let mut verdicts = verdicts.into_inner().expect("no worker panics");
    verdicts.sort_by_key(|&(position, ..)| position);
    verdicts.into_iter().map(|(_, request, verdict)| Ok((request, verdict?))).collect()
}

/// A fact for one request is an edit that is then dropped.
fn decide(approvals: Approvals, request: &Request, team: Option<TeamId>) -> Result<Verdict, Error> {
    match team {
        Some(team) => {
            approvals.with(Membership { user: request.user.clone(), team }).decide(request)
        }
        None => approvals.decide(request),
    }
}
