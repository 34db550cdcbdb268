//! Turns a panic on a background thread into an error that the user can be shown.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Result, anyhow};

use crate::language::term;

/// Runs `work`, which is called `task` in the message. After an error the caller must not rely on any
/// state that `work` was changing.
pub fn catch<T>(task: &str, work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        anyhow!(tr!("panics-stopped-on-internal-error", task = term(task), detail = message_of(&*payload)))
    })
}

fn message_of(payload: &(dyn Any + Send)) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
