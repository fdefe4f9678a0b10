using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Clusters;

/// <summary>
/// Maximises Σ ln λ − ∫λ − ½ Σ γ θᵀSθ by penalised iteratively reweighted least squares (equations 9 to 16 of Susanto et al. 2023).
/// Smoothing parameters that are not given are chosen anew at each step, to minimise generalised cross-validation.
/// </summary>
/// <param name="quadrature">The points at which the likelihood is summed.</param>
/// <param name="weights">How much each event counts.</param>
/// <param name="columns">The model matrix, the intercept first.</param>
/// <param name="penalties">The penalty matrices, each as large as the whole information matrix.</param>
/// <param name="workers">Runs the loops in parallel.</param>
internal sealed class PenalisedRegression(
    Quadrature quadrature, double[] weights, double[][] columns, Matrix<double>[] penalties, DeterministicParallel workers)
{
    private const int MaxIterations = 200;

    // GCV can alternate between two choices, so the smoothing is fixed after this many steps.
    private const int MaxSmoothingUpdates = 30;

    private readonly Vector<double> _sumAtEvents =
        DenseVector.OfEnumerable(columns.Select(column => column.Zip(weights, (x, weight) => x * weight).Sum()));
    private readonly double _saturated =
        weights.Zip(quadrature.AreasKm2, (weight, area) => weight > 0 ? weight * (Math.Log(weight) - Math.Log(area) - 1) : 0).Sum();

    /// <summary>(XᵀWX + S)⁻¹. The ridge is far too small to matter unless columns repeat each other.</summary>
    public static Matrix<double> Inverse(Matrix<double> information, Matrix<double> penalty)
    {
        var total = information + penalty;
        total.SetDiagonal(total.Diagonal() * (1 + 1e-12) + 1e-12);
        return total.Inverse();
    }

    public RegressionResult Fit(double?[] given)
    {
        var start = new DenseVector(columns.Length) { [0] = Math.Log(weights.Sum() / quadrature.AreasKm2.Sum()) };
        var point = Evaluate(start);
        var smoothing = Array.ConvertAll(given, value => value ?? 1);
        for (var iteration = 0; ; iteration++)
        {
            // The first steps are too far from the maximum for its quadratic approximation.
            var isChosen = iteration >= 3 || given.All(value => value is not null);
            foreach (var j in Enumerable.Range(0, given.Length).Where(j => given[j] is null && isChosen && iteration < MaxSmoothingUpdates))
            {
                var best = GoldenSection.ScanAndMaximize(x => -Gcv(point, With(smoothing, j, Math.Exp(x))), -14, 18, 16, 1e-3);
                smoothing[j] = Math.Exp(best);
            }

            var penalty = Penalty(smoothing);
            var gradient = point.Score - (penalty * point.Coefficients);
            var step = Inverse(point.Information, penalty) * gradient;
            var converged = isChosen && step * gradient < 1e-7;
            if (converged || iteration == MaxIterations)
            {
                return new RegressionResult(point, smoothing, penalty, Gcv(point, smoothing), converged);
            }

            point = LineSearch(point, step, penalty);
        }
    }

    private static double[] With(double[] values, int index, double value) => [.. values[..index], value, .. values[(index + 1)..]];

    private Matrix<double> Penalty(double[] smoothing) =>
        penalties.Zip(smoothing, (matrix, weight) => weight * matrix)
            .Aggregate<Matrix<double>, Matrix<double>>(new DenseMatrix(columns.Length), (a, b) => a + b);

    /// <summary>Returns n D/(n − edf)², with the deviance D predicted from its quadratic approximation about the present point.</summary>
    private double Gcv(RegressionPoint point, double[] smoothing)
    {
        var penalty = Penalty(smoothing);
        var inverse = Inverse(point.Information, penalty);
        var step = inverse * (point.Score - (penalty * point.Coefficients));
        var deviance = 2 * (_saturated - point.LogLikelihood - (point.Score * step) + (step * point.Information * step / 2));
        var n = quadrature.AreasKm2.Length;
        var edf = inverse.PointwiseMultiply(point.Information).RowSums().Sum();
        return n * deviance / ((n - edf) * (n - edf));
    }

    private RegressionPoint LineSearch(RegressionPoint from, Vector<double> step, Matrix<double> penalty)
    {
        for (var share = 1.0; share > 1e-9; share /= 2)
        {
            var point = Evaluate(from.Coefficients + (share * step));
            if (PenalisedLogLikelihood(point) >= PenalisedLogLikelihood(from) - 1e-9)
            {
                return point;
            }
        }

        return from;

        double PenalisedLogLikelihood(RegressionPoint point) =>
            point.LogLikelihood - (point.Coefficients * penalty * point.Coefficients / 2);
    }

    private RegressionPoint Evaluate(Vector<double> coefficients)
    {
        const int PointsPerChunk = 1024;
        var count = quadrature.AreasKm2.Length;
        var width = columns.Length;
        var values = coefficients.ToArray();
        var intensities = new double[count];
        var parts = new double[DeterministicParallel.ChunkCount(count, PointsPerChunk)][];
        workers.ForChunks(count, PointsPerChunk, (start, end) => parts[start / PointsPerChunk] = Products(values, intensities, start..end));
        var total = new double[width * width];
        Array.ForEach(parts, part => Arrays.AddScaled(total, 1, part));

        // The intercept's column is all ones, so the information's first row holds the integrals of λ times each column.
        var information = new DenseMatrix(width, width, total);
        return new RegressionPoint(
            coefficients, intensities, (_sumAtEvents * coefficients) - total[0], _sumAtEvents - information.Row(0), information);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Products(double[] coefficients, double[] allIntensities, Range points)
    {
        var intensities = allIntensities.AsSpan(points);
        for (var a = 0; a < columns.Length; a++)
        {
            Arrays.AddScaled(intensities, coefficients[a], columns[a].AsSpan(points));
        }

        foreach (ref var value in intensities)
        {
            value = Math.Exp(Math.Clamp(value, -300, 300));
        }

        var products = new double[columns.Length * columns.Length];
        Span<double> weighted = stackalloc double[intensities.Length];
        var areas = quadrature.AreasKm2.AsSpan(points);
        for (var a = 0; a < columns.Length; a++)
        {
            var column = columns[a].AsSpan(points);
            for (var i = 0; i < weighted.Length; i++)
            {
                weighted[i] = areas[i] * intensities[i] * column[i];
            }

            for (var b = a; b < columns.Length; b++)
            {
                var product = Arrays.Dot(weighted, columns[b].AsSpan(points));
                products[(a * columns.Length) + b] = product;
                products[(b * columns.Length) + a] = product;
            }
        }

        return products;
    }
}
