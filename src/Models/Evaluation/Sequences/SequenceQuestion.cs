using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Evaluation;

/// <summary>One forecast to issue and score: the earthquakes at any depth in a circle, in a window some time after a mainshock.</summary>
internal sealed record SequenceQuestion(Earthquake Mainshock, double LagDays, double WindowDays, GeoPoint Centre, double RadiusKm)
{
    /// <summary>Another program's answer to the same question.</summary>
    public ReferenceForecast? Reference { get; init; }

    public TimeWindow Window => new(Mainshock.Time.AddDays(LagDays), Mainshock.Time.AddDays(LagDays + WindowDays));

    public bool Contains(GeoPoint place) => Centre.DistanceKm(place) <= RadiusKm;
}
