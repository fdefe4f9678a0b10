using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Draws what the agencies say. A first version may be late or wrong, and the last one has the true magnitude and depth.</summary>
internal sealed class PublicationGenerator(Random random, Scenario scenario, Tally tally)
{
    private const double StrongMagnitude = 5.9;

    public List<Publication> Draw(List<Earthquake> truth, List<Earthquake> falseEarthquakes)
    {
        var publications = new List<Publication>();
        foreach (var quake in truth)
        {
            var hasForeshock = truth.Exists(other => other.Id == quake.Id + EarthquakeGenerator.ForeshockSuffix);
            foreach (var agency in scenario.Agencies.Where(agency => Reports(agency, quake)))
            {
                publications.AddRange(DrawVersions(agency, quake, hasForeshock));
            }
        }

        publications.AddRange(falseEarthquakes.SelectMany(DrawFalseReport));
        return [.. publications.OrderBy(publication => publication.At)];
    }

    private static DateTimeOffset BeforeFaultsEnd(DateTimeOffset after, TimeSpan delay) =>
        after + delay < Scenario.FaultsEnd ? after + delay : new[] { Scenario.FaultsEnd, after.AddMinutes(1) }.Max();

    private bool Reports(Party agency, Earthquake quake) => agency == scenario.CompleteAgency
        || (!quake.Id.EndsWith(EarthquakeGenerator.ForeshockSuffix, StringComparison.Ordinal)
            && (agency != Party.Bmkg || quake.Magnitude >= 5)
            && random.Chance(0.75));

    private List<Publication> DrawVersions(Party agency, Earthquake quake, bool hasForeshock)
    {
        var delay = agency == Party.Bmkg ? random.Duration(2, 6) : random.Duration(8, 20);
        if (hasForeshock && agency == scenario.CompleteAgency)
        {
            Count("foreshocks published before their mainshock");
            delay += TimeSpan.FromMinutes(30);
        }
        else if (random.Chance(0.1))
        {
            Count("delayed");
            delay += random.Duration(30, 300);
        }

        var values = quake with
        {
            Id = $"{agency}-{quake.Id}".ToLowerInvariant(),
            Time = quake.Time.AddSeconds(random.Next(-1, 2)),
            Epicentre = random.Move(quake.Epicentre, random.Between(0, 8)),
        };
        var last = new Publication(agency, quake.Time + delay, quake.Id, values);
        if (!random.Chance(quake.Magnitude >= StrongMagnitude ? 0.7 : 0.2))
        {
            return [last];
        }

        var first = DrawMistake(last);
        var revisedAt = BeforeFaultsEnd(first.At, random.Duration(3, agency == Party.Bmkg ? 120 : 2000));
        return [first, last with { At = revisedAt, FormerId = first.Values.Id == values.Id ? null : first.Values.Id }];
    }

    private Publication DrawMistake(Publication right)
    {
        var quake = right.Values;
        var isBmkg = right.Agency == Party.Bmkg;
        return random.Next(6) switch
        {
            _ when quake.DepthKm > 70 => Revised("depth revised out of the model", quake with { DepthKm = 60 }),
            < 4 when quake.Magnitude == StrongMagnitude => Revised("M7.9 revised to M5.9", quake with { Magnitude = 7.9 }),
            0 when isBmkg => Revised("moved by 60 km", quake with { Epicentre = random.Move(quake.Epicentre, 60) }),
            0 when right.Agency == Party.Usgs => Revised("given a new id", quake with { Id = $"early-{quake.Id}" }),
            1 => Revised("moved by 6 s", quake with { Time = quake.Time.AddSeconds(6) }),
            2 when isBmkg && quake.Magnitude >= 6.6 => Revised(
                "20 s and 60 km from the other agencies",
                quake with { Time = quake.Time.AddSeconds(20), Epicentre = random.Move(quake.Epicentre, 60) }),
            3 when isBmkg => Revised("with a wrong DateTime", quake) with { HasWrongDateTime = true },
            _ => Revised(
                "magnitude revised", quake with { Magnitude = Math.Round(quake.Magnitude + random.Pick([-0.3, -0.1, 0.2, 0.4]), 1) }),
        };

        Publication Revised(string mistake, Earthquake wrong)
        {
            Count(mistake);
            return right with { Values = wrong };
        }
    }

    /// <summary>BMKG has no way to delete a report, so only an operator could take back a false one of its own.</summary>
    private List<Publication> DrawFalseReport(Earthquake quake)
    {
        var agency = random.Chance(0.7) ? scenario.CompleteAgency : Party.Fdsn;
        var values = quake with { Id = $"{agency}-{quake.Id}".ToLowerInvariant() };
        var report = new Publication(agency, quake.Time + random.Duration(8, 20), quake.Id, values);
        var isUnannounced = agency == Party.Fdsn || random.Chance(0.3);
        Count(isUnannounced ? "removed without a word" : "deleted");
        var deletedAt = BeforeFaultsEnd(report.At, random.Duration(15, 2000));
        return [report, report with { At = deletedAt, IsDeleted = true, IsUnannounced = isUnannounced }];
    }

    private void Count(string mistake) => tally.Add("Reports", mistake);
}
