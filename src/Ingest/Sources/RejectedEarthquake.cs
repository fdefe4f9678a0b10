using System.Diagnostics.CodeAnalysis;

namespace Aftershock.Ingest.Sources;

/// <summary>A rejected report that may be of a damaging earthquake, which an operator must then check.</summary>
internal sealed record RejectedEarthquake(double Magnitude, DateTimeOffset RejectedAt, string Where, string Reason)
{
    /// <summary>A value above 10 is a placeholder such as 99, and says nothing about the size.</summary>
    public static bool IsLarge([NotNullWhen(true)] double? magnitude) => magnitude is >= 6 and <= 10;
}
