//! The settings of the engine, and their TOML file.

use std::fmt;
use std::path::{Path, PathBuf};

use luif::Location;
use serde::{Deserialize, Deserializer, de};

use crate::error::{Error, ErrorKind};
use crate::{lines, suggest};

pub(crate) const MOST_WORKERS: usize = 256;
pub(crate) const LARGEST_QUEUE: usize = 1 << 20;
/// A `Value` is dropped and printed by recursion, which has to fit the stack of any thread.
pub(crate) const DEEPEST_NESTING: usize = 1000;

/// The settings of an [`Interpreter`](crate::Interpreter). Each field is a key of the TOML file.
///
/// ```
/// let mut configuration = lexicomb::Configuration::default();
/// configuration.workers.parse = 2;
/// configuration.limits.max_call_depth = 50;
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Configuration {
    /// The directory to give to [`Lexicon::load`](crate::Lexicon::load).
    pub lexicon: Option<PathBuf>,
    /// The statements that may wait between two stages, from 1 to 1,048,576. The default is 256.
    #[serde(deserialize_with = "up_to::<_, LARGEST_QUEUE>")]
    pub queue_size: usize,
    /// The threads of each stage.
    pub workers: Workers,
    /// What a statement may use.
    pub limits: Limits,
    /// The two loggers. The library only emits `tracing` events; these are for the program that subscribes.
    pub logger: Loggers,
}

/// The threads of each stage, from 1, the default, to 256. No choice changes the results or their order.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of stages")]
#[non_exhaustive]
pub struct Workers {
    /// Read lines, drop those with no token, and refuse characters that start none.
    #[serde(deserialize_with = "up_to::<_, MOST_WORKERS>")]
    pub lexical_analyse: usize,
    /// Parse lines into statements.
    #[serde(deserialize_with = "up_to::<_, MOST_WORKERS>")]
    pub parse: usize,
    /// Run statements. Each can depend on the one before it, so only one worker is started.
    #[serde(deserialize_with = "up_to::<_, MOST_WORKERS>")]
    pub evaluate: usize,
    /// Write results as JSON.
    #[serde(deserialize_with = "up_to::<_, MOST_WORKERS>")]
    pub report: usize,
}

/// What a statement may use. To meet a limit is an error that names it.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of limits")]
#[non_exhaustive]
pub struct Limits {
    /// The operations of one statement; one on a large value counts as several. The default is 50 million.
    pub max_steps: u64,
    /// The calls that may be under way at once. The default is 10,000.
    pub max_call_depth: usize,
    /// Roughly, the bytes of all live values, and of the copy of one result. The default is 256 MiB.
    pub max_memory: usize,
    /// The decimal digits of an integer. The default is 100,000.
    pub max_integer_digits: usize,
    /// How deep hashes and lists may nest in a [`Value`](crate::Value). The default is 200, and the most is 1000.
    #[serde(deserialize_with = "up_to::<_, DEEPEST_NESTING>")]
    pub max_nesting: usize,
    /// The bytes of a line of a stream. The default is 16 MiB.
    pub max_line_length: usize,
}

/// The two loggers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of loggers")]
#[non_exhaustive]
pub struct Loggers {
    /// For the target [`LANGUAGE_LOGGER`](crate::LANGUAGE_LOGGER).
    pub language: Logger,
    /// For the target [`ENGINE_LOGGER`](crate::ENGINE_LOGGER).
    pub engine: Logger,
}

/// What one logger writes, and where.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table with `level` or `file`")]
#[non_exhaustive]
pub struct Logger {
    /// The least severe events that are written.
    pub level: Level,
    /// The file to append to, in place of standard error.
    pub file: Option<PathBuf>,
}

/// How much a logger writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Level {
    /// Nothing.
    Off,
    /// Errors.
    Error,
    /// Also settings that have no effect. This is the default.
    #[default]
    Warn,
    /// Also each lexicon, stream and failed statement.
    Info,
    /// Also each script, call and worker.
    Debug,
    /// Also each result and batch.
    Trace,
}

impl Configuration {
    /// Reads a TOML file. Paths in it are relative to its directory.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let source = lines::read_file(path)?;
        let mut configuration: Self = toml::from_str(&source.text).map_err(|error| {
            let range = error.span().filter(|range| source.text.get(range.clone()).is_some()).unwrap_or(0..0);
            let line = source.text.lines().nth(Location::of(&source.text, range.start).line - 1);
            let help = line.and_then(suggest::pasting_hint).map(str::to_string);
            Error::new(ErrorKind::Configuration, error.message()).with_help(help).at(source.place(range))
        })?;
        let Self { lexicon, logger: Loggers { language, engine }, .. } = &mut configuration;
        for named in [lexicon, &mut language.file, &mut engine.file].into_iter().flatten() {
            *named = path.with_file_name("").join(&*named);
        }
        Ok(configuration)
    }
}

impl Default for Configuration {
    fn default() -> Self {
        Self {
            lexicon: None,
            queue_size: 256,
            workers: Workers::default(),
            limits: Limits::default(),
            logger: Loggers::default(),
        }
    }
}

impl Default for Workers {
    fn default() -> Self {
        Self { lexical_analyse: 1, parse: 1, evaluate: 1, report: 1 }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_steps: 50_000_000,
            max_call_depth: 10_000,
            max_memory: 256 << 20,
            max_integer_digits: 100_000,
            max_nesting: 200,
            max_line_length: 16 << 20,
        }
    }
}

fn up_to<'input, D: Deserializer<'input>, const MOST: usize>(deserializer: D) -> Result<usize, D::Error> {
    struct UpTo(usize);

    impl de::Visitor<'_> for UpTo {
        type Value = usize;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(formatter, "a whole number from 1 to {}", self.0)
        }

        fn visit_i64<E: de::Error>(self, number: i64) -> Result<usize, E> {
            let fitting = usize::try_from(number).ok().filter(|number| (1..=self.0).contains(number));
            fitting.ok_or_else(|| E::invalid_value(de::Unexpected::Signed(number), &self))
        }

        fn visit_u64<E: de::Error>(self, number: u64) -> Result<usize, E> {
            self.visit_i64(i64::try_from(number).unwrap_or(i64::MAX))
        }
    }

    deserializer.deserialize_i64(UpTo(MOST))
}
