using Aftershock.Host.Exercises;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Hosting;

/// <summary>Raises one alert in a throwaway pipeline, so that the first real one does not wait for its code to be compiled.</summary>
internal static class JitWarmUp
{
    private static readonly Lazy<Task> Once = new(() => Task.Run(RunAsync));

    /// <summary>Once is enough for a process.</summary>
    public static Task Begin() => Once.Value;

    private static Task RunAsync()
    {
        var time = DateTimeOffset.UnixEpoch;
        var region = Region.FromBox("rehearsal", 0, 0, 1, 1);
        var small = new MonitorSettings { Regions = [region] };
        var replay = new Replay(small, _ => RegionModel.Generic(small.Range), new TimeWindow(time, time.AddSeconds(1)));
        var mainshock = new Report("rehearsal", "1", new Origin(time, region.Bounds.Centre, 10, 7));
        return replay.RunAsync([mainshock], (_, _) => { }, CancellationToken.None);
    }
}
