//! Lua, with `luif.context` in it, and its errors traced to the grammar.

use std::cell::Cell;
use std::path::{MAIN_SEPARATOR_STR, Path};
use std::rc::Rc;

use luif::Context;
use luif_gen::LuaProgram;
use mlua::{BString, Function, IntoLua, IntoLuaMulti, Lua, LuaOptions, StdLib, Table, Value, Variadic};

use super::fault::{ChunkId, Fault, LuaPlace};
use super::json::Document;

/// Lua passes at most 8,000 values through a C function, and a call needs a few for itself.
const MOST_ARGUMENTS: usize = 7_900;

/// Finding a level of the stack takes time in proportion to its depth.
const DEEPEST_SEARCH: usize = 1_000;

pub(super) struct Interpreter {
    /// The functions that `prelude.lua` returns.
    call: Function,
    call_for_match: Function,
    flush: Function,
    /// The metatable of a list with `nil` in it, whose length is therefore in its field `n`.
    counted_list: Table,
    chunks: Rc<ChunkNames>,
    /// The innermost line of the grammar that was running at the last error.
    raised_at: Rc<Cell<Option<LuaPlace>>>,
    lua: Lua,
}

/// What Lua calls each chunk: its file's name, short enough that Lua's messages have all of it.
struct ChunkNames(Vec<String>);

impl Interpreter {
    /// `require` looks beside each of `files`. None of the grammar's code runs yet.
    pub(super) fn new<'path>(
        program: &LuaProgram<'_>,
        files: impl Iterator<Item = &'path Path>,
        input: &str,
    ) -> mlua::Result<Self> {
        let lua = Lua::new_with(StdLib::ALL_SAFE, LuaOptions::new())?;
        let (chunks, raised_at) = (Rc::new(ChunkNames::of(program)), Rc::new(Cell::new(None)));
        let locate = lua.create_function({
            let (chunks, raised_at) = (Rc::clone(&chunks), Rc::clone(&raised_at));
            move |lua, error: Value| {
                raised_at.set(chunks.running_line(lua));
                Ok(error)
            }
        })?;
        let mut folders: Vec<BString> = files.map(folder_prefix).collect();
        folders.dedup();
        let prelude = lua.load(include_str!("prelude.lua")).set_name("=luif");
        let (call, call_for_match, flush) = prelude.call((input, folders, locate))?;
        Ok(Self { call, call_for_match, flush, counted_list: lua.create_table()?, chunks, raised_at, lua })
    }

    pub(super) fn lua(&self) -> &Lua {
        &self.lua
    }

    pub(super) fn compile(&self, chunk: ChunkId, code: &str) -> Result<Function, Fault> {
        let name = &self.chunks.0[chunk.0];
        self.lua.load(code).set_name(format!("={name}")).into_function().map_err(|error| match error {
            mlua::Error::SyntaxError { message, .. } => {
                // Only a few messages, such as that for too many locals, have no line.
                self.chunks.fault(&message).or_at(LuaPlace::Line(chunk, 1))
            }
            other => other.into(),
        })
    }

    /// Calls `callee` where there is no match for `luif.context` to tell of.
    pub(super) fn call(&self, callee: &Function, argument: impl IntoLua) -> Result<Value, Fault> {
        self.enter(&self.call, (callee, argument))
    }

    pub(super) fn call_for_match(
        &self,
        callee: impl IntoLua,
        context: Context<'_>,
        arguments: Vec<impl IntoLua>,
    ) -> Result<Value, Fault> {
        if arguments.len() > MOST_ARGUMENTS {
            let count = arguments.len();
            return Err(Fault::new(format!(
                "this action has {count} arguments, and Lua takes at most {MOST_ARGUMENTS}; a group of them is one list"
            )));
        }
        let (lhs, rule, alternative) = (context.lhs(), context.rule(), context.alternative());
        let (precedence, position, length) = (context.precedence(), context.pos() + 1, context.length());
        let arguments = Variadic::from(arguments);
        self.enter(&self.call_for_match, (callee, lhs, rule, alternative, precedence, position, length, arguments))
    }

    fn enter(&self, entry: &Function, arguments: impl IntoLuaMulti) -> Result<Value, Fault> {
        let (has_succeeded, value): (bool, Value) = entry.call(arguments)?;
        if has_succeeded {
            return Ok(value);
        }
        let raised_at = self.raised_at.take();
        let fault = self.chunks.fault(&self.describe(value));
        Err(Fault { place: fault.place.or(raised_at), ..fault })
    }

    /// The words for what was given to `error`, which can be any value.
    fn describe(&self, error: Value) -> String {
        let metatable = error.as_table().and_then(Table::metatable);
        if let Some(convert) = metatable.and_then(|metatable| metatable.raw_get::<Function>("__tostring").ok())
            && let Ok(Value::String(text)) = convert.call(&error)
        {
            return text.to_string_lossy();
        }
        match error {
            Value::String(text) => text.to_string_lossy(),
            Value::Error(error) => error.to_string(),
            Value::Nil => "an error was raised with no message".to_owned(),
            other => {
                let kind = other.type_name();
                let shown = Document::read(self, other).map_or_else(|_| format!("a {kind}"), |value| value.excerpt());
                format!("an error was raised with {shown}")
            }
        }
    }

    /// Sends on what `print` and `io.write` have written, which C keeps in a buffer of its own.
    pub(super) fn flush(&self) {
        // If the output is closed or full, writing the result finds that out too.
        let _ = self.flush.call::<()>(());
    }

    /// A table of `items`. Lua cannot tell how long one is that has `nil` in it, so that gets a field `n`.
    pub(super) fn list(&self, items: Vec<impl IntoLua>, has_nil: bool) -> mlua::Result<Table> {
        let length = items.len();
        let list = self.lua.create_sequence_from(items)?;
        if has_nil {
            list.raw_set("n", length)?;
            list.set_metatable(Some(self.counted_list.clone()))?;
        }
        Ok(list)
    }

    /// Whether `table` is a list that has been given the field `n`.
    pub(super) fn is_counted_list(&self, table: &Table) -> bool {
        table.metatable().is_some_and(|metatable| metatable == self.counted_list)
    }
}

impl ChunkNames {
    fn of(program: &LuaProgram<'_>) -> Self {
        /// Lua cuts a name at 59 bytes.
        const LONGEST: usize = 56;
        let shorten = |name: &str| match name.char_indices().find(|&(offset, _)| name.len() - offset <= LONGEST) {
            Some((offset, _)) if offset > 0 => format!("...{}", &name[offset..]),
            _ => name.to_owned(),
        };
        Self((0..program.chunks.len()).map(|chunk| shorten(program.file_name(chunk))).collect())
    }

    /// A message that starts with a line of the grammar is about that line. Any other stays whole.
    fn fault(&self, message: &str) -> Fault {
        let placed = self.0.iter().enumerate().find_map(|(chunk, name)| {
            let (line, cause) = message.strip_prefix(name)?.strip_prefix(':')?.split_once(": ")?;
            Some(Fault::new(cause).or_at(LuaPlace::Line(ChunkId(chunk), line.parse().ok()?)))
        });
        placed.unwrap_or_else(|| Fault::new(message))
    }

    fn running_line(&self, lua: &Lua) -> Option<LuaPlace> {
        let place = |level| {
            lua.inspect_stack(level, |frame| {
                let source = frame.source().source?;
                let chunk = self.0.iter().position(|name| source.strip_prefix('=') == Some(name))?;
                Some(LuaPlace::Line(ChunkId(chunk), frame.current_line()?))
            })
        };
        (0..DEEPEST_SEARCH).map_while(place).flatten().next()
    }
}

/// What goes before the name of a file that is beside `file`.
fn folder_prefix(file: &Path) -> BString {
    let folder = file.parent().unwrap_or(Path::new("")).as_os_str().as_encoded_bytes();
    if folder.is_empty() { BString::default() } else { [folder, MAIN_SEPARATOR_STR.as_bytes()].concat().into() }
}
