use std::hint::black_box;
use std::time::Duration;

use luif_benches::harness::{Lineup, Measurement, Table, clean_debug_build, figure, peak_heap};

#[test]
fn peak_heap_is_the_most_held_at_once() {
    let _earlier = black_box(vec![1_u8; 50_000]);
    let peak = peak_heap(|| {
        drop(black_box(vec![0_u8; 2500]));
        let mut grown = black_box(vec![1_u8; 1000]);
        grown.reserve_exact(1000);
        black_box((grown, vec![0_u8; 1000]));
    });
    assert_eq!(peak, 3000);
}

#[test]
#[should_panic(expected = "integer rejected its input")]
fn a_contestant_may_not_reject_its_input() {
    let mut lineup = Lineup::new("one");
    lineup.add("integer", str::parse::<u8>);
    lineup.measure();
}

#[test]
fn ratios_are_relative_to_the_baseline() {
    let [baseline, rival] = [(4, 100), (2, 25)].map(|(seconds, peak_bytes)| Measurement {
        name: "parser",
        time: Duration::from_secs(seconds),
        peak_bytes,
    });
    assert_eq!(rival.megabytes_per_second(6_000_000), 3.0);
    assert_eq!(rival.speed_ratio(&baseline), 2.0);
    assert_eq!(rival.memory_ratio(&baseline), 0.25);
}

#[test]
fn tables_are_padded_and_escaped() {
    let mut table = Table::new(["Rule", "Time"]);
    table.push(["a | b", "1"]);
    let lines = ["| Rule   | Time |", "| ------ | ---- |", r"| a \| b | 1    |"];
    assert_eq!(table.to_string(), lines.join("\n") + "\n");
}

#[test]
fn figures_keep_three_digits() {
    assert_eq!([1234.4, 12.34, 0.01234, 0.9999, 0.0].map(figure), ["1234", "12.3", "0.0123", "1.00", "0"]);
}

#[test]
fn a_failed_build_is_an_error_and_not_a_time() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("Cargo.toml"), "not a manifest").unwrap();
    let error = clean_debug_build(directory.path()).unwrap_err();
    assert!(error.to_string().contains("`cargo fetch` failed"));
}
