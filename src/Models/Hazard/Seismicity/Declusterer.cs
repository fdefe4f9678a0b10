using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Models.Hazard;

/// <summary>Removes foreshocks and aftershocks from a catalogue.</summary>
internal static class Declusterer
{
    /// <summary>How much each of the data's targets counts as an independent earthquake, from 0 to 1.</summary>
    public static double[] Weights(EtasData data, DeclusteringMethod method, CancellationToken cancellation) => method switch
    {
        DeclusteringMethod.GardnerKnopoff => ByWindows(data.Targets, GardnerKnopoff),
        DeclusteringMethod.Uhrhammer => ByWindows(data.Targets, Uhrhammer),
        DeclusteringMethod.Reasenberg => new Reasenberg(data.Targets, data.Range.MinMagnitude).Weights(),
        DeclusteringMethod.Etas => ByEtas(data, cancellation),
        _ => [.. data.Targets.Select(_ => 1.0)],
    };

    /// <summary>Returns the window by the usual fit to the table of Gardner and Knopoff (1974), doi:10.1785/BSSA0640051363.</summary>
    internal static (double Km, double Days) GardnerKnopoff(double m) =>
        (Math.Pow(10, (0.1238 * m) + 0.983), Math.Pow(10, m < 6.5 ? (0.5409 * m) - 0.547 : (0.032 * m) + 2.7389));

    /// <summary>Returns the window of Uhrhammer (1986).</summary>
    internal static (double Km, double Days) Uhrhammer(double m) => (Math.Exp(-1.024 + (0.804 * m)), Math.Exp(-2.87 + (1.235 * m)));

    private static double[] ByEtas(EtasData data, CancellationToken cancellation)
    {
        var fit = EtasFitter.Fit(data, new EtasFitOptions(), cancellation);
        if (!fit.Converged)
        {
            throw new InvalidInputException("the ETAS fit did not converge; choose another way to decluster");
        }

        return [.. fit.BackgroundProbabilities];
    }

    /// <summary>From the largest down, each remaining event removes those in its window, before it as well as after.</summary>
    private static double[] ByWindows(IReadOnlyList<Earthquake> byTime, Func<double, (double Km, double Days)> window)
    {
        var weights = new double[byTime.Count];
        var isTaken = new bool[byTime.Count];
        foreach (var i in Enumerable.Range(0, byTime.Count).OrderByDescending(i => byTime[i].Magnitude).Where(i => !isTaken[i]))
        {
            var main = byTime[i];
            var (km, days) = window(byTime[i].Magnitude);
            weights[i] = 1;
            isTaken[i] = true;
            for (var step = -1; step <= 1; step += 2)
            {
                for (var j = i + step; j >= 0 && j < byTime.Count && Math.Abs((byTime[j].Time - main.Time).TotalDays) <= days; j += step)
                {
                    isTaken[j] = isTaken[j] || main.Epicentre.DistanceKm(byTime[j].Epicentre) <= km;
                }
            }
        }

        return weights;
    }
}
