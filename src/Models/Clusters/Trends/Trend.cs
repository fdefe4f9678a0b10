using Aftershock.Models.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Clusters;

/// <summary>A fitted log-intensity, in events per km² over the whole period: an intercept and some terms.</summary>
/// <remarks>Equation 6 of Susanto et al. (2023).</remarks>
internal sealed class Trend
{
    private readonly TrendTerm[] _terms;

    /// <summary><paramref name="smoothing"/> gives γ by a term's name; the rest are chosen by GCV.</summary>
    /// <remarks>Without <paramref name="weights"/>, each event counts once.</remarks>
    public Trend(
        Quadrature quadrature, TrendTerm[] terms, IReadOnlyDictionary<string, double> smoothing, DeterministicParallel workers,
        double[]? weights = null)
    {
        weights ??= [.. quadrature.Events.Select(_ => 1.0)];
        Quadrature = quadrature;
        _terms = terms;
        var blocks = Array.ConvertAll(terms, term => term.Columns(quadrature.Values));
        Columns = [[.. quadrature.AreasKm2.Select(_ => 1.0)], .. blocks.SelectMany(block => block)];
        var starts = terms.Select((_, t) => 1 + blocks.Take(t).Sum(block => block.Length)).ToArray();
        var penalties = terms
            .SelectMany((term, t) => term.Penalties.Select(matrix => (Term: t, Matrix: Embed(matrix, starts[t]))))
            .ToArray();
        double?[] given = [.. penalties.Select(x => smoothing.TryGetValue(terms[x.Term].Name, out var value) ? value : (double?)null)];
        Result = new PenalisedRegression(quadrature, weights, Columns, [.. penalties.Select(x => x.Matrix)], workers).Fit(given);

        InverseInformation = PenalisedRegression.Inverse(Result.Point.Information, Result.Penalty);
        var degrees = (InverseInformation * Result.Point.Information).Diagonal();
        EffectiveDegrees = degrees.Sum();
        Terms = [.. terms.Select((term, t) => new TermSummary(
            term.Name,
            degrees.SubVector(starts[t], blocks[t].Length).Sum(),
            [.. Result.Smoothing.Where((_, j) => penalties[j].Term == t)],
            Array.ConvertAll(term.Knots, knot => knot * Quadrature.UnitKm)))];
    }

    public Quadrature Quadrature { get; }

    /// <summary>The model matrix at the quadrature's points.</summary>
    public double[][] Columns { get; }

    public RegressionResult Result { get; }

    /// <summary>The inverse of the penalised information: the covariance of the coefficients if the events were Poisson.</summary>
    public Matrix<double> InverseInformation { get; }

    public double EffectiveDegrees { get; }

    public IReadOnlyList<TermSummary> Terms { get; }

    /// <summary>The intensity at each point of the quadrature.</summary>
    public double[] Intensities => Result.Point.Intensities;

    /// <summary>Returns the intensity at some places, given each covariate's value there.</summary>
    public double[] At(double[][] values, int count)
    {
        var logs = new double[count];
        var coefficients = Result.Point.Coefficients;
        foreach (var (index, column) in _terms.SelectMany(term => term.Columns(values)).Index())
        {
            Arrays.AddScaled(logs, coefficients[index + 1], column);
        }

        return Array.ConvertAll(logs, log => Math.Exp(Math.Clamp(log + coefficients[0], -300, 300)));
    }

    private DenseMatrix Embed(Matrix<double> penalty, int start)
    {
        var whole = new DenseMatrix(Columns.Length);
        whole.SetSubMatrix(start, start, penalty);
        return whole;
    }
}
