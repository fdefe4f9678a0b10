using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Hazard;

/// <summary>Declusters by linking events that are close in time and place. Each cluster is left as its largest event.</summary>
/// <remarks>
/// Reasenberg (1985), JGR 90, 5479-5495, doi:10.1029/JB090iB07p05479. The constants have the names and the defaults of ZMAP, except that
/// the effective cut-off, xmeff, is the catalogue's completeness. Distances are epicentral, since many depths are only defaults.
/// </remarks>
internal sealed class Reasenberg(IReadOnlyList<Earthquake> byTime, double completeness)
{
    private const double TauMinDays = 1;
    private const double TauMaxDays = 10;

    /// <summary>The confidence of seeing a sequence's next event within the look-ahead time.</summary>
    private const double P = 0.95;

    /// <summary>The rise of the cut-off magnitude during a cluster, as a share of its largest magnitude.</summary>
    private const double Xk = 0.5;

    /// <summary>The radius of interaction, in crack radii.</summary>
    private const double RFact = 10;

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
                if (quake.Epicentre.DistanceKm(byTime[j].Epicentre) <= RFact * CrackRadiusKm(quake)
                    || (days > TauMinDays && largest.Epicentre.DistanceKm(byTime[j].Epicentre) <= CrackRadiusKm(largest)))
                {
                    Join(Largest(i), Largest(j));
                }
            }
        }

        return [.. _larger.Select((larger, i) => larger == i ? 1.0 : 0)];
    }

    private static double CrackRadiusKm(Earthquake quake) => 0.011 * Math.Pow(10, 0.4 * quake.Magnitude);

    /// <summary>Returns τ, the time that one must wait to be confident of seeing the sequence's next event.</summary>
    private double LookAheadDays(Earthquake quake, Earthquake largest)
    {
        var deltaM = Math.Max(((1 - Xk) * largest.Magnitude) - completeness, 0);
        var days = -(quake.Time - largest.Time).TotalDays * Math.Log(1 - P) / Math.Pow(10, 2 * (deltaM - 1) / 3);
        return Math.Clamp(days, TauMinDays, TauMaxDays);
    }

    private int Largest(int i)
    {
        while (_larger[i] != i)
        {
            _larger[i] = _larger[_larger[i]];
            i = _larger[i];
        }

        return i;
    }

    private void Join(int a, int b)
    {
        // Of two equal magnitudes, the earlier event counts as the larger.
        if ((byTime[a].Magnitude, -a).CompareTo((byTime[b].Magnitude, -b)) >= 0)
        {
            _larger[b] = a;
        }
        else
        {
            _larger[a] = b;
        }
    }
}
