//! Sends the events of the two loggers where the configuration says.

use std::fs::OpenOptions;
use std::io;

use lexicomb::{ENGINE_LOGGER, LANGUAGE_LOGGER, Level, Logger, Loggers};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::fmt::writer::BoxMakeWriter;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::{Layer, Registry};

use crate::output::Trouble;

pub fn start(loggers: &Loggers) -> Result<(), Trouble> {
    let layers = vec![layer(LANGUAGE_LOGGER, &loggers.language)?, layer(ENGINE_LOGGER, &loggers.engine)?];
    tracing::subscriber::set_global_default(Registry::default().with(layers))
        .map_err(|error| Trouble::Message(error.to_string()))
}

fn layer(target: &str, logger: &Logger) -> Result<impl Layer<Registry> + use<>, Trouble> {
    let writer = match &logger.file {
        Some(path) => BoxMakeWriter::new(
            OpenOptions::new()
                .create(true)
                .append(true)
                .open(path)
                .map_err(|error| Trouble::Message(format!("cannot open the log {}: {error}", path.display())))?,
        ),
        None => BoxMakeWriter::new(io::stderr),
    };
    let level = match logger.level {
        Level::Off => LevelFilter::OFF,
        Level::Error => LevelFilter::ERROR,
        Level::Warn => LevelFilter::WARN,
        Level::Info => LevelFilter::INFO,
        Level::Debug => LevelFilter::DEBUG,
        _ => LevelFilter::TRACE,
    };
    // Its own complaint about a closed standard error would be a panic.
    let layer = tracing_subscriber::fmt::layer().log_internal_errors(false).with_writer(writer);
    Ok(layer.with_filter(Targets::new().with_target(target, level)))
}
