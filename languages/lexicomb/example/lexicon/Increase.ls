# Increase HASH KEY AMOUNT
# A hash is shared, so the caller sees the change.
? [arg0[arg1]] {
  arg0[arg1] := arg0[arg1] + arg2;
} {
  arg0[arg1] := arg2;
}
