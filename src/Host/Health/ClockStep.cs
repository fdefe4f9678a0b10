namespace Aftershock.Host.Health;

/// <summary>The wall clock jumped, forwards if <c>seconds</c> is positive. <c>at</c> is what it then said.</summary>
internal sealed record ClockStep(DateTimeOffset At, double Seconds);
