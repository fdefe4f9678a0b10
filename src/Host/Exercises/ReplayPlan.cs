using Aftershock.Host.Settings;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Exercises;

/// <summary>What to replay, and how.</summary>
/// <param name="Reports">Oldest first. Those before the period are the history.</param>
/// <param name="Period">The time that is replayed.</param>
/// <param name="GetFirstModel">Gives each region's model, which must not know the period.</param>
internal sealed record ReplayPlan(IReadOnlyList<Report> Reports, TimeWindow Period, Func<Region, RegionModel> GetFirstModel)
{
    /// <summary>Null is as fast as possible, with no dashboard.</summary>
    public ExerciseClock? Pace { get; init; }

    /// <summary>Null keeps the first models throughout.</summary>
    public TimeSpan? RefitInterval { get; init; }

    /// <summary>How long after it happened each earthquake is published.</summary>
    public TimeSpan Delay { get; init; }

    public IReadOnlyList<District> Districts { get; init; } = [];

    /// <summary>Null leaves shaking out of the messages.</summary>
    public ShakingModel? Shaking { get; init; }

    /// <summary>Whether the messages are really sent, by every channel but MQTT.</summary>
    public bool Delivers { get; init; }

    /// <summary>A file is complete wherever the replay's regions are.</summary>
    public static Coverage FileCoverage(MonitorSettings settings, TimeWindow period) =>
        new(Coverage.FileSource, GeoBox.Around(settings.Regions.Select(region => region.Bounds)), settings.Range.MinMagnitude, period);

    /// <summary>What the store holds when the replay begins.</summary>
    public ReportBatch History(MonitorSettings settings)
    {
        List<Report> reports = [.. Reports.Where(report => report.Origin.Time < Period.From)];
        return new ReportBatch
        {
            Reports = reports,
            Coverage = reports.Count > 0 ? FileCoverage(settings, new TimeWindow(reports[0].Origin.Time, Period.From)) : null,
        };
    }
}
