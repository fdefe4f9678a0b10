using MathNet.Numerics.Integration;

namespace Aftershock.Models.Numerics;

/// <summary>Nodes and weights for an integral from 0 to 1.</summary>
internal sealed record QuadratureRule(double[] Nodes, double[] Weights)
{
    public static QuadratureRule GaussLegendre(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return new QuadratureRule(rule.Abscissas, rule.Weights);
    }
}
