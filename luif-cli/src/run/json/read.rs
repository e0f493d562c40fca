//! From Lua's tables to a [`Document`]. No metamethod is called, so none of the grammar's code runs.

use std::collections::HashMap;
use std::ffi::c_void;

use mlua::{RegistryKey, Table, Value};

use super::{Container, Document, Item, TableId, number_text};
use crate::run::fault::Fault;
use crate::run::interpreter::Interpreter;

enum Progress {
    /// It waits in the registry, because mlua has room for few live tables.
    Unread(RegistryKey),
    /// It is on the way from the root to what is being read.
    Open,
    Finished,
}

/// Where an item is in its table.
enum Step<'key> {
    Index(usize),
    Key(&'key str),
}

struct Reader<'run> {
    interpreter: &'run Interpreter,
    document: Document,
    known: HashMap<*const c_void, TableId>,
    progress: Vec<Progress>,
    /// The open tables, each with the number of its items that have been entered.
    path: Vec<(TableId, usize)>,
}

impl Document {
    /// Fails if JSON has nothing like some part of `value`.
    pub(in crate::run) fn read(interpreter: &Interpreter, value: Value) -> Result<Self, Fault> {
        let document = Self { root: Item::Null, tables: Vec::new(), warnings: [None, None] };
        let mut reader =
            Reader { interpreter, document, known: HashMap::new(), progress: Vec::new(), path: Vec::new() };
        // Tables are known by their addresses, so none may be collected before the end.
        let root = reader.item(&value, None)?;
        if let Item::Table(id) = root {
            reader.read_tables(id)?;
        }
        Ok(Self { root, ..reader.document })
    }
}

impl Reader<'_> {
    fn read_tables(&mut self, root: TableId) -> Result<(), Fault> {
        self.enter(root)?;
        while let Some((id, entered)) = self.path.last_mut() {
            let item = self.document.tables[id.0].items.get(*entered);
            *entered += 1;
            match item {
                Some(&Item::Table(child)) => self.enter(child)?,
                Some(_) => {}
                None => {
                    self.progress[id.0] = Progress::Finished;
                    self.path.pop();
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, id: TableId) -> Result<(), Fault> {
        let table: Table = match &self.progress[id.0] {
            Progress::Unread(key) => self.interpreter.lua().registry_value(key)?,
            Progress::Open => return Err(self.refuse(None, "is a table inside itself")),
            Progress::Finished => return Ok(()),
        };
        self.progress[id.0] = Progress::Open;
        self.document.tables[id.0] = match self.array_length(&table)? {
            Some(length) => {
                let item = |index| self.item(&table.raw_get(index)?, Some(Step::Index(index)));
                Container { keys: Vec::new(), items: (1..=length).map(item).collect::<Result<_, _>>()? }
            }
            None => self.object(&table)?,
        };
        self.path.push((id, 0));
        Ok(())
    }

    /// A table is an array if its keys are whole numbers from 1, and it is not mostly holes.
    fn array_length(&self, table: &Table) -> Result<Option<usize>, Fault> {
        /// So short an array may have any number of holes.
        const SHORT: usize = 10;
        let counted = table.raw_get::<u32>("n").ok().filter(|_| self.interpreter.is_counted_list(table));
        let (mut count, mut last) = (0, 0);
        for pair in table.pairs::<Value, Value>() {
            match pair?.0 {
                Value::String(name) if counted.is_some() && name == "n" => {}
                key => match key.as_usize().filter(|&index| index > 0) {
                    Some(index) => (count, last) = (count + 1, last.max(index)),
                    None => return Ok(None),
                },
            }
        }
        let counted = counted.unwrap_or(0) as usize;
        Ok((last <= SHORT.max(2 * count).max(counted)).then_some(last.max(counted)))
    }

    fn object(&mut self, table: &Table) -> Result<Container, Fault> {
        // Lua's order of keys can differ between runs, so they are sorted before any value is judged.
        let mut entries: Vec<(Box<str>, RegistryKey)> = Vec::new();
        for pair in table.pairs::<Value, RegistryKey>() {
            let (key, value) = pair?;
            let key = match key {
                Value::String(text) => self.text(&text.as_bytes(), None, "has a key that is"),
                Value::Integer(number) => number.to_string().into(),
                Value::Number(number) => number_text(number).into(),
                Value::Boolean(truth) => truth.to_string().into(),
                other => return Err(self.refuse(None, &format!("has a {} as a key", other.type_name()))),
            };
            entries.push((key, value));
        }
        entries.sort_unstable_by(|left, right| left.0.cmp(&right.0));
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(self.refuse(None, &format!("has two keys that are both {:?} as text", pair[0].0)));
        }
        let mut object = Container::default();
        for (key, value) in entries {
            object.items.push(self.item(&self.interpreter.lua().registry_value(&value)?, Some(Step::Key(&key)))?);
            object.keys.push(key);
        }
        Ok(object)
    }

    /// A table is only given its number here, and is read in its turn.
    fn item(&mut self, value: &Value, step: Option<Step<'_>>) -> Result<Item, Fault> {
        Ok(match *value {
            Value::Nil => Item::Null,
            Value::Boolean(truth) => Item::Boolean(truth),
            // Every number of Lua 5.1 is a float, so this loses nothing.
            Value::Integer(number) => Item::Number(number as f64),
            Value::Number(number) if number.is_finite() => Item::Number(number),
            Value::Number(number) => {
                if self.document.warnings[0].is_none() {
                    let name = self.name(step);
                    self.document.warnings[0] = Some(format!("`{name}` is {number}; JSON has null for such a number"));
                }
                Item::Null
            }
            Value::String(ref text) => Item::Text(self.text(&text.as_bytes(), step, "is")),
            Value::Table(ref table) => Item::Table(match self.known.get(&table.to_pointer()) {
                Some(&id) => id,
                None => {
                    let id = TableId(self.progress.len());
                    self.progress.push(Progress::Unread(self.interpreter.lua().create_registry_value(table)?));
                    self.document.tables.push(Container::default());
                    self.known.insert(table.to_pointer(), id);
                    id
                }
            }),
            ref other => return Err(self.refuse(step, &format!("is a {}", other.type_name()))),
        })
    }

    fn text(&mut self, bytes: &[u8], step: Option<Step<'_>>, verb: &str) -> Box<str> {
        if self.document.warnings[1].is_none() && str::from_utf8(bytes).is_err() {
            let name = self.name(step);
            self.document.warnings[1] = Some(format!("`{name}` {verb} not UTF-8; JSON has U+FFFD for such bytes"));
        }
        String::from_utf8_lossy(bytes).into()
    }

    fn refuse(&self, step: Option<Step<'_>>, problem: &str) -> Fault {
        Fault::new(format!("`{}` {problem}, which JSON cannot hold", self.name(step)))
    }

    /// What is being read, as a Lua expression such as `result[2].name`.
    fn name(&self, last: Option<Step<'_>>) -> String {
        const MOST_STEPS: usize = 12;
        let left_out = self.path.len().saturating_sub(MOST_STEPS);
        let steps = self.path[left_out..].iter().map(|&(id, entered)| {
            self.document.tables[id.0].keys.get(entered - 1).map_or(Step::Index(entered), |key| Step::Key(key))
        });
        let is_name = |key: &str| {
            key.starts_with(|first: char| !first.is_ascii_digit())
                && key.chars().all(|part| part.is_ascii_alphanumeric() || part == '_')
        };
        let written = steps.chain(last).map(|step| match step {
            Step::Index(index) => format!("[{index}]"),
            Step::Key(key) if is_name(key) => format!(".{key}"),
            Step::Key(key) => format!("[{key:?}]"),
        });
        format!("result{}{}", if left_out > 0 { "[...]" } else { "" }, written.collect::<String>())
    }
}
