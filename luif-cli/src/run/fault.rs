//! What goes wrong in Lua.

use std::fmt;

use luif_gen::{LuaProgram, Report, Severity};

/// A place in [`LuaProgram::chunks`].
#[derive(Clone, Copy, Debug)]
pub(super) struct ChunkId(pub(super) usize);

/// A place in [`LuaProgram::functions`].
#[derive(Clone, Copy, Debug)]
pub(super) struct FunctionId(pub(super) usize);

/// Where in the grammar a fault is.
#[derive(Clone, Copy, Debug)]
pub(super) enum LuaPlace {
    /// Lines count from 1.
    Line(ChunkId, usize),
    Function(FunctionId),
}

/// It holds nothing of Lua's, so it can leave a parse as an action's error.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) message: String,
    pub(super) place: Option<LuaPlace>,
}

impl Fault {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None }
    }

    /// The same fault, at `place` unless it has a closer one.
    pub(super) fn or_at(self, place: LuaPlace) -> Self {
        Self { place: self.place.or(Some(place)), ..self }
    }

    pub(super) fn report(&self, program: &LuaProgram<'_>) -> Report {
        match self.place {
            Some(LuaPlace::Line(chunk, line)) => program.report_at_line(chunk.0, line, &self.message),
            Some(LuaPlace::Function(id)) => program.report_at_function(&program.functions[id.0], &self.message),
            None => Report::of_message(Severity::Error, &self.message),
        }
    }
}

impl From<mlua::Error> for Fault {
    fn from(error: mlua::Error) -> Self {
        Self::new(error.to_string())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}
