using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Policies;
using Aftershock.Alerting.Tuning;
using Aftershock.Host.Alerts;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Commands;

internal sealed record OfficeMessage(string Id, DateTimeOffset IssuedAt, string Reason, string Headline, string Body);

/// <summary>Keeps a replay's messages, and writes each to the terminal and the folder, if there are those.</summary>
internal sealed class ReplayLog(AlertingSettings settings, Uri site, IReadOnlyList<District> districts, string? folder, Terminal? terminal)
{
    public List<AlertMessage> Alerts { get; } = [];

    public List<Notice> Notices { get; } = [];

    /// <summary>What each office would have read.</summary>
    public Dictionary<string, List<OfficeMessage>> Offices { get; } =
        settings.Offices.ToDictionary(x => x.Office.Name, _ => new List<OfficeMessage>());

    public void Add(IMessage message, IReadOnlyList<Routing> routings)
    {
        var line = message is AlertMessage alert ? Add(alert) : Add((Notice)message);
        var sent = routings.Where(x => x.Outcome == RoutingOutcome.Sent && x.Recipient != Router.Public).ToList();
        foreach (var (office, _, reason) in sent)
        {
            var text = settings.Writer(site).Write(message, settings.Offices.First(x => x.Office.Name == office).Contact.Phrases);
            Offices[office].Add(new OfficeMessage(message.Id, message.IssuedAt, reason, text.Headline, text.Body));
            Save(Path.Combine("offices", office, $"{Offices[office].Count:000}-{message.Id}.txt"), () => $"{text}\n");
        }

        var recipients = sent.Count > 0 ? $"  -> {string.Join(", ", sent.Select(x => x.Recipient))}" : "";
        terminal?.Out.WriteLine($"{message.IssuedAt.UtcDateTime:yyyy-MM-dd HH:mm}Z  {line}{recipients}");
    }

    public void PrintSummary(int events, IEnumerable<RuleScore> scores, TimeSpan delay)
    {
        var raised = Alerts.Count(message => message.Kind == AlertKind.Raised);
        terminal!.Out.WriteLine(
            $"EXERCISE. Events replayed: {events:N0}. Alerts: {raised:N0}. Messages: {Alerts.Count:N0}. Notices: {Notices.Count:N0}.");
        foreach (var (office, messages) in Offices)
        {
            terminal.Out.WriteLine($"Messages for {office}: {messages.Count:N0}");
        }

        terminal.Out.WriteLine($"{Environment.NewLine}With earthquakes published after {delay.TotalMinutes:0.#} minutes:");
        terminal.WriteTable(scores
            .Select(x => (string[])
            [
                x.Rule, $"{x.AlertsPerYear}", $"{x.TopLevelPerYear}", $"{x.MessagesPerYear}", $"{x.Flaps}",
                .. x.Hits.Select(hit => $"{hit.Inside} of {hit.Events}{(hit.Share is { } share ? $" ({share:0%})" : "")}"),
                $"{x.SpaceTimeShare:0.###%}",
            ])
            .Prepend(["rule", "alerts a year", "very high", "messages", "flaps", "M5 inside", "M6 inside", "space and time covered"]));
    }

    private string Add(AlertMessage x)
    {
        var earlier = Alerts.FindAll(message => message.AlertId == x.AlertId);
        Alerts.Add(x);
        Save($"{x.Id}.json", x.ToJson);
        Save($"{x.Id}.cap.xml", () => CapWriterFactory.Create(settings, site, districts).Write(x, earlier));
        var number = Alerts.Select(message => message.AlertId).Distinct().TakeWhile(id => id != x.AlertId).Count() + 1;
        return $"#{number,-3} {x.Kind.Label(),-9} {x.Level.Label(),-9} {100 * x.Probability,3:F0}%  {x.Reason.Label(),-17}  {x.Place}"
            + (x.Trigger is { } trigger ? $", after the M{trigger.Magnitude:0.0}" : "");
    }

    private string Add(Notice x)
    {
        Notices.Add(x);
        Save(Path.Combine("notices", $"{x.Id}.json"), x.ToJson);
        var depth = x.DepthKm is { } km ? $"{km:0} km deep" : "depth unknown";
        return $"     notice    M{x.Magnitude,-8:0.0} {100 * x.Forecast.Probability,3:F0}%  {depth,-17}  {x.Place}";
    }

    private void Save(string name, Func<string> content)
    {
        if (folder is not null)
        {
            var path = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, content());
        }
    }
}
