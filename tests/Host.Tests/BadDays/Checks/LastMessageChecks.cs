using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Checks that what each office believes at the end, from the last message of each alert and notice, is true.</summary>
internal sealed class LastMessageChecks(Scenario scenario, ServedLog served, Recipients recipients, Tally tally)
{
    private const string Check = "An office's last message differs from the truth";
    private const double NoticeMagnitude = 6.5;
    private const double SiteRadiusKm = 120;

    // Smaller revisions bring no message, and a level is kept down to this share of its threshold.
    private const double MaxMagnitudeError = 0.25;
    private const double LevelHysteresis = 0.75;

    // An easing waits for 12 hours, and both its start and its end may wait five hours for a round.
    private static readonly TimeSpan MaxEasingDelay = TimeSpan.FromHours(23);

    private readonly Dictionary<string, ReceivedMessage> _messagesById = recipients.All.SelectMany(inbox => inbox.Receipts)
        .Where(receipt => receipt.Message is not null)
        .DistinctBy(receipt => receipt.Id)
        .ToDictionary(receipt => receipt.Id, receipt => receipt.Message);

    private readonly Dictionary<(DateTimeOffset, GeoPoint), double> _peaks = [];

    public IEnumerable<Violation> Run() => recipients.OfOffices.SelectMany(inbox =>
        FindErrors(inbox).Select(error => new Violation(Scenario.End, Check, $"{inbox.Name} {error}")));

    private IEnumerable<string> FindErrors(Inbox inbox)
    {
        // A receiver drops a repeat. A message that it refused counts as received only if the operator was told to pass it on.
        var standing = inbox.Receipts.Where(receipt => !receipt.IsRefused || WasOperatorTold(inbox.Name, receipt.At))
            .DistinctBy(receipt => receipt.Id)
            .Select(receipt => _messagesById[receipt.Id])
            .GroupBy(message => message.ThreadId, (_, thread) => thread.Last())
            .Where(message => !message.IsEnd)
            .ToList();
        var current = standing.FindAll(message => !IsLostInRestore(message));
        tally.Add("At the end", "wrong last messages that a restore left to the operator", standing.Except(current).Count(IsWrong));
        tally.Add("At the end", "open alerts compared", current.Count(message => message.IsAlert));
        tally.Add("At the end", "notices compared", current.Count(message => message.IsNotice));
        return
        [
            .. current.Select(FindError).OfType<string>(),
            .. recipients.SitesOf(inbox).SelectMany(site => FindOmissions(site, standing)),
            .. current.Where(message => message.IsNotice).GroupBy(Identify).Where(notices => notices.Count() > 1)
                .Select(notices => $"has two notices of one earthquake: {string.Join(" and ", notices)}"),
        ];
    }

    private bool WasOperatorTold(string words, DateTimeOffset since) =>
        recipients.Operator.Receipts.Any(receipt => receipt.At >= since && receipt.Message.Text.Contains(words, StringComparison.Ordinal));

    /// <summary>
    /// A restored store cannot continue what it has forgotten. The monitor promises only to name such an alert or notice to the operator.
    /// </summary>
    private bool IsLostInRestore(ReceivedMessage last) => recipients.Operator.Receipts.Any(receipt =>
        receipt.At > last.IssuedAt
        && receipt.Message.Kind == "trouble"
        && receipt.Message.Text.Split("These alerts go on")[0] is var lost
        && lost.Contains("not in the backup", StringComparison.Ordinal)
        && lost.Contains(last.ThreadId, StringComparison.Ordinal));

    private Earthquake Identify(ReceivedMessage message) =>
        message.Earthquake is var (time, magnitude) ? scenario.Identify(time, magnitude) : null;

    private double Peak(DateTimeOffset time, GeoPoint place)
    {
        if (!_peaks.TryGetValue((time, place), out var peak))
        {
            peak = TrueForecast.PeakProbability(scenario.Truth, time, place);
            _peaks[(time, place)] = peak;
        }

        return peak;
    }

    private bool IsWrong(ReceivedMessage message) => FindError(message) is not null;

    private string FindError(ReceivedMessage message)
    {
        if (Identify(message) is not { } quake || !scenario.Truth.Contains(quake))
        {
            return $"believes {message}, but that earthquake did not happen";
        }

        var error = message.Earthquake.Value.Magnitude - quake.Magnitude;
        if ((message.IsNotice ? Math.Abs(error) : error) > MaxMagnitudeError)
        {
            return $"believes {message}, but it was {Timeline.Describe(quake)}";
        }

        if (message.IsNotice)
        {
            return null;
        }

        if (message.SaysDataAreMissing)
        {
            return $"believes {message}, but the data are back";
        }

        var floor = message.Level == "elevated" ? TrueForecast.WarmProbability : LevelHysteresis * TrueForecast.Thresholds[message.Level];
        var peak = Peak(Scenario.End - MaxEasingDelay, message.Place);
        return peak * TrueForecast.Tolerance < floor ? $"believes {message}, but the truth gave only {peak:0%} a day ago" : null;
    }

    private IEnumerable<string> FindOmissions(GeoPoint site, List<ReceivedMessage> standing)
    {
        var peak = Peak(Scenario.End, site);
        var due = TrueForecast.Thresholds.Values.Where(threshold => peak >= TrueForecast.Tolerance * threshold).DefaultIfEmpty().Max();
        var alerts = standing.Where(message => message.IsAlert && message.Place.DistanceKm(site) <= SiteRadiusKm);
        if (due > 0 && !alerts.Any(alert => TrueForecast.Thresholds[alert.Level] >= due))
        {
            yield return $"has no alert for the true {peak:0%} at {site}";
        }

        var strong = scenario.Truth.Where(quake => quake.Magnitude >= NoticeMagnitude && quake.Epicentre.DistanceKm(site) <= SiteRadiusKm);
        foreach (var quake in strong.Where(WasServedInTime).Except(standing.Where(message => message.IsNotice).Select(Identify)))
        {
            yield return $"has no notice of {Timeline.Describe(quake)}";
        }
    }

    /// <summary>No notice is due for an earthquake that was learned of a day late, or that an agency then had below the limit.</summary>
    private bool WasServedInTime(Earthquake quake) =>
        served.ServedBy(quake.Time.AddHours(23)).Where(x => x.Subject == quake.Id).ToList() is [_, ..] reports
        && reports.GroupBy(x => x.Agency).All(versions => versions.MaxBy(x => x.At).Values.Magnitude >= NoticeMagnitude);
}
