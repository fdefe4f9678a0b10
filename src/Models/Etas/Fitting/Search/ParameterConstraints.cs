using static Aftershock.Models.Etas.Fitting.TransformedParameters;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Says which of the <see cref="TransformedParameters"/> an optimiser may change. Fixing a parameter fixes its coordinate, except for A. K
/// = A (p − 1) must then follow p, and derivatives in p include that by the chain rule.
/// </summary>
internal sealed class ParameterConstraints(IReadOnlyDictionary<EtasParameter, double> fixedValues)
{
    private readonly bool _kFollowsP = fixedValues.ContainsKey(EtasParameter.A) && !fixedValues.ContainsKey(EtasParameter.P);

    public IReadOnlyList<int> Movable { get; } =
        [.. Enumerable.Range(0, TransformedParameters.Count).Where(a => !fixedValues.ContainsKey(TransformedParameters.Parameters[a]))];

    public static bool IsAtBound(double[] theta, int a) => PushesOut(theta, a, -1) || PushesOut(theta, a, 1);

    public static bool PushesOut(double[] theta, int a, double direction) =>
        direction < 0 ? theta[a] <= TransformedParameters.Lower[a] + 1e-9 : theta[a] >= TransformedParameters.Upper[a] - 1e-9;

    /// <summary>Returns the signed distance from a coordinate to the bound that lies in a direction.</summary>
    public static double DistanceToBound(double[] theta, int a, double direction) =>
        (direction < 0 ? TransformedParameters.Lower[a] : TransformedParameters.Upper[a]) - theta[a];

    public double[] Start(EtasParameters guess)
    {
        var start = EtasParameterAccess.Build(name => fixedValues.GetValueOrDefault(name, guess.Get(name)));
        return Move(TransformedParameters.From(start), new double[TransformedParameters.Count], 0);
    }

    /// <summary>Returns the point that is a share of a step further on, within the bounds.</summary>
    public double[] Move(double[] theta, double[] step, double share)
    {
        double[] moved = [.. theta];
        foreach (var a in Movable)
        {
            moved[a] = Math.Clamp(theta[a] + (share * step[a]), TransformedParameters.Lower[a], TransformedParameters.Upper[a]);
        }

        if (_kFollowsP)
        {
            moved[LogK] = Math.Log(fixedValues[EtasParameter.A] * (moved[P] - 1));
        }

        return moved;
    }

    /// <summary>Applies the chain rule to a gradient, in place.</summary>
    public double[] Reduce(double[] gradient, double[] theta)
    {
        if (_kFollowsP)
        {
            gradient[P] += gradient[LogK] / (theta[P] - 1);
        }

        return gradient;
    }

    /// <summary>Applies the chain rule to a gradient and a Hessian, in place.</summary>
    public Derivatives Reduce(Derivatives x, double[] theta)
    {
        if (_kFollowsP)
        {
            var slope = 1 / (theta[P] - 1);
            var own = (2 * slope * x.Hessian[LogK, P])
                + (slope * slope * (x.Hessian[LogK, LogK] - x.Gradient[LogK]));
            foreach (var a in Movable)
            {
                x.AddCurvature(P, a, a == P ? own : slope * x.Hessian[LogK, a]);
            }

            Reduce(x.Gradient, theta);
        }

        return x;
    }
}
