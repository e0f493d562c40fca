#!/usr/bin/env perl
# Usage: marpa.pl ambiguous|right-recursive TOKENS
#
# Prints the seconds and the bytes of peak resident memory that Marpa::R2 needs to read TOKENS
# tokens and build one tree. Exits with status 77 if Marpa::R2 is not installed.

use strict;
use warnings;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

my %rules = (
    'ambiguous'       => q{S ::= S S | 'a'},
    'right-recursive' => q{S ::= 'a' S | 'a'},
);

sub peak_resident_bytes {
    open my $status, '<', '/proc/self/status' or die "cannot read the process status: $!\n";
    while ( my $line = <$status> ) {
        return $1 * 1024 if $line =~ /^VmHWM:\s*(\d+) kB/;
    }
    die "the process status has no VmHWM line\n";
}

sub count_leaves {
    my @pending = @_;
    my $leaves  = 0;
    while (@pending) {
        my $node = pop @pending;
        if ( ref $node ) { push @pending, @{$node} }
        else             { $leaves++ }
    }
    return $leaves;
}

my ( $name, $tokens ) = @ARGV;
die "usage: marpa.pl ambiguous|right-recursive TOKENS\n"
    unless @ARGV == 2 && $rules{$name} && $tokens =~ /^[1-9][0-9]*$/;

if ( !eval { require Marpa::R2 } ) {
    exit 77 if $@ =~ m{^Can't locate Marpa/R2\.pm};
    die $@;
}

# The built-in array action runs in C, so no Perl callback slows the evaluation.
my $source  = ":default ::= action => ::array\n:start ::= S\n$rules{$name}\n";
my $grammar = Marpa::R2::Scanless::G->new( { source => \$source } );
my $input   = 'a' x $tokens;

my $bytes_before = peak_resident_bytes();
my $start        = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);

# A threshold of zero turns off the warning about large Earley sets.
my $recognizer = Marpa::R2::Scanless::R->new( { grammar => $grammar, too_many_earley_items => 0 } );
$recognizer->read( \$input );
my $tree = $recognizer->value() or die "the input has no parse\n";

my $seconds = clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $start;
my $bytes   = peak_resident_bytes() - $bytes_before;

count_leaves( ${$tree} ) == $tokens or die "the tree does not hold every token\n";
printf "%.9f %d\n", $seconds, $bytes;
