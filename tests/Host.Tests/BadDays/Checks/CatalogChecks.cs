using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Checks that the catalogue ends with each true earthquake once, as it was, and with nothing else.</summary>
internal sealed class CatalogChecks(Scenario scenario, Tally tally)
{
    private const string Check = "The catalogue differs from the truth";

    // The agencies' last versions are this near to the truth.
    private const double MaxErrorKm = 10;
    private const double MaxErrorSeconds = 1;

    public IEnumerable<Violation> Run(List<CatalogEvent> catalog)
    {
        var unmatched = catalog.ConvertAll(item => item.ToEarthquake() with { Id = item.Preferred.Source });
        tally.Add("At the end", "events compared", unmatched.Count);
        foreach (var quake in scenario.Truth)
        {
            if (!unmatched.Remove(unmatched.Find(stored => Agrees(stored, quake))))
            {
                yield return new Violation(Scenario.End, Check, $"it lacks {Timeline.Describe(quake)}");
            }
        }

        foreach (var stored in unmatched)
        {
            yield return new Violation(Scenario.End, Check, $"it has {Timeline.Describe(stored)}");
        }
    }

    private static bool Agrees(Earthquake stored, Earthquake truth) =>
        (stored.Magnitude, stored.DepthKm) == (truth.Magnitude, truth.DepthKm)
        && Math.Abs((stored.Time - truth.Time).TotalSeconds) <= MaxErrorSeconds
        && stored.Epicentre.DistanceKm(truth.Epicentre) <= MaxErrorKm;
}
