using Aftershock.Ingest.Sensors;
using Aftershock.Models;

namespace Aftershock.Host.Api;

/// <summary><c>states</c> counts the stations in each. <c>unwell</c> has the first twenty that are not simply working.</summary>
internal sealed record SensorStatus(int Stations, Dictionary<string, int> States, IReadOnlyList<StationView> Unwell, long Dropped)
{
    public static SensorStatus From(SensorFeed feed) => new(
        feed.Stations.Count,
        feed.Stations.CountBy(x => x.State.Label()).ToDictionary(),
        [.. feed.Stations.Where(x => x.State != StationState.Working).Take(20).Select(StationView.From)],
        feed.Dropped);
}
