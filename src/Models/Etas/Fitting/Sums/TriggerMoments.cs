using System.Runtime.CompilerServices;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The rate triggered at each target, with its derivatives, from the sums of <see cref="PairKernel"/>.</summary>
internal sealed class TriggerMoments
{
    // The features, in the kernel's order.
    private const int One = 0;
    private const int M = 1;
    private const int Z = 2;
    private const int T = 3;
    private const int Y = 4;
    private const int MY = 5;
    private const int R = 6;

    private readonly double[] _moments;
    private readonly double _p;
    private readonly double _q;

    public TriggerMoments(double[] theta, double[] moments)
    {
        _moments = moments;
        _p = theta[TransformedParameters.P];
        _q = 1 + Math.Exp(theta[TransformedParameters.LogQ]);
        Rates = new double[moments.Length / PairKernel.Moments];
        Slopes = new double[Rates.Length * TransformedParameters.Count];
        for (var j = 0; j < Rates.Length; j++)
        {
            Rates[j] = moments[j * PairKernel.Moments];
            ToSlopes(moments.AsSpan(j * PairKernel.Moments), Slopes.AsSpan(j * TransformedParameters.Count));
        }
    }

    /// <summary>Per day and km², for each target.</summary>
    public double[] Rates { get; }

    /// <summary>The gradient of each rate, <see cref="TransformedParameters.Count"/> numbers a target.</summary>
    public double[] Slopes { get; }

    /// <summary>Σ ln λ over the targets, where λ is the background plus the triggered rate, with the background held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Derivatives SumOfLogs(double[] background)
    {
        var result = new Derivatives();
        var weighted = new double[PairKernel.Moments];
        Span<double> outer = stackalloc double[TransformedParameters.Count * TransformedParameters.Count];
        for (var j = 0; j < Rates.Length; j++)
        {
            var inverse = 1 / (background[j] + Rates[j]);
            result.Value -= Math.Log(inverse);
            for (var i = 0; i < weighted.Length; i++)
            {
                weighted[i] += inverse * _moments[(j * PairKernel.Moments) + i];
            }

            var slopes = Slopes.AsSpan(j * TransformedParameters.Count, TransformedParameters.Count);
            for (var a = 0; a < slopes.Length; a++)
            {
                var scaled = slopes[a] * inverse;
                for (var b = a; b < slopes.Length; b++)
                {
                    outer[(a * TransformedParameters.Count) + b] += scaled * (slopes[b] * inverse);
                }
            }
        }

        // ∇² ln λ = ∇²λ/λ − ∇λ ∇λᵀ/λ², and each pair has ∇²k = k (∇ln k ∇ln kᵀ + ∇² ln k).
        ToSlopes(weighted, result.Gradient);
        AddSlopeProducts(weighted, result);
        AddCurvatureOfLogs(weighted, result);
        for (var a = 0; a < TransformedParameters.Count; a++)
        {
            for (var b = a; b < TransformedParameters.Count; b++)
            {
                result.AddCurvature(a, b, -outer[(a * TransformedParameters.Count) + b]);
            }
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SumOfLogsAlone(double[] background)
    {
        var sum = 0.0;
        for (var j = 0; j < Rates.Length; j++)
        {
            sum += Math.Log(background[j] + Rates[j]);
        }

        return sum;
    }

    private static int Index(int a, int b) => a > b ? Index(b, a) : (a * PairKernel.Features) - (a * (a - 1) / 2) + b - a;

    /// <summary>∇ln k in terms of the features.</summary>
    private void ToSlopes(ReadOnlySpan<double> features, Span<double> slopes)
    {
        slopes[TransformedParameters.LogK] = features[One];
        slopes[TransformedParameters.Alpha] = features[M];
        slopes[TransformedParameters.LogC] = (_p * features[Z]) - features[One];
        slopes[TransformedParameters.P] = -features[T];
        slopes[TransformedParameters.LogD2] = (_q * features[Y]) - features[One];
        slopes[TransformedParameters.Gamma] = (_q * features[MY]) - features[M];
        slopes[TransformedParameters.LogQ] = features[One] - ((_q - 1) * features[R]);
    }

    /// <summary><see cref="ToSlopes"/> is linear, so it applies to the rows of the features' products and then to the columns.</summary>
    private void AddSlopeProducts(double[] moments, Derivatives result)
    {
        var rows = new double[PairKernel.Features][];
        var features = new double[PairKernel.Features];
        for (var a = 0; a < rows.Length; a++)
        {
            for (var b = 0; b < features.Length; b++)
            {
                features[b] = moments[Index(a, b)];
            }

            rows[a] = new double[TransformedParameters.Count];
            ToSlopes(features, rows[a]);
        }

        var column = new double[TransformedParameters.Count];
        for (var b = 0; b < TransformedParameters.Count; b++)
        {
            for (var a = 0; a < rows.Length; a++)
            {
                features[a] = rows[a][b];
            }

            ToSlopes(features, column);
            for (var a = 0; a <= b; a++)
            {
                result.AddCurvature(a, b, column[a]);
            }
        }
    }

    private void AddCurvatureOfLogs(double[] moments, Derivatives result)
    {
        result.AddCurvature(TransformedParameters.LogC, TransformedParameters.LogC, -_p * (moments[Z] - moments[Index(Z, Z)]));
        result.AddCurvature(TransformedParameters.LogC, TransformedParameters.P, moments[Z]);
        result.AddCurvature(TransformedParameters.LogD2, TransformedParameters.LogD2, -_q * (moments[Y] - moments[Index(Y, Y)]));
        result.AddCurvature(TransformedParameters.LogD2, TransformedParameters.Gamma, -_q * (moments[MY] - moments[Index(Y, MY)]));
        result.AddCurvature(TransformedParameters.Gamma, TransformedParameters.Gamma, -_q * (moments[Index(M, MY)] - moments[Index(MY, MY)]));
        result.AddCurvature(TransformedParameters.LogD2, TransformedParameters.LogQ, (_q - 1) * moments[Y]);
        result.AddCurvature(TransformedParameters.Gamma, TransformedParameters.LogQ, (_q - 1) * moments[MY]);
        result.AddCurvature(TransformedParameters.LogQ, TransformedParameters.LogQ, -(_q - 1) * moments[R]);
    }
}
