//! A Lua value as JSON. It is read whole before any of it is written, so a value that JSON cannot hold
//! leaves no output. Tables lie side by side, so nothing recurses on their depth.

mod read;

use std::io::{self, Write};

#[derive(Clone, Copy)]
struct TableId(usize);

enum Item {
    Null,
    Boolean(bool),
    /// It is finite.
    Number(f64),
    Text(Box<str>),
    Table(TableId),
}

#[derive(Default)]
struct Container {
    /// An object has one for each item, in order; an array has none.
    keys: Vec<Box<str>>,
    items: Vec<Item>,
}

pub(super) struct Document {
    root: Item,
    /// A table that is in several places is here once.
    tables: Vec<Container>,
    /// The first number, and the first string, that had to be changed.
    warnings: [Option<String>; 2],
}

impl Document {
    pub(super) fn warnings(&self) -> impl Iterator<Item = &String> {
        self.warnings.iter().flatten()
    }

    pub(super) fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut open = Vec::new();
        self.start(&self.root, &mut open, output)?;
        while let Some((container, written)) = open.pop() {
            let Some(item) = container.items.get(written) else {
                output.write_all(if container.keys.is_empty() { b"]" } else { b"}" })?;
                continue;
            };
            if written > 0 {
                output.write_all(b",")?;
            }
            if let Some(key) = container.keys.get(written) {
                serde_json::to_writer(&mut *output, key)?;
                output.write_all(b":")?;
            }
            open.push((container, written + 1));
            self.start(item, &mut open, output)?;
        }
        Ok(())
    }

    /// Writes an item, or opens it if it is a table.
    fn start<'document>(
        &'document self,
        item: &Item,
        open: &mut Vec<(&'document Container, usize)>,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        match item {
            Item::Null => output.write_all(b"null"),
            Item::Boolean(truth) => write!(output, "{truth}"),
            Item::Number(number) => output.write_all(number_text(*number).as_bytes()),
            Item::Text(text) => Ok(serde_json::to_writer(output, text)?),
            Item::Table(id) => {
                let container = &self.tables[id.0];
                open.push((container, 0));
                output.write_all(if container.keys.is_empty() { b"[" } else { b"{" })
            }
        }
    }

    /// As much of it as fits in a message.
    pub(super) fn excerpt(&self) -> String {
        let mut buffer = io::Cursor::new([0; 200]);
        let ending = if self.write(&mut buffer).is_ok() { "" } else { "..." };
        format!("{}{ending}", String::from_utf8_lossy(&buffer.get_ref()[..buffer.position() as usize]))
    }
}

fn number_text(number: f64) -> String {
    match serde_json::Number::from_f64(number) {
        Some(fraction) if number.fract() != 0.0 => fraction.to_string(),
        // Adding zero takes the sign off a negative zero.
        _ => (number + 0.0).to_string(),
    }
}
