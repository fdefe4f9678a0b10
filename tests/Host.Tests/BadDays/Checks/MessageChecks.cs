using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Checks all good news against the truth: each cancellation, all-clear and easing.</summary>
internal sealed class MessageChecks(Scenario scenario, ServedLog served, Tally tally)
{
    // Data are stale after five minutes. A server that lists nothing is found out only by the comparison, a quarter of an hour later.
    private static readonly TimeSpan MaxDataAge = TimeSpan.FromMinutes(21);

    public IEnumerable<Violation> Run(Inbox inbox)
    {
        foreach (var message in inbox.Receipts.DistinctBy(receipt => receipt.Id).Select(receipt => receipt.Message))
        {
            var isEasing = message.Reason is "faded" or "eased";
            tally.Add(message.IsAlert ? "Alert messages" : "Notices", isEasing ? message.Reason : message.Kind);
            tally.Add("Alert messages", "saying that data are missing", message.SaysDataAreMissing ? 1 : 0);
            if (message.Kind == "cancelled" && FindReasonToStand(message) is { } reason)
            {
                yield return new Violation(message.IssuedAt, "A true alert or notice was cancelled", $"{message}, but {reason}");
            }

            if (isEasing && served.DataAgeAt(message.IssuedAt) is var age && age > MaxDataAge)
            {
                yield return new Violation(message.IssuedAt, "An alert eased or ended on stale data", $"{message}, with data {age} old");
            }

            if (message.Reason == "faded" && Peak(message, PublishedBy(message.IssuedAt - MaxDataAge)) is var peak
                && TrueForecast.IsClearlyHot(peak))
            {
                yield return new Violation(message.IssuedAt, "An all-clear was false", $"{message}, but the truth gives {peak:0%}");
            }
        }
    }

    /// <summary>An alert is not a true one if its earthquake proves a whole unit smaller, or too deep for the model.</summary>
    private static bool IsAsTold(Earthquake quake, double toldMagnitude, bool isAlert) =>
        toldMagnitude - quake.Magnitude < 1 && !(isAlert && quake.DepthKm > ModelledRange.Default.MaxDepthKm);

    private IEnumerable<Publication> PublishedBy(DateTimeOffset time) =>
        scenario.Publications.Where(x => x.Agency == scenario.CompleteAgency && x.At <= time);

    private double Peak(ReceivedMessage message, IEnumerable<Publication> known) =>
        TrueForecast.PeakProbability(scenario.Truth.IntersectBy(known.Select(x => x.Subject), x => x.Id), message.IssuedAt, message.Place);

    /// <summary>
    /// While two agencies differ by whole units of magnitude, their reports are two events, and each may get a notice. When they are
    /// joined, one notice is cancelled. That misleads nobody if it says that the same earthquake still stands.
    /// </summary>
    private bool IsDoubleNotice(ReceivedMessage cancellation, Earthquake quake) =>
        cancellation is { IsNotice: true, StillStanding: var (time, magnitude) } && scenario.Identify(time, magnitude) == quake;

    private string FindReasonToStand(ReceivedMessage cancellation)
    {
        if (cancellation.Earthquake is var (time, magnitude) && scenario.Identify(time, magnitude) is { } quake
            && scenario.Truth.Contains(quake) && IsAsTold(quake, magnitude, cancellation.IsAlert) && !IsDoubleNotice(cancellation, quake))
        {
            return $"{Timeline.Describe(quake)} did happen";
        }

        return cancellation.IsAlert && Peak(cancellation, served.ServedBy(cancellation.IssuedAt)) is var peak
            && TrueForecast.IsClearlyHot(peak)
            ? $"the true earthquakes that the monitor was told of give {peak:0%}"
            : null;
    }
}
