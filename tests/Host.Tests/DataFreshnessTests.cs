using Aftershock.Host.Catalog;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Fdsn;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

public class DataFreshnessTests
{
    [Theory]
    [InlineData("usgs", 2.5, 10, true)]
    [InlineData("usgs", 2.5, 40, false)]
    [InlineData("fdsn/gfz", 2.5, 40, true)]
    [InlineData("fdsn/gfz", 5, 1, false)]
    [InlineData("file", 2.5, 1, false)]
    public void Alerts_wait_only_for_a_live_source_that_was_complete(string source, double minMagnitude, double ageDays, bool waits)
    {
        var freshness = After(TimeSpan.FromDays(ageDays), source, minMagnitude);

        Assert.Equal((true, waits), (freshness.Stale, freshness.ExpectsCompleteData));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(5, true)]
    public void A_source_that_is_polled_hourly_is_stale_after_four_missed_polls(double hours, bool isStale) =>
        Assert.Equal(isStale, After(TimeSpan.FromHours(hours), "fdsn/gfz", 2.5).Stale);

    [Theory]
    [InlineData("fdsn/gfz")]
    [InlineData("usgs/feed")]
    public void A_source_that_answers_but_has_gone_quiet_leaves_the_data_stale_since_its_last_earthquake(string source)
    {
        var lastEarthquake = Synthetic.Years(1).To.AddDays(-2);
        var freshness = After(TimeSpan.Zero, source, 2.5, lastEarthquake);

        Assert.Equal((true, true, lastEarthquake), (freshness.Stale, freshness.ExpectsCompleteData, freshness.DataAsOf));
    }

    /// <summary>A monitor with an imported file and one FDSN service, and without USGS.</summary>
    private static DataFreshness After(TimeSpan age, string source, double minMagnitude, DateTimeOffset? quietSince = null)
    {
        var period = Synthetic.Years(1);
        var filePeriod = period with { To = period.To.AddDays(-10) };
        using var database = Database.InMemory();
        var catalog = new CatalogRepository(database);
        catalog.Store(new ReportBatch { Coverage = new Coverage(Coverage.FileSource, Synthetic.Box.Bounds, 2.5, filePeriod) });
        catalog.Store(new ReportBatch { Coverage = new Coverage(source, Synthetic.Box.Bounds, minMagnitude, period) });
        var gfz = new FdsnOptions("gfz", new Uri("http://127.0.0.1")) { HistoryStart = period.From, PollInterval = TimeSpan.FromHours(1) };
        var settings = new MonitorSettings { Regions = [Synthetic.Box], Fdsn = [gfz] };
        var clock = new FakeTimeProvider(period.To + age);
        var health = new SourceHealth(source.Replace("/feed", ""), clock, NullLogger.Instance);
        health.SetQuietSince(quietSince);
        return new DataFreshnessProvider(catalog, [health], Options.Create(settings), clock).Current;
    }
}
