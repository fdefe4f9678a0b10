namespace Aftershock.Host.Exercises;

internal enum ExerciseKind
{
    Demo,
    Replay,
}
