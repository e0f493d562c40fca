# CreateHash KEY:VALUE...
# A last key with no value is left out.
{
  pairs := {};
  value := 1;
  @? [args[value]] {
    before := value - 1;
    key := args[before];
    pairs[key] := args[value];
    value := value + 2;
  }
  return pairs;
}
