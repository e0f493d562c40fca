//! Parsing with recovery: a plain attempt, and if that fails a second one with repairs.

use alloc::vec;
use alloc::vec::Vec;

use super::replayer::Replayer;
use super::{Builder, Failure, Job, explain, run, scout};
use crate::lex::Scanner;
use crate::lr::Step;
use crate::{Error, ErrorKind, Recovered, Span};

/// A plain parse, but a syntax error may not list all that was expected. Recovery will meet it again.
#[inline]
pub(super) fn attempt<B: Builder>(job: &Job<'_>, scanner: impl Scanner, builder: &mut B) -> Result<Span, Error> {
    if B::HAS_EVENTS {
        return super::parse(job, scanner, builder);
    }
    job.check()?;
    run(&job.task, scanner, builder).map_err(|failure| match failure {
        Failure::Rejected(rejection) => rejection.error,
        Failure::Action(..) => explain(&job.task, failure),
    })
}

/// Takes `builder` through the repaired input, once an attempt has failed with `error`.
pub(super) fn recover<B: Builder>(
    job: &Job<'_>,
    scanner: impl Scanner,
    error: Error,
    builder: &mut B,
) -> Recovered<Span> {
    if !error.is_syntax_error() {
        return Recovered { tree: None, errors: vec![error] };
    }
    let (mut replayer, mut built) = (Replayer::new(&job.task), Ok(()));
    // Once an action has failed, the rest is read only for its errors.
    let mut sink = |steps: &[Step]| {
        if built.is_ok() {
            built = replayer.take(steps.iter().copied(), builder);
        }
    };
    let (mut errors, read) =
        scout::read_with_repairs(&job.task, scanner, B::SKIPS_RUNGS, error.span().start(), &mut sink);
    let Err(late) = read.and(built) else { return Recovered { tree: Some(replayer.span()), errors } };
    if errors.is_empty() {
        errors.push(job.recognize().err().unwrap_or(error));
    }
    add_late_error(&mut errors, late);
    Recovered { tree: None, errors }
}

/// Adds what kept a recovery from giving a tree.
#[inline]
fn add_late_error(errors: &mut Vec<Error>, late: Error) {
    // An action cannot be blamed for failing on text that a repair made up.
    let span = late.span();
    let is_repaired =
        errors.iter().flat_map(Error::repair).any(|edit| (span.start..=span.end).contains(&edit.span().start));
    if late.kind() != ErrorKind::Action || !is_repaired {
        errors.insert(
            errors.partition_point(|error| late.kind() == ErrorKind::Limit || error.span().start <= span.start),
            late,
        );
    }
}
