# CreateString WORD...
# The arguments with a space between each two. Leading numbers are summed, as `+` has it.
{
  space := ReturnNothing _;
  text := arg0;
  next := 1;
  @? [args[next]] {
    # A number absorbs a space after it, so there the space goes with the next word.
    ? text + space = text {
      text := text + (space + args[next]);
    } {
      text := text + space + args[next];
    }
    next := next + 1;
  }
  return text;
}
