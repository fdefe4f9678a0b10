using System.Data.Common;
using Aftershock.Host.Common;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Npgsql;

namespace Aftershock.Host.Tests;

public sealed class StoreTests : IDisposable
{
    private static readonly Report Full = new("usgs", "us1", new Origin(Synthetic.Start, new GeoPoint(-1.5, 120.25), -0.5, 5.1))
    {
        Aliases = "at1,pt2",
        MagnitudeType = "mww",
        Place = "'); DROP TABLE events; -- 日本 \0 \u00010",
        EventType = "earthquake",
        UpdatedAt = Synthetic.Start.AddDays(1),
    };

    private static readonly Report Bare = new("mqtt/a", "1", new Origin(Synthetic.Time("1907-01-04"), new GeoPoint(2, 96), null, null));

    private static readonly TimeWindow AllTime = new(DateTimeOffset.MinValue, DateTimeOffset.MaxValue);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Reports_and_coverage_come_back_whole_after_reopening(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        var coverage = new Coverage("usgs", Synthetic.Box.Bounds, 2.5, Synthetic.Years(1));
        using (var database = store.Open())
        {
            var catalog = new CatalogRepository(database);
            catalog.Store(new ReportBatch { Reports = [Full, Bare], Coverage = coverage });
            catalog.Store(new ReportBatch
            {
                Coverage = coverage with { Period = new TimeWindow(Synthetic.Years(1).To, Synthetic.Years(2).To) },
            });
        }

        using var reopened = store.Open();
        var again = new CatalogRepository(reopened);
        Assert.Equal([Bare, Full], All(again));
        Assert.Equal([coverage with { Period = Synthetic.Years(2) }], again.Coverage);
        Assert.Equal(2, again.Store(new ReportBatch { Reports = [Full, Bare] }).Unchanged);
        Assert.Equal(1, again.Revision);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_batch_that_fails_half_way_leaves_nothing_and_the_next_one_works(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        using var database = store.Open();
        var catalog = new CatalogRepository(database);
        database.Execute("ALTER TABLE events RENAME TO away");

        Assert.ThrowsAny<DbException>(() => catalog.Store(new ReportBatch { Reports = [Bare, Full] }));
        database.Execute("ALTER TABLE away RENAME TO events");
        Assert.Empty(All(catalog));
        Assert.Equal(1, catalog.Store(new ReportBatch { Reports = [Bare] }).Added);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stored_model_is_the_same_to_the_last_bit_and_is_found_only_for_its_own_region_and_range(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        using var database = store.Open();
        var models = new ModelRepository(database, ModelledRange.Default);
        var data = new EtasData(Synthetic.Box, ModelledRange.Default, [Synthetic.Years(10)], Synthetic.Catalog(1, Synthetic.Years(10)));
        var fitted = new Refit { Surroundings = data.Sources }.Run(data).Model;
        models.Add(Synthetic.Box, Synthetic.Model(), Synthetic.Start);
        models.Add(Synthetic.Box, fitted, Synthetic.Start);
        var stored = models.Latest(Synthetic.Box);

        Assert.Equal(fitted.StandardErrors, stored.StandardErrors);
        Assert.Equal(fitted.Background.Levels.AsEnumerable(), stored.Background.Levels);
        Assert.Equal(fitted.MagnitudeTable.Slopes, stored.MagnitudeTable.Slopes);
        Assert.Equal(fitted.Operational.Terms, stored.Operational.Terms);
        Assert.Equal(stored, fitted with
        {
            Version = 2,
            StandardErrors = stored.StandardErrors,
            Background = stored.Background,
            MagnitudeTable = fitted.MagnitudeTable with { Slopes = stored.MagnitudeTable.Slopes },
            Operational = fitted.Operational with { Terms = stored.Operational.Terms },
        });
        Assert.Null(models.Latest(Region.FromBox("box", 118, -4, 125, 2)));
        Assert.Null(new ModelRepository(database, new ModelledRange(4, 70)).Latest(Synthetic.Box));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Events_are_paged_in_both_directions_with_and_without_a_minimum_magnitude(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        using var database = store.Open();
        var catalog = new CatalogRepository(database);
        var later = Full with { Id = "us2", Aliases = "", Origin = Full.Origin with { Time = Synthetic.Start.AddDays(1), Magnitude = 6 } };
        catalog.Store(new ReportBatch { Reports = [Bare, Full, later] });
        var middle = catalog.GetPage(new EventQuery(AllTime, null, OldestFirst: true, null, 2)).Events[1];
        var after = (Synthetic.Start.ToUnixTimeMilliseconds(), middle.Id);

        Assert.Equal(Full, middle.Preferred);
        Assert.Equal([later], Reports(new EventQuery(AllTime, null, OldestFirst: true, after, 10)));
        Assert.Equal([Bare], Reports(new EventQuery(AllTime, null, OldestFirst: false, after, 10)));
        Assert.Equal([later, Full], Reports(new EventQuery(AllTime, 5, OldestFirst: false, null, 10)));
        Assert.Equal(2, catalog.GetPage(new EventQuery(AllTime, 5, OldestFirst: true, after, 10)).Total);

        IEnumerable<Report> Reports(EventQuery query) => catalog.GetPage(query).Events.Select(item => item.Preferred);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_second_source_of_an_event_is_found_by_its_period_and_counted_in_the_magnitude_differences(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        using var database = store.Open();
        var catalog = new CatalogRepository(database);
        var second = new Report("bmkg", "b1", Full.Origin with { Magnitude = 5.3 });
        catalog.Store(new ReportBatch { Reports = [Full] });
        catalog.Store(new ReportBatch { Reports = [second] });

        Assert.Equal([second], catalog.Standing("bmkg", Synthetic.Years(1), 10));
        Assert.Equal([new MagnitudeDifference("bmkg", -2, 1)], catalog.MagnitudeDifferences(5));
        Assert.Empty(catalog.MagnitudeDifferences(5.5));
    }

    [Theory]
    [InlineData(ReleasedForm.DataFolder)]
    [InlineData(ReleasedForm.PostgresDump)]
    public async Task Messages_and_actions_are_paged_and_filtered_by_alert(ReleasedForm form)
    {
        // That store holds a cancelled alert that was never published, and then an open one that was acknowledged and approved.
        using var released = await ReleasedStore.LoadAsync("0.1.0", form);
        using var database = released.Store.Open();
        var alerts = new AlertRepository(database);
        var actions = new OperatorActionRepository(database);
        var ids = alerts.GetAlertMessages(null, 10).ConvertAll(message => message.Id);
        var openId = alerts.GetOpenAlerts().Single().Message.AlertId;

        Assert.Equal(3, ids.Count);
        Assert.Equal([ids[1]], alerts.GetAlertMessages(null, 1, after: ids[0]).Select(message => message.Id));
        Assert.Equal([ids[0]], alerts.GetAlertMessages(openId, 10).Select(message => message.Id));
        Assert.Equal([ids[0]], alerts.PublishedSince(DateTimeOffset.UnixEpoch).Select(message => message.Id));
        Assert.Equal([ids[0]], alerts.GetPublishedThread(ids[0]).Select(message => message.Id));
        Assert.Equal([ActionKind.Approve, ActionKind.Acknowledge], actions.Latest(openId, 10).Select(action => action.Kind));
        Assert.Equal([3, 2], actions.Latest(null, 2, after: 4).Select(action => action.Id));
    }

    [Fact]
    public void A_folder_is_refused_while_it_is_in_use()
    {
        using (Database.Open(_folder.Path))
        {
            Assert.Contains("in use by another", Assert.Throws<IOException>(() => Database.Open(_folder.Path)).Message);
        }

        Database.Open(_folder.Path).Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Data_from_a_newer_version_are_refused(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        using (var database = store.Open())
        {
            database.Execute("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('9999-later.sql', '2040-01-01')");
        }

        Assert.Contains("newer version", Assert.Throws<IOException>(store.Open).Message);
    }

    [Fact]
    public async Task Nodes_follow_each_others_changes_and_one_that_was_replaced_cannot_write()
    {
        using var store = await TestStore.NewAsync(onPostgres: true);
        using Database first = store.Open(), second = store.Open();
        var one = new CatalogRepository(first);
        var two = new CatalogRepository(second);
        new RoleLeaseRepository(first, "one").Acquire("alerts");
        one.Store(new ReportBatch { Reports = [Full] });
        two.Store(new ReportBatch { Reports = [Full with { Source = "bmkg", Aliases = "" }, Bare] });
        new RoleLeaseRepository(second, "two").Acquire("alerts");

        Assert.Throws<LeaseLostException>(() => one.Store(new ReportBatch { Reports = [Bare with { Id = "late" }] }));
        Assert.Equal([Bare, Full], All(two));
        var changes = one.ReadNewChanges();
        Assert.Equal(changes, two.ReadNewChanges());
        Assert.Equal(
            [(null, 1), (1, 2)], changes.Where(x => x.After.Preferred == Full).Select(x => (x.Before?.ReportCount, x.After.ReportCount)));
        Assert.Empty(one.ReadNewChanges());
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_and_left_alone()
    {
        var junk = string.Concat(Enumerable.Repeat("not a database ", 100));
        var path = _folder.Write(Database.FileName, junk);

        Assert.Contains("not a database", Assert.Throws<IOException>(() => Database.Open(_folder.Path)).Message);
        Assert.Equal(junk, File.ReadAllText(path));
    }

    [Fact]
    public void An_empty_database_is_refused_and_its_log_is_left_alone_until_the_file_is_deleted()
    {
        var path = _folder.Write(Database.FileName, "");
        var log = _folder.Write($"{Database.FileName}-wal", "what is left");

        Assert.Contains("0 bytes", Assert.Throws<IOException>(() => Database.Open(_folder.Path)).Message);
        Assert.Equal("what is left", File.ReadAllText(log));
        File.Delete(path);
        using var database = Database.Open(_folder.Path);
        Assert.Empty(All(new CatalogRepository(database)));
    }

    [Fact]
    public void Only_a_folder_that_another_holds_is_blamed_on_another_process()
    {
        using (Database.Open(_folder.Path))
        {
            Assert.Contains("in use by another", Assert.Throws<IOException>(() => Database.Open(_folder.Path)).Message);
        }

        // Permissions do not stop root. A link to itself exists and cannot be opened, like a file on a read-only disk.
        var path = Path.Combine(_folder.Path, "aftershock.lock");
        File.Delete(path);
        File.CreateSymbolicLink(path, path);
        Assert.Contains("cannot be written to", Assert.Throws<IOException>(() => Database.Open(_folder.Path)).Message);
    }

    [Fact]
    public void A_postgres_address_takes_libpqs_parameters_and_names_one_that_is_wrong()
    {
        var settings = PostgresConnectionString.Parse(
            "postgresql://ani@db/quakes?sslmode=verify-full&connect_timeout=9&sslrootcert=ca.pem&application_name=a%3Bb&password=x%26y"
            + "&port=6432&keepalives=1&keepalives_idle=30&channel_binding=require&gssencmode=disable&options=-c%20search_path%3Dq");

        Assert.Equal((SslMode.VerifyFull, 9, "ca.pem"), (settings.SslMode, settings.Timeout, settings.RootCertificate));
        Assert.Equal(("a;b", "x&y", 6432), (settings.ApplicationName, settings.Password, settings.Port));
        Assert.Equal((true, 30, "-c search_path=q"), (settings.TcpKeepAlive, settings.TcpKeepAliveTime, settings.Options));
        Assert.Equal(SslMode.VerifyFull, PostgresConnectionString.Parse("postgres://db/q?sslrootcert=system").SslMode);
        Assert.Equal(SslMode.VerifyCA, PostgresConnectionString.Parse("postgres://db/q?sslmode=verify-ca&sslrootcert=system").SslMode);
        var error = Assert.Throws<InvalidInputException>(() => PostgresConnectionString.Parse("postgres://db/q?connect_timeout=s3cret"));
        Assert.Contains("connect_timeout", error.Message);
        Assert.DoesNotContain("s3cret", error.Message);
    }

    private static IEnumerable<Report> All(CatalogRepository catalog) =>
        catalog.GetPage(new EventQuery(AllTime, null, OldestFirst: true, null, 10)).Events.Select(item => item.Preferred);
}
