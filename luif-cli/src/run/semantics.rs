//! The values of a parse, from the grammar's Lua functions.

use std::collections::HashMap;

use luif::{ActionError, Context, Token};
use luif_gen::{LuaProgram, LuaRole, Semantics};
use mlua::{Function, IntoLua, Lua, RegistryKey, Table, Value};

use super::fault::{ChunkId, Fault, FunctionId, LuaPlace};
use super::interpreter::Interpreter;

/// A value that waits for its parent. mlua has room for only about 8,000 live tables and strings, and a
/// sequence can have millions of items, so those wait in Lua's registry.
pub(super) enum Held<'input> {
    Text(&'input str),
    /// `nil`, a boolean or a number.
    Plain(Value),
    Registered(RegistryKey),
}

impl IntoLua for Held<'_> {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        match self {
            Self::Text(text) => text.into_lua(lua),
            Self::Plain(value) => Ok(value),
            Self::Registered(key) => key.into_lua(lua),
        }
    }
}

pub(super) struct Actions<'run> {
    interpreter: &'run Interpreter,
    /// By role, and by the numbers of the rule and the alternative.
    functions: HashMap<(LuaRole, (usize, usize)), (RegistryKey, LuaPlace)>,
}

impl<'run> Actions<'run> {
    /// Runs the grammar's statements, and then finds its functions.
    pub(super) fn new(interpreter: &'run Interpreter, program: &LuaProgram<'_>) -> Result<Self, Fault> {
        // No statement runs unless all of them are Lua.
        let compiled = program.chunks.iter().enumerate().map(|(index, code)| interpreter.compile(ChunkId(index), code));
        let getters: Table = interpreter.lua().create_table()?;
        for chunk in compiled.collect::<Result<Vec<_>, _>>()? {
            interpreter.call(&chunk, &getters)?;
        }
        let mut functions = HashMap::new();
        for (index, function) in program.functions.iter().enumerate() {
            let place = LuaPlace::Function(FunctionId(index));
            let found = find(interpreter, getters.raw_get(index)?, program.excerpt(function));
            let key = interpreter.lua().create_registry_value(found.map_err(|fault| fault.or_at(place))?)?;
            functions.insert((function.role, function.site), (key, place));
        }
        Ok(Self { interpreter, functions })
    }

    fn function(&self, role: LuaRole, context: Context<'_>) -> Option<&(RegistryKey, LuaPlace)> {
        self.functions.get(&(role, (context.rule(), context.alternative())))
    }

    fn call(
        &self,
        (function, place): &(RegistryKey, LuaPlace),
        context: Context<'_>,
        values: Vec<Held<'_>>,
    ) -> Result<Value, Fault> {
        self.interpreter.call_for_match(function, context, values).map_err(|fault| fault.or_at(*place))
    }

    fn event(&self, role: LuaRole, context: Context<'_>) -> Result<(), ActionError> {
        if let Some(function) = self.function(role, context) {
            self.call(function, context, Vec::new())?;
        }
        Ok(())
    }

    fn hold<'input>(&self, value: Value) -> Result<Held<'input>, Fault> {
        Ok(match value {
            Value::Nil | Value::Boolean(_) | Value::Integer(_) | Value::Number(_) => Held::Plain(value),
            _ => Held::Registered(self.interpreter.lua().create_registry_value(value)?),
        })
    }
}

/// The function that `getter` returns for the code `written`.
fn find(interpreter: &Interpreter, getter: Option<Function>, written: String) -> Result<Value, Fault> {
    let getter = getter.ok_or_else(|| Fault::new("a statement above this function returns before it is defined"))?;
    let value = interpreter.call(&getter, Value::Nil)?;
    let metatable = value.as_table().and_then(Table::metatable);
    if value.is_function() || metatable.is_some_and(|metatable| metatable.raw_get::<Function>("__call").is_ok()) {
        return Ok(value);
    }
    Err(Fault::new(match value {
        Value::Nil => {
            format!("`{written}` is not defined; it must be a global function, or a local one above its rule")
        }
        Value::Integer(_) => format!("`{written}` is a number, not a function"),
        other => format!("`{written}` is a {}, not a function", other.type_name()),
    }))
}

impl<'input> Semantics<'input> for Actions<'_> {
    type Value = Held<'input>;

    fn token(&mut self, token: Token<'input>) -> Result<Held<'input>, ActionError> {
        Ok(Held::Text(token.text()))
    }

    fn list(&mut self, values: Vec<Held<'input>>) -> Result<Held<'input>, ActionError> {
        let has_nil = values.iter().any(|value| matches!(value, Held::Plain(Value::Nil)));
        let list = self.interpreter.list(values, has_nil).map_err(Fault::from)?;
        Ok(self.hold(Value::Table(list))?)
    }

    fn rule(&mut self, context: Context<'input>, mut values: Vec<Held<'input>>) -> Result<Held<'input>, ActionError> {
        match self.function(LuaRole::Action, context) {
            Some(action) => Ok(self.hold(self.call(action, context, values)?)?),
            None if values.len() == 1 => Ok(values.swap_remove(0)),
            None => self.list(values),
        }
    }

    fn completed(&mut self, context: Context<'input>) -> Result<(), ActionError> {
        self.event(LuaRole::Completed, context)
    }

    fn predicted(&mut self, context: Context<'input>) -> Result<(), ActionError> {
        self.event(LuaRole::Predicted, context)
    }
}
