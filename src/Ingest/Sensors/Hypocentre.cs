using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sensors;

/// <summary>A located origin, in Unix seconds. Nine times in ten the epicentre should be within <c>UncertaintyKm</c>.</summary>
internal sealed record Hypocentre(GeoPoint Place, double DepthKm, double Time, double UncertaintyKm, IReadOnlyList<Pick> Picks)
{
    public int Stations { get; } = Picks.DistinctBy(pick => pick.Processor).Count();

    public double DistanceKm(StationProcessor processor) => Place.DistanceKm(processor.Station.Place);

    public (double P, double S) ArrivalsAt(StationProcessor processor)
    {
        var times = TravelTimes.Compute(DistanceKm(processor), DepthKm);
        return (Time + times.FirstP, Time + times.S);
    }
}
