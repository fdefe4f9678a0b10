using Aftershock.Ingest.Sensors;
using Aftershock.Models;

namespace Aftershock.Host.Api;

/// <summary><c>repeats</c> counts packets that came twice or too late. <c>clockErrorSeconds</c> is how far its clock is ahead.</summary>
internal sealed record StationView(
    string Id,
    StationState State,
    DateTimeOffset? LastHeardAt,
    double ClockErrorSeconds,
    double? NoiseGal,
    long Messages,
    long Repeats,
    long Gaps,
    long Picks)
{
    public static StationView From(StationHealth x) => new(
        x.Station.Id,
        x.State,
        x.LastHeardAt,
        Math.Round(x.ClockErrorSeconds, 1),
        x.NoiseGal?.ToSignificant(2),
        x.Messages,
        x.Repeats,
        x.Gaps,
        x.Picks);
}
