namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Which coordinates of <see cref="TransformedParameters"/> a search may move. Fixing any parameter fixes its coordinate, but for A:
/// K = A (p − 1) must then follow p, and derivatives along p take that in by the chain rule.
/// </summary>
internal sealed class ParameterConstraints(IReadOnlyDictionary<EtasParameter, double> held)
{
    private readonly bool _kFollowsP = held.ContainsKey(EtasParameter.A) && !held.ContainsKey(EtasParameter.P);

    public IReadOnlyList<int> Movable { get; } = [.. Enumerable.Range(0, TransformedParameters.Count).Where(a => !held.ContainsKey(TransformedParameters.Parameters[a]))];

    public static bool IsAtBound(double[] theta, int a) => PushesOut(theta, a, -1) || PushesOut(theta, a, 1);

    public static bool PushesOut(double[] theta, int a, double direction) =>
        direction < 0 ? theta[a] <= TransformedParameters.Lower[a] + 1e-9 : theta[a] >= TransformedParameters.Upper[a] - 1e-9;

    public double[] Start(EtasParameters guess) =>
        Move(TransformedParameters.From(EtasParameterAccess.Build(name => held.GetValueOrDefault(name, guess.Get(name)))), new double[TransformedParameters.Count], 0);

    /// <summary>A share of a step further on, within the bounds.</summary>
    public double[] Move(double[] theta, double[] step, double share)
    {
        double[] moved = [.. theta];
        foreach (var a in Movable)
        {
            moved[a] = Math.Clamp(theta[a] + (share * step[a]), TransformedParameters.Lower[a], TransformedParameters.Upper[a]);
        }

        moved[TransformedParameters.LogK] = _kFollowsP ? Math.Log(held[EtasParameter.A] * (moved[TransformedParameters.P] - 1)) : moved[TransformedParameters.LogK];
        return moved;
    }

    /// <summary>Changes a gradient in place.</summary>
    public double[] Reduce(double[] gradient, double[] theta)
    {
        gradient[TransformedParameters.P] += _kFollowsP ? gradient[TransformedParameters.LogK] / (theta[TransformedParameters.P] - 1) : 0;
        return gradient;
    }

    /// <summary>Changes the derivatives in place.</summary>
    public Derivatives Reduce(Derivatives x, double[] theta)
    {
        if (_kFollowsP)
        {
            var slope = 1 / (theta[TransformedParameters.P] - 1);
            var own = (2 * slope * x.Hessian[TransformedParameters.LogK, TransformedParameters.P])
                + (slope * slope * (x.Hessian[TransformedParameters.LogK, TransformedParameters.LogK] - x.Gradient[TransformedParameters.LogK]));
            foreach (var a in Movable)
            {
                x.AddCurvature(TransformedParameters.P, a, a == TransformedParameters.P ? own : slope * x.Hessian[TransformedParameters.LogK, a]);
            }

            Reduce(x.Gradient, theta);
        }

        return x;
    }
}
