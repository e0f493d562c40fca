# ReturnNothing _
# None, which `+` treats as one space.
return;
