using System.CommandLine;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Exercises;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Commands;

internal sealed class ReplayCommand : AftershockCommand
{
    private readonly SelectionFlags _selection;
    private readonly SettingFlags _settings;
    private readonly Option<string> _speed;
    private readonly Option<string> _refitEvery;
    private readonly Option<string> _out;

    public ReplayCommand(Terminal terminal)
        : base("replay", "Fit on what precedes --from, then stream the rest through the monitor and show its alerts.", terminal)
    {
        _selection = new SelectionFlags(this, terminal);
        _settings = new SettingFlags(this).WithConfig();
        _speed = this.Flag("--speed", "X", "Times real speed. Default: as fast as possible.");
        _refitEvery = this.Flag("--refit-every", "DURATION", "Refit during the replay, such as every 30d. Default: never.");
        _out = this.Flag("--out", "DIR", "Write each message here too.");
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var (speed, refitInterval) = (parsed.Number(_speed, 1e-3, 1e12), parsed.Duration(_refitEvery));
        var selection = _selection.Read(parsed, stop, settings.Range);
        var period = selection.Period();
        var folder = parsed.GetValue(_out) is { } path ? Directory.CreateDirectory(path).FullName : null;
        settings = settings with { Range = selection.Range, Regions = selection.GivenRegion is { } region ? [region] : settings.Regions };

        var reaches = settings.Regions.Select(x => RegionForecaster.TriggerBounds(x.Bounds)).ToList();
        var reports = selection.Reports.Where(report => reaches.Exists(box => box.Contains(report.Origin.Epicentre))).ToList();
        var count = reports.Count(report => period.Contains(report.Origin.Time));
        if (count == 0)
        {
            var names = string.Join(", ", settings.Regions.Select(x => x.Name));
            Terminal.Warn($"the period has no events in or near {names}; see --region, --from and --to");
        }

        var messages = new List<AlertMessage>();
        var history = selection with { From = null };
        var replay = new Replay(settings, x => history.ModelBefore(period.From, x, settings.Model, stop), period)
        {
            Speed = speed,
            RefitInterval = refitInterval,
        };
        await replay.RunAsync(reports, Show, stop);
        Summarise(messages, count, period, WantsJson(parsed));
        return 0;

        void Show(AlertMessage message)
        {
            messages.Add(message);
            if (folder is not null)
            {
                File.WriteAllText(Path.Combine(folder, $"{message.Id}.json"), message.ToJson());
            }

            if (!WantsJson(parsed))
            {
                Terminal.Out.WriteLine(Line(message, messages.Select(x => x.AlertId).Distinct().ToList().IndexOf(message.AlertId) + 1));
            }
        }
    }

    private static string Line(AlertMessage x, int number) =>
        $"{x.IssuedAt.UtcDateTime:yyyy-MM-dd HH:mm}Z  #{number,-3} {x.Kind.Label(),-9} {x.Level.Label(),-9} {100 * x.Probability,3:F0}%  "
        + $"{x.Reason.Label(),-17}  {x.Place}{(x.Trigger is { } trigger ? $", after the M{trigger.Magnitude:0.0}" : "")}";

    private void Summarise(List<AlertMessage> messages, int events, TimeWindow period, bool json)
    {
        if (json)
        {
            Terminal.WriteJson(new { period.From, period.To, events, alerts = messages });
        }
        else
        {
            var alerts = messages.Count(message => message.Kind == AlertKind.Raised);
            Terminal.Out.WriteLine($"EXERCISE. Events replayed: {events:N0}. Alerts: {alerts:N0}. Messages: {messages.Count:N0}.");
        }
    }
}
