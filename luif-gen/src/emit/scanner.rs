//! The scanner's hot states as code. The rest stay in its table, which keeps the output small.
//!
//! Each chosen state is a function. A state calls only states that cannot lead back to it, so the
//! depth of calls is bounded; a way round to itself, such as an escape in a string, is a detour
//! through the table.

use std::collections::{BTreeMap, VecDeque};

use luif::__internal::{Kind, Letter, LexerState, Move, Tables};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::user_code::mentions;
use crate::graph::Components;

const MOST_FUNCTIONS: usize = 40;
const MOST_MODES: usize = 6;
/// A run is tested against each of its ranges in turn, so one with many is left to a `match`.
const MOST_RUN_RANGES: usize = 8;

/// A state's moves by the first byte of the next character.
struct StateMoves {
    /// `None` where the byte starts characters that differ in their moves.
    bytes: Vec<Option<Move>>,
    at_end: Move,
}

struct Emitter {
    states: Vec<StateMoves>,
    components: Components,
    has_function: Vec<bool>,
    /// Whether a state is the commonest start, or a run straight after it. Those belong in the parser's loop.
    is_first: Vec<bool>,
}

pub(super) fn emit(tables: &Tables) -> TokenStream {
    let (functions, body): (TokenStream, _) = match &tables.fast {
        Some(fast) => {
            let mut emitter =
                Emitter::new(tables, fast.scanner.iter().map(|state| state.moves.iter().collect()).collect());
            let modes = commonest_modes(fast.states.iter().map(|state| state.mode));
            emitter.choose(&modes);
            let functions = (0..fast.scanner.len())
                .filter(|&state| emitter.has_function[state])
                .map(|state| emitter.function(state));
            let arms = modes
                .iter()
                .map(|&mode| (number(mode), emitter.enter(mode, quote!(start))))
                .map(|(mode, call)| quote!(#mode => #call,));
            (functions.collect(), quote!(match mode { #(#arms)* _ => scanning.resume(mode, start) }))
        }
        None => (TokenStream::new(), quote!(scanning.resume(mode, start))),
    };
    let has_guards = tables.terminals.iter().any(|terminal| terminal.has_guard || terminal.has_listener);
    let layout = (has_guards || !tables.layouts.is_empty()).then(|| {
        quote!(
            const MAY_BE_SUPPLIED: bool = true;
        )
    });
    let is_large = tables.fast.as_ref().is_some_and(|fast| fast.is_large(tables.symbol_count));
    let size = is_large.then(|| {
        quote!(
            const MAY_BE_LARGE: bool = true;
        )
    });
    let functions = (!functions.is_empty()).then(|| quote!(impl LuifScanner { #functions }));
    quote! {
        /// Reads one token, and returns the number of its kind and its end.
        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        pub(super) struct LuifScanner;

        impl runtime::Scanner for LuifScanner {
            #layout
            #size

            #[inline(always)]
            fn scan(self, scanning: &runtime::Scanning<'_>, mode: u32, start: usize) -> (u32, usize) { #body }
        }

        #functions
    }
}

fn commonest_modes(modes: impl Iterator<Item = LexerState>) -> Vec<usize> {
    let mut uses: BTreeMap<usize, usize> = BTreeMap::new();
    for mode in modes {
        *uses.entry(mode.index()).or_default() += 1;
    }
    let mut modes: Vec<usize> = uses.keys().copied().collect();
    modes.sort_by_key(|mode| std::cmp::Reverse(uses[mode]));
    modes.truncate(MOST_MODES);
    modes
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn byte_literal(byte: u8) -> Literal {
    if byte.is_ascii_graphic() || b" \t\n\r".contains(&byte) {
        Literal::byte_character(byte)
    } else {
        Literal::u8_unsuffixed(byte)
    }
}

/// The inclusive ranges of the bytes for which `holds` is true.
fn ranges(holds: impl Fn(usize) -> bool) -> Vec<(u8, u8)> {
    let bytes: Vec<u8> = (0..=u8::MAX).filter(|&byte| holds(byte.into())).collect();
    bytes.chunk_by(|&left, &right| left + 1 == right).map(|run| (run[0], run[run.len() - 1])).collect()
}

fn pattern(ranges: &[(u8, u8)]) -> TokenStream {
    let alternatives = ranges.iter().map(|&(first, last)| {
        let (start, end) = (byte_literal(first), byte_literal(last));
        if first == last { quote!(#start) } else { quote!(#start..=#end) }
    });
    quote!(#(#alternatives)|*)
}

impl Emitter {
    fn new(tables: &Tables, moves: Vec<Vec<Move>>) -> Self {
        let lexer = &tables.lexer;

        let by_byte = |moves: &Vec<Move>| {
            let mut beyond = lexer.stretches_from('\u{80}').iter().map(|(_, letter)| moves[letter.index()]);
            let shared = beyond.next().filter(|&first| beyond.all(|other| other == first));
            let ascii = ('\0'..='\x7f').map(|character| Some(moves[lexer.letter_of(character).index()]));
            StateMoves { bytes: ascii.chain([shared; 128]).collect(), at_end: moves[Letter::END.index()] }
        };
        let target = |next: &Move| if let Move::Next(state) = next { Some(state.index()) } else { None };
        let successors: Vec<Vec<usize>> = moves.iter().map(|moves| moves.iter().filter_map(target).collect()).collect();
        Self {
            states: moves.iter().map(by_byte).collect(),
            components: Components::new(&successors),
            has_function: vec![false; moves.len()],
            is_first: vec![false; moves.len()],
        }
    }

    /// The kind of a state that stops whatever follows.
    fn final_kind(&self, state: usize) -> Option<usize> {
        let by_byte = &self.states[state];
        let Move::Stop(kind) = by_byte.at_end else { return None };
        by_byte.bytes.iter().all(|&next| next == Some(by_byte.at_end)).then_some(kind.index())
    }

    fn has_run(&self, state: usize) -> bool {
        self.states[state].bytes.contains(&Some(Move::Next(LexerState::new(state))))
    }

    /// Spends the budget outwards from the starts, on states with runs first, since they take the
    /// most bytes. Keywords come last, and in a large grammar stay in the table.
    fn choose(&mut self, modes: &[usize]) {
        let mut queue: VecDeque<usize> = modes.iter().copied().collect();
        self.is_first[modes[0]] = true;
        for next in self.states[modes[0]].bytes.clone() {
            if let Some(Move::Next(next)) = next {
                self.is_first[next.index()] |= self.has_run(next.index());
            }
        }
        let mut later = VecDeque::new();
        let mut chosen = 0;
        while chosen < MOST_FUNCTIONS
            && let Some(state) = queue.pop_front().or_else(|| later.pop_front())
        {
            if self.final_kind(state).is_some() || std::mem::replace(&mut self.has_function[state], true) {
                continue;
            }
            chosen += 1;
            for run in self.states[state].bytes[..128].chunk_by(|left, right| left == right) {
                let Some(Move::Next(next)) = run[0] else { continue };
                if !self.components.share_cycle(state, next.index()) {
                    let is_letter = self.states[state].bytes[..128]
                        .iter()
                        .enumerate()
                        .all(|(byte, &it)| it != run[0] || (byte as u8).is_ascii_alphabetic());
                    if self.has_run(next.index()) || !is_letter { &mut queue } else { &mut later }
                        .push_back(next.index());
                }
            }
        }
    }

    /// An expression for the outcome of going on from `state`.
    fn enter(&self, state: usize, position: TokenStream) -> TokenStream {
        let (function, state_number) = (format_ident!("state_{state}"), number(state));
        match self.final_kind(state).map(number) {
            Some(kind) => quote!((#kind, #position)),
            None if self.has_function[state] => quote!(Self::#function(scanning, #position)),
            None => quote!(scanning.resume(#state_number, #position)),
        }
    }

    fn function(&self, state: usize) -> TokenStream {
        let (by_byte, own) = (&self.states[state], Some(Move::Next(LexerState::new(state))));
        let (name, state_number) = (format_ident!("state_{state}"), number(state));
        let outcome = |next: Option<Move>| match next {
            Some(Move::Stop(kind)) => {
                let kind = number(kind.index());
                quote!((#kind, position))
            }
            Some(Move::Next(next)) => self.enter(next.index(), quote!(position + 1)),
            None => quote!(scanning.resume(#state_number, position)),
        };
        // Only a run can take a character beyond ASCII a byte at a time.
        let step = |byte: usize| {
            by_byte.bytes[byte].filter(|&next| byte < 128 || Some(next) == own || matches!(next, Move::Stop(_)))
        };
        // Only a start state treats the end of the input differently from text that fits nothing.
        let otherwise = if by_byte.at_end == Move::Stop(Kind::END) { Move::Stop(Kind::NONE) } else { by_byte.at_end };
        let mut steps: Vec<Option<Move>> =
            (0..256).map(step).filter(|&next| next != own && next != Some(otherwise)).collect();
        steps.sort_unstable();
        steps.dedup();
        let comes_round = |next: Option<Move>| matches!(next, Some(Move::Next(next)) if self.components.share_cycle(state, next.index()));
        let loops = steps.iter().any(|&next| comes_round(next));
        let returns = loops.then(|| quote!(return));
        let arms = steps.iter().map(|&next| {
            let bytes = pattern(&ranges(|byte| step(byte) == next));
            match next {
                Some(Move::Next(other)) if comes_round(next) => {
                    let other = number(other.index());
                    quote! {
                        Some(#bytes) => match scanning.detour(#other, #state_number, position + 1) {
                            Ok(back) => position = back,
                            Err(outcome) => return outcome,
                        },
                    }
                }
                _ => {
                    let outcome = outcome(next);
                    quote!(Some(#bytes) => #returns #outcome,)
                }
            }
        });
        let (stop, end) = (outcome(Some(otherwise)), outcome(Some(by_byte.at_end)));
        let at_end = (otherwise != by_byte.at_end).then(|| quote!(None => #returns #end,));
        let decide = if steps.is_empty() && at_end.is_none() {
            stop
        } else {
            let is_exhaustive = at_end.is_some() && (0..256).all(|byte| steps.contains(&step(byte)));
            let rest = (!is_exhaustive).then(|| quote!(_ => #returns #stop));
            quote!(match scanning.bytes().get(position) { #(#arms)* #at_end #rest })
        };
        let run = self.has_run(state).then(|| run(|byte| by_byte.bytes[byte] == own));
        let mutable = (loops || run.is_some()).then(|| quote!(mut));
        let body = if loops { quote!(loop { #run #decide }) } else { quote!(#run #decide) };
        let inline = if self.is_first[state] { quote!(#[inline(always)]) } else { quote!(#[inline]) };
        let scanning = if mentions(body.clone(), "scanning") { quote!(scanning) } else { quote!(_) };
        quote! {
            #inline
            fn #name(#scanning: &runtime::Scanning<'_>, #mutable position: usize) -> (u32, usize) { #body }
        }
    }
}

/// A statement that moves `position` over the bytes that belong.
fn run(belongs: impl Fn(usize) -> bool) -> TokenStream {
    let (inside, outside) = (ranges(&belongs), ranges(|byte| !belongs(byte)));
    if inside.len().min(outside.len()) > MOST_RUN_RANGES {
        let bytes = pattern(&inside);
        return quote!(while let Some(#bytes) = scanning.bytes().get(position) { position += 1; });
    }
    let (function, ranges) =
        if inside.len() <= outside.len() { (quote!(run_of), inside) } else { (quote!(run_until), outside) };
    let pairs = ranges
        .into_iter()
        .map(|(first, last)| (byte_literal(first), byte_literal(last)))
        .map(|(first, last)| quote!((#first, #last)));
    quote!(position = runtime::#function(scanning.bytes(), position, [#(#pairs),*]);)
}
