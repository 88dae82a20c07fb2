//! The thread that checks the patterns of open files.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::{io, thread};

use super::Event;
use super::document::{Entry, Snapshot};
use crate::lint::{Answers, MAX_WORK, review};
use crate::service::Config;

/// The slices that a pattern gets before it has to wait for the quick ones: about 20 ms.
const QUICK_SLICES: u64 = 200;

/// Each snapshot that is sent is checked, until it is outdated.
pub(super) fn start(events: Sender<Event>) -> io::Result<Sender<Arc<Snapshot>>> {
    let (sender, snapshots) = mpsc::channel();
    thread::Builder::new().name("checker".into()).spawn(move || work(&snapshots, &events))?;
    Ok(sender)
}

fn work(snapshots: &Receiver<Arc<Snapshot>>, events: &Sender<Event>) {
    let answers = Answers::new(Config { max_work: MAX_WORK, ..Config::default() });
    let mut open: Vec<Arc<Snapshot>> = Vec::new();
    loop {
        open.retain(|snapshot| !snapshot.is_outdated());
        let unchecked = open.iter().rev().find_map(|snapshot| {
            let entry = snapshot.entries().iter().find(|entry| entry.problems.get().is_none())?;
            Some((snapshot, entry))
        });
        let snapshot = match (snapshots.try_recv(), unchecked) {
            (Ok(snapshot), _) => snapshot,
            (Err(_), Some((snapshot, entry))) => {
                check(snapshot, entry, &answers, u64::MAX);
                _ = events.send(Event::Checked(snapshot.clone()));
                continue;
            }
            (Err(_), None) => match snapshots.recv() {
                Ok(snapshot) => snapshot,
                Err(_) => return,
            },
        };
        if snapshot.is_outdated() {
            continue;
        }
        for entry in snapshot.entries().iter().take_while(|_| !snapshot.is_outdated()) {
            check(&snapshot, entry, &answers, QUICK_SLICES);
        }
        _ = events.send(Event::Checked(snapshot.clone()));
        open.push(snapshot);
        answers.retain(open.iter().flat_map(|open| open.entries()).map(|entry| &entry.pattern));
    }
}

fn check(snapshot: &Snapshot, entry: &Entry, answers: &Answers, mut slices: u64) {
    let mut go_on = || {
        slices -= 1;
        slices > 0 && !snapshot.is_outdated()
    };
    if let Some(review) = review(&entry.pattern, snapshot.text(), answers, &mut go_on) {
        _ = entry.problems.set(review.problems);
    }
}
