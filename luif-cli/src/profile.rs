//! `luif parse --profile`.

use std::path::PathBuf;

use luif_gen::{Grammar, Parser, Profile};

use crate::input::Input;
use crate::messages::{Failure, Messages};
use crate::output::print;

/// Prints one profile of all the inputs. One that is rejected counts too, since a limit is a reason to profile.
pub(crate) fn run(
    paths: &[PathBuf],
    grammar: &Grammar,
    parser: &Parser<'_>,
    messages: Messages,
) -> Result<(), Failure> {
    let (mut profile, standard_input) = (Profile::new(), [PathBuf::from("-")]);
    let mut profile_one = |path: &PathBuf| {
        let input = Input::read(path, messages)?;
        let outcome = parser.profile(&input.name, &input.text, &mut profile);
        outcome.map_err(|error| input.reject(error, grammar, parser, messages))
    };
    let paths = if paths.is_empty() { &standard_input } else { paths };
    let worst = paths.iter().filter_map(|path| profile_one(path).err()).max();
    print(messages, |output| write!(output, "{profile}"))?;
    worst.map_or(Ok(()), Err)
}
