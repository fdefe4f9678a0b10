namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The seven triggering parameters as the optimiser sees them, in an array called theta: ln K, α, ln c, p, ln D2, γ and ln(q − 1), with K =
/// A (p − 1). The data determine K well but not A, which tends to infinity as p nears 1. The logarithms keep scales positive.
/// </summary>
internal static class TransformedParameters
{
    public const int LogK = 0;
    public const int Alpha = 1;
    public const int LogC = 2;
    public const int P = 3;
    public const int LogD2 = 4;
    public const int Gamma = 5;
    public const int LogQ = 6;
    public const int Count = 7;

    public static readonly double[] Lower = [Math.Log(1e-9), 0, Math.Log(1e-7), 1.001, Math.Log(1e-6), 0, Math.Log(0.01)];
    public static readonly double[] Upper = [Math.Log(100), 6, Math.Log(100), 5, Math.Log(1e6), 6, Math.Log(20)];

    /// <summary>The model parameter that each coordinate stands for.</summary>
    public static readonly EtasParameter[] Parameters =
        [EtasParameter.A, EtasParameter.Alpha, EtasParameter.C, EtasParameter.P, EtasParameter.D2, EtasParameter.Gamma, EtasParameter.Q];

    public static double[] From(EtasParameters x) =>
        [Math.Log(x.A * (x.P - 1)), x.Alpha, Math.Log(x.CDays), x.P, Math.Log(x.D2Km2), x.Gamma, Math.Log(x.Q - 1)];

    public static EtasParameters ToParameters(double mu, double[] theta) => new(
        mu,
        Math.Exp(theta[LogK]) / (theta[P] - 1),
        Math.Exp(theta[LogC]),
        theta[Alpha],
        theta[P],
        Math.Exp(theta[LogD2]),
        1 + Math.Exp(theta[LogQ]),
        theta[Gamma]);

    /// <summary>Returns the gradient of a model parameter other than μ in these coordinates.</summary>
    public static double[] Gradient(EtasParameter parameter, EtasParameters at)
    {
        var gradient = new double[Count];
        gradient[Array.IndexOf(Parameters, parameter)] = parameter switch
        {
            EtasParameter.A or EtasParameter.C or EtasParameter.D2 => at.Get(parameter),
            EtasParameter.Q => at.Q - 1,
            _ => 1,
        };
        if (parameter == EtasParameter.A)
        {
            gradient[P] = -at.A / (at.P - 1);
        }

        return gradient;
    }
}
