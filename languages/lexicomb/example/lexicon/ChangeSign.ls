# ChangeSign NUMBER
return arg0 * (0 - 1);
