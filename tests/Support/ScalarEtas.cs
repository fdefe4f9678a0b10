using Aftershock.Models.Etas;

namespace Aftershock.Support;

/// <summary>The model's formulas written the plain way, one pair at a time, to hold the fast code against.</summary>
public static class ScalarEtas
{
    public static double Rate(EtasParameters x, double excess, double delayDays, double squaredDistanceKm2)
    {
        var s = x.D2Km2 * Math.Exp(x.Gamma * excess);
        var g = (x.P - 1) / x.CDays * Math.Pow(1 + (delayDays / x.CDays), -x.P);
        var f = (x.Q - 1) / (Math.PI * s) * Math.Pow(1 + (squaredDistanceKm2 / s), -x.Q);
        return x.A * Math.Exp(x.Alpha * excess) * g * f;
    }

    /// <summary>
    /// Σ ln(background + triggered rate) over events in time order, and its gradient in ln K, α, ln c, p, ln D2, γ and ln(q − 1).
    /// What depends on the source alone is worked out once, as any careful scalar program would.
    /// </summary>
    public static (double Value, double[] Gradient) SumOfLogs(
        EtasParameters x, (double Days, double X, double Y, double Excess)[] events, double background)
    {
        var scales = Array.ConvertAll(events, source => x.D2Km2 * Math.Exp(x.Gamma * source.Excess));
        var peaks = Array.ConvertAll(events, source => Rate(x, source.Excess, 0, 0));
        var value = 0.0;
        var gradient = new double[7];
        var slopes = new double[7];
        foreach (var target in events)
        {
            Array.Clear(slopes);
            for (var i = 0; events[i].Days < target.Days; i++)
            {
                var east = target.X - events[i].X;
                var north = target.Y - events[i].Y;
                var m = events[i].Excess;
                var timeBase = 1 + ((target.Days - events[i].Days) / x.CDays);
                var spaceBase = 1 + (((east * east) + (north * north)) / scales[i]);
                var logTime = Math.Log(timeBase);
                var logSpace = Math.Log(spaceBase);
                var k = peaks[i] * Math.Exp((-x.P * logTime) - (x.Q * logSpace));
                var byScale = k * ((x.Q * (1 - (1 / spaceBase))) - 1);
                slopes[0] += k;
                slopes[1] += k * m;
                slopes[2] += k * ((x.P * (1 - (1 / timeBase))) - 1);
                slopes[3] -= k * logTime;
                slopes[4] += byScale;
                slopes[5] += byScale * m;
                slopes[6] += k * (1 - ((x.Q - 1) * logSpace));
            }

            value += Math.Log(background + slopes[0]);
            for (var a = 0; a < gradient.Length; a++)
            {
                gradient[a] += slopes[a] / (background + slopes[0]);
            }
        }

        return (value, gradient);
    }
}
