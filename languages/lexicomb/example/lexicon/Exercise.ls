# Exercise NAME ACTIVITY COUNT HH:MM HH:MM
# Adds a workout to the log that Register opened.
{
  log := Register[arg0];
  duration := (arg5 - arg3) * 60 + arg6 - arg4;
  ? duration < 0 {
    # It ended after midnight.
    duration := duration + 24 * 60;
  };
  ? ![log[arg1]] { log[arg1] := {}; }
  Increase log[arg1] workouts 1;
  Increase log[arg1] repetitions arg2;
  Increase log[arg1] minutes duration;
}
