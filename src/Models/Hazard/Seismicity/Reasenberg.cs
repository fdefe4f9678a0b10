using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Hazard;

/// <summary>
/// The linking of Reasenberg (1985), JGR 90, 5479-5495, with ZMAP's defaults, except that the effective cut-off is the catalogue's own.
/// Distances are epicentral, since many depths are only defaults. Each cluster is left as its largest event.
/// </summary>
internal sealed class Reasenberg(IReadOnlyList<Earthquake> byTime, double completeness)
{
    private const double ShortestDays = 1;
    private const double LongestDays = 10;
    private const double Confidence = 0.95;
    private const double CutOffRise = 0.5;
    private const double CrackRadii = 10;

    // Each event points towards the largest of its cluster.
    private readonly int[] _larger = [.. Enumerable.Range(0, byTime.Count)];

    public double[] Weights()
    {
        for (var i = 0; i < byTime.Count; i++)
        {
            var quake = byTime[i];
            var largest = byTime[Largest(i)];
            var days = LookAheadDays(quake, largest);
            for (var j = i + 1; j < byTime.Count && (byTime[j].Time - quake.Time).TotalDays <= days; j++)
            {
                if (quake.Epicentre.DistanceKm(byTime[j].Epicentre) <= CrackRadii * CrackKm(quake)
                    || (days > ShortestDays && largest.Epicentre.DistanceKm(byTime[j].Epicentre) <= CrackKm(largest)))
                {
                    Join(Largest(i), Largest(j));
                }
            }
        }

        return [.. _larger.Select((larger, i) => larger == i ? 1.0 : 0)];
    }

    private static double CrackKm(Earthquake quake) => 0.011 * Math.Pow(10, 0.4 * quake.Magnitude);

    /// <summary>How long one must wait to be confident of seeing the sequence's next event.</summary>
    private double LookAheadDays(Earthquake quake, Earthquake largest)
    {
        var span = Math.Max(((1 - CutOffRise) * largest.Magnitude) - completeness, 0);
        var days = -(quake.Time - largest.Time).TotalDays * Math.Log(1 - Confidence) / Math.Pow(10, 2 * (span - 1) / 3);
        return Math.Clamp(days, ShortestDays, LongestDays);
    }

    private int Largest(int i)
    {
        while (_larger[i] != i)
        {
            i = _larger[i] = _larger[_larger[i]];
        }

        return i;
    }

    private void Join(int a, int b)
    {
        var (larger, smaller) = (byTime[a].Magnitude, -a).CompareTo((byTime[b].Magnitude, -b)) >= 0 ? (a, b) : (b, a);
        _larger[smaller] = larger;
    }
}
