using Aftershock.Ingest.Sources;
using Aftershock.Models;
using static System.FormattableString;

namespace Aftershock.Host.Health;

/// <summary>Lists what is wrong with one source at this moment.</summary>
internal static class SourceIssueDetector
{
    public static IEnumerable<HealthIssue> Detect(SourceHealth health)
    {
        var source = health.Status;
        if (source.State == SourceState.Failing)
        {
            var text = $"The source {source.Name} is failing: {source.Error}";
            yield return new HealthIssue($"source {source.Name}", text, 2 * HealthIssue.UsualGrace);
        }

        if (source.QuietSince is { } since)
        {
            var text = $"The source {source.Name} answers, but has listed no earthquake since {since.ToIso()}. "
                + "That is improbably long, so earthquakes may be missing and forecasts may be too low.";
            yield return new HealthIssue($"quiet {source.Name}", text, HealthIssue.UsualGrace);
        }

        foreach (var rejected in health.RecentlyRejectedEarthquakes)
        {
            var magnitude = Invariant($"M{rejected.Magnitude:0.0}");
            var text = $"A report of an {magnitude} earthquake from {source.Name} was rejected, so no forecast or alert uses it. "
                + $"Check whether it is real. {rejected.Where}: {rejected.Reason}. "
                + "This warning ends by itself after an hour, which does not mean that the report was accepted.";
            yield return new HealthIssue($"rejected {source.Name} {magnitude}", text, TimeSpan.Zero);
        }
    }
}
