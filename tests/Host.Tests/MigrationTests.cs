using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Common;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Geography;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Aftershock.Host.Tests;

public sealed class MigrationTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_event_with_two_reports_from_before_the_fourth_script_keeps_both_and_goes_on_being_edited()
    {
        WriteOldDatabase(scriptCount: 3, """
            UPDATE catalog_state SET revision = 2, last_event_id = 1;
            INSERT INTO reports VALUES ('usgs', 'us1', 1000, -1, 120, 10, 6, 'mb', 'Palu', NULL, '', 5000, 0, 1);
            INSERT INTO reports VALUES ('mqtt/a', '1', 2000, -1, 120, 10, 5.8, NULL, NULL, NULL, '', NULL, 0, 1);
            INSERT INTO events VALUES (1, 'usgs', 'us1', 1000, -1, 120, 10, 6, 'mb', 'Palu', NULL, '', 5000, 2);
            INSERT INTO coverage VALUES ('file', 118, -4, 124, 2, 4, 0, 1500), ('file', 118, -4, 124, 2, 4, 1600, 9000);
            """);
        using var database = Database.Open(_folder.Path);
        var catalog = new CatalogRepository(database);

        Assert.Equal(["us1", "1"], catalog.ReportsOf(1).Select(report => report.Id));
        Assert.Equal(["file", "file", "file/usgs"], catalog.Coverage.Select(coverage => coverage.Source));
        var after = catalog.Store(new ReportBatch { Withdrawals = [new Withdrawal("usgs", "us1", null, null)] }).Changes.Single().After;
        Assert.Equal((1, "mqtt/a", new GeoPoint(-1, 120)), (after.Id, after.Preferred.Source, after.Preferred.Origin.Epicentre));
    }

    [Fact]
    public void An_open_alert_from_before_the_fifth_script_is_still_queued_and_is_published_as_cap()
    {
        WriteOldDatabase(scriptCount: 3, """
            INSERT INTO messages VALUES (1, 'a-1', 'a', 0, '{"id":"a-1","alertId":"a","sequence":1,"kind":"raised","reason":"new-hotspot",
            "level":"high","region":"java","raisedAt":"2026-01-01T00:00:00Z","issuedAt":"2026-01-01T00:00:00Z",
            "latitude":-8,"longitude":110,
            "place":"near Bantul","probability":0.4,"usualProbability":0.001,"ratePerDayPerKm2":0.001,"magnitude":5,"radiusKm":50,
            "horizonHours":24,"trigger":null,"earthquakes":[],"mergedInto":null,"modelRegion":"java","modelVersion":1,"catalogRevision":1,
            "stale":false,"exercise":false,"area":{"type":"Polygon","coordinates":[[[110,-8],[111,-8],[111,-7],[110,-8]]]}}');
            INSERT INTO alerts VALUES ('a', 1, 'a-1', '[[1100,-80]]', NULL);
            INSERT INTO outbox (destination, message_position) VALUES ('mqtt', 1);
            """);
        using var database = Database.Open(_folder.Path);
        var alerts = new AlertRepository(database);
        var settings = new AlertingSettings();
        var message = alerts.PublishedSince(DateTimeOffset.UtcNow).Single();

        Assert.Equal(("default", "a-1"), (alerts.GetOpenAlerts().Single().Message.Rule, new Outbox(database).NextFor("mqtt").Message.Id));
        var cap = new CapWriter(settings.Cap, settings.Writer(new Uri("http://x"))).Write(message, []);
        Assert.Contains("near Bantul", CapRules.Check([cap])[0].Value);
    }

    /// <summary>Writes a database that has had only the first scripts, and fills it with rows.</summary>
    private void WriteOldDatabase(int scriptCount, string rows)
    {
        using var old = new SqliteConnection($"Data Source={Path.Combine(_folder.Path, Database.FileName)};Pooling=false");
        old.Execute(
            "CREATE TABLE SchemaVersions (SchemaVersionID INTEGER PRIMARY KEY, ScriptName TEXT NOT NULL, Applied DATETIME NOT NULL)");
        foreach (var name in EmbeddedResources.ListFolder("migrations").Order().Take(scriptCount))
        {
            old.Execute(EmbeddedResources.ReadText(name));
            old.Execute("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES (@name, 0)", new { name = Path.GetFileName(name) });
        }

        old.Execute(rows);
    }
}
