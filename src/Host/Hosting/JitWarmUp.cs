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
    public static Task Start() => Once.Value;

    private static Task RunAsync()
    {
        var time = DateTimeOffset.UnixEpoch;
        var region = Region.FromBox("warm-up", 0, 0, 1, 1);
        var settings = new MonitorSettings { Regions = [region] };
        var mainshock = new Report("warm-up", "1", new Origin(time, region.Bounds.Centre, 10, 7));
        var plan = new ReplayPlan([mainshock], new TimeWindow(time, time.AddSeconds(1)), _ => WorldwideModel.Create(settings.Range));
        return new ReplayHost(settings, plan).RunAsync(CancellationToken.None);
    }
}
