# IsOneOf VALUE CHOICE...
{
  choice := 1;
  @? [args[choice]] && args[choice] != arg0 {
    choice := choice + 1;
  }
  return [args[choice]];
}
