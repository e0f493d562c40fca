# Register NAME
# Opens an empty log. The results of a tag merge, so the report has everyone's.
{
  ? [Register[arg0]] { return; }
  newcomer := {};
  newcomer[arg0] := {};
  return newcomer;
}
