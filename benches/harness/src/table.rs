use std::fmt;

/// A Markdown table, padded so that it also reads well in a terminal.
pub struct Table<const COLUMNS: usize> {
    header: [String; COLUMNS],
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(header: [&str; COLUMNS]) -> Self {
        Self { header: header.map(escape), rows: Vec::new() }
    }

    pub fn push(&mut self, row: [&str; COLUMNS]) {
        self.rows.push(row.map(escape));
    }

    fn width(&self, column: usize) -> usize {
        let rows = self.rows.iter().chain([&self.header]);
        rows.map(|row| row[column].chars().count()).fold(1, usize::max)
    }
}

/// A bar would end the cell, even inside a code span.
fn escape(cell: &str) -> String {
    cell.replace('|', r"\|")
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| self.width(column));
        let rule = widths.map(|width| "-".repeat(width));
        for row in [&self.header, &rule].into_iter().chain(&self.rows) {
            for (cell, width) in row.iter().zip(widths) {
                write!(formatter, "| {cell:width$} ")?;
            }
            writeln!(formatter, "|")?;
        }
        Ok(())
    }
}
