using Aftershock.Host.Exercises;

namespace Aftershock.Host.Api;

/// <summary><c>speed</c> is in times real time. <c>whatIfs</c> counts the invented mainshocks.</summary>
internal sealed record ExerciseView(ExerciseKind Kind, double Speed, bool Paused, bool Ended, int WhatIfs)
{
    public static ExerciseView From(ExerciseService x) => new(x.Kind, x.Pace.Speed, x.Pace.Paused, x.Ended, x.WhatIfs);
}
