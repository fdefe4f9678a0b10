namespace Aftershock.Host.Tests.BadDays;

/// <summary>A promise that the monitor broke. <paramref name="Check"/> names the promise.</summary>
internal sealed record Violation(DateTimeOffset Time, string Check, string Details)
{
    public override string ToString() => $"{Timeline.Format(Time)}  {Check}: {Details}";
}
