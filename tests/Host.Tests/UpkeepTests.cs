using System.Text.Json.Nodes;
using Aftershock.Alerting;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Health;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

public sealed class UpkeepTests
{
    private static readonly string[] Tables = ["reports", "events", "models", "messages", "alerts", "outbox", "routings"];

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public async Task A_backup_taken_while_running_restores_into_either_store_which_carries_on(bool fromPostgres, bool toPostgres)
    {
        using TestStore source = await TestStore.NewAsync(fromPostgres), target = await TestStore.NewAsync(toPostgres);
        var file = Path.Combine(source.Folder.Path, "backup.db");
        var clock = new FakeTimeProvider(Synthetic.Start);
        var before = await WithMonitorAsync(source, clock, async monitor =>
        {
            await StrikeAsync(monitor, "first", 121, alerts: 1);
            await SucceedAsync(["backup", "--out", file, .. source.Options]);
        });

        await SucceedAsync(["restore", file, .. target.Options]);
        Assert.Contains("--replace", (await Cli.RunAsync(["restore", file, .. target.Options])).Errors);
        await SucceedAsync(["restore", file, "--replace", .. target.Options]);
        var after = await WithMonitorAsync(target, clock, monitor => StrikeAsync(monitor, "second", 118.2, alerts: 2));

        Assert.Equal(2, after.Count);
        Assert.Contains(before.Single(), after);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_restore_names_the_alerts_that_it_loses_and_numbers_later_messages_past_the_lost_ones(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        var file = Path.Combine(store.Folder.Path, "backup.db");
        var clock = new FakeTimeProvider(Synthetic.Start);
        var sent = await WithMonitorAsync(store, clock, async monitor =>
        {
            await StrikeAsync(monitor, "first", 121, alerts: 1);
            await SucceedAsync(["backup", "--out", file, .. store.Options]);
            await StrikeAsync(monitor, "second", 118.2, alerts: 2);
        });
        var lost = AlertMessage.FromJson(sent[0]);

        Assert.Contains("what their offices believe: ", await SucceedAsync(["restore", file, "--replace", .. store.Options]));
        await WithMonitorAsync(store, clock, monitor =>
        {
            var issue = monitor.Get<HealthIssueDetector>().Detect().Single(x => x.Subject.StartsWith("restore", StringComparison.Ordinal));
            Assert.Contains($"{lost.Id} (raised", issue.Text);

            var restore = monitor.Messages.GetLastRestore();
            var next = new AlertDecision(monitor.Alerts.Open.Single(), Send: true);
            var notice = monitor.Messages.GetNotices(1)[0];
            Assert.True(restore.Renumber(next).Alert.Message.Sequence > 1_000_000);
            Assert.True(restore.Renumber(notice).Sequence > 1_000_000);
            Assert.Equal(1, restore.Renumber(notice with { Time = restore.Time.AddSeconds(1) }).Sequence);
            return Task.CompletedTask;
        });
    }

    [Fact]
    public async Task After_a_restore_no_new_message_has_the_id_of_a_lost_one()
    {
        using var store = new TestStore(null);
        var file = Path.Combine(store.Folder.Path, "backup.db");
        var clock = new FakeTimeProvider(Synthetic.Start);
        var ids = new List<string>();
        await WithMonitorAsync(store, clock, async monitor =>
        {
            await StrikeAsync(monitor, "first", 121, alerts: 1);
            await SucceedAsync(["backup", "--out", file, .. store.Options]);
            await WithdrawAsync(monitor);
        });
        await SucceedAsync(["restore", file, "--replace", .. store.Options]);
        await WithMonitorAsync(store, clock, WithdrawAsync);

        Assert.Distinct(ids);

        async Task WithdrawAsync(MonitorHost monitor)
        {
            await monitor.Catalog.StoreAsync(new ReportBatch { Withdrawals = [new Withdrawal("usgs", "first", null, null)] }, default);
            await Expect.Eventually(() => monitor.Alerts.Open.Count == 0, "the cancellation");
            ids.AddRange([monitor.Messages.GetAlertMessages(null, 1)[0].Id, monitor.Messages.GetNotices(1)[0].Id]);
        }
    }

    [Fact]
    public async Task A_restore_over_a_damaged_database_says_that_it_cannot_tell_what_is_lost()
    {
        using var store = new TestStore(null);
        store.Open().Dispose();
        var file = Path.Combine(store.Folder.Path, "backup.db");
        await SucceedAsync(["backup", "--out", file, .. store.Options]);
        store.Folder.Write(Database.FileName, new string('x', 5000));

        Assert.Contains("may be lost", await SucceedAsync(["restore", file, "--replace", .. store.Options]));
    }

    [Fact]
    public async Task The_settings_that_all_nodes_share_serve_for_a_backup_and_a_restore_and_only_run_needs_a_node()
    {
        using var store = await TestStore.NewAsync(onPostgres: true);
        store.Open().Dispose();
        var settings = store.Folder.Write("shared.json", """
            { "offline": true, "mqtt": { "broker": "mqtt://127.0.0.1:1" }, "cluster": { "nodes": ["127.0.0.1:2", "127.0.0.1:3"] } }
            """);
        string[] options = ["--config", settings, .. store.Options];
        var file = Path.Combine(store.Folder.Path, "backup.db");
        await SucceedAsync(["backup", "--out", file, .. options]);
        await SucceedAsync(["restore", file, "--replace", .. options]);

        Assert.Contains("with --node", (await Cli.RunAsync(["run", .. options])).Errors);
    }

    [Fact]
    public async Task Moving_to_postgres_keeps_every_row()
    {
        using var store = await TestStore.NewAsync(onPostgres: true);
        using var folder = new TestStore(null);
        await WithMonitorAsync(folder, new FakeTimeProvider(Synthetic.Start), monitor => StrikeAsync(monitor, "first", 121, alerts: 1));
        await SucceedAsync(["move-to-postgres", .. folder.Options, "--database", store.Options[^1]]);

        Assert.All(Counts(folder), count => Assert.True(count > 0));
        Assert.Equal(Counts(folder), Counts(store));
    }

    [Theory]
    [InlineData("")]
    [InlineData("not a database, though long enough to be taken for the start of one")]
    public async Task What_is_no_backup_replaces_nothing(string content)
    {
        using var store = new TestStore(null);
        store.Open().Dispose();
        var result = await Cli.RunAsync(["restore", store.Folder.Write("backup.db", content), "--replace", .. store.Options]);

        Assert.Contains("not a whole backup", result.Errors);
        Assert.Equal([Database.FileName], Directory.GetFiles(store.Folder.Path, $"{Database.FileName}*").Select(Path.GetFileName));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Retention_takes_ended_alerts_and_replaced_models_and_leaves_what_is_in_use(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        var month = TimeSpan.FromDays(30);
        await WithMonitorAsync(store, new FakeTimeProvider(Synthetic.Start), async monitor =>
        {
            await StrikeAsync(monitor, "stays", 121, alerts: 1);
            await StrikeAsync(monitor, "goes", 118.2, alerts: 2);
            await monitor.Catalog.StoreAsync(new ReportBatch { Withdrawals = [new Withdrawal("usgs", "goes", null, null)] }, default);
            await Expect.Eventually(() => monitor.Alerts.Open.Count == 1 && monitor.Outbox.GetBacklogs().Count == 0, "the cancellation");
            monitor.Get<ModelRepository>().Add(Synthetic.Box, Synthetic.Model(), Synthetic.Start);

            Retention.Apply(monitor.Get<Database>(), Synthetic.Start.AddDays(29), month, month);
            Assert.Equal((3, 2), Kept());
            Retention.Apply(monitor.Get<Database>(), Synthetic.Start.AddDays(31), month, month);
            Assert.Equal((1, 1), Kept());
            Assert.Equal(monitor.Alerts.Open[0].Message.Id, monitor.Messages.GetOpenAlerts().Single().Message.Id);

            (int, int) Kept() =>
                (monitor.Messages.GetAlertMessages(null, 9).Count,
                    monitor.Get<ModelRepository>().History(Synthetic.Box, 9, null, (x, _) => x).Count);
        });
        await SucceedAsync(["compact", .. store.Options]);
    }

    [Fact]
    public async Task The_starting_settings_pass_the_check_with_their_token_and_are_never_overwritten()
    {
        using var folder = new TempFolder();
        var file = Path.Combine(folder.Path, "aftershock.json");
        var token = (string)JsonNode.Parse(await SucceedAsync(["config", "init", "--out", file, "--json"]))["token"];

        Assert.Contains("Operators: 1", await SucceedAsync(["config", "check", "--config", file]));
        Assert.True(SettingsLoader.Load(file, []).Alerting.Operators.Single().HasToken(token));
        Assert.DoesNotContain(token, File.ReadAllText(file));
        Assert.Contains("exists already", (await Cli.RunAsync("config", "init", "--out", file)).Errors);
    }

    private static async Task<string> SucceedAsync(string[] arguments)
    {
        var result = await Cli.RunAsync(arguments);
        Assert.True(result.ExitCode == 0, result.Errors);
        return result.Output;
    }

    private static List<int> Counts(TestStore store)
    {
        using var database = store.Open();
        return [.. Tables.Select(table => database.Query(sql => sql.Query($"SELECT count(*) FROM {table}", row => row.GetInt32(0))[0]))];
    }

    private static async Task StrikeAsync(MonitorHost monitor, string id, double longitude, int alerts)
    {
        var report = new Report("usgs", id, new Origin(Synthetic.Start, new(-1, longitude), 10, 7));
        await monitor.Catalog.StoreAsync(new ReportBatch { Reports = [report] }, default);
        await Expect.Eventually(() => monitor.Alerts.Open.Count == alerts, "the alert");
    }

    /// <returns>The published alert messages at the end.</returns>
    private static async Task<List<string>> WithMonitorAsync(TestStore store, TimeProvider clock, Func<MonitorHost, Task> act)
    {
        var settings = new MonitorSettings
        {
            Api = new ApiOptions { Urls = "http://127.0.0.1:0" },
            TickPeriod = TimeSpan.FromHours(1),
            Mqtt = new MqttOptions { Port = 0 },
            Regions = [Synthetic.Box],
            Shaking = null,
        };
        using var database = store.Open();
        await using var monitor = MonitorHost.CreateLive(settings, database, clock);
        await monitor.StartAsync(default);
        await act(monitor);
        return monitor.Messages.PublishedSince(DateTimeOffset.UnixEpoch).ConvertAll(message => message.ToJson());
    }
}
