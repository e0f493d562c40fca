# CreateBoolean WORD
# True for `true` or `yes`, and false for anything else.
return IsOneOf arg0 true yes;
