using System.Runtime.CompilerServices;
using static Aftershock.Models.Etas.Fitting.TransformedParameters;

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
        _p = theta[P];
        _q = 1 + Math.Exp(theta[LogQ]);
        Rates = new double[moments.Length / PairKernel.Moments];
        Gradients = new double[Rates.Length * TransformedParameters.Count];
        for (var j = 0; j < Rates.Length; j++)
        {
            Rates[j] = moments[j * PairKernel.Moments];
            ToGradient(moments.AsSpan(j * PairKernel.Moments), Gradients.AsSpan(j * TransformedParameters.Count));
        }
    }

    /// <summary>The triggered rate at each target, per day and km².</summary>
    public double[] Rates { get; }

    /// <summary>The gradient of each rate, <see cref="TransformedParameters.Count"/> numbers a target.</summary>
    public double[] Gradients { get; }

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

            var gradient = Gradients.AsSpan(j * TransformedParameters.Count, TransformedParameters.Count);
            for (var a = 0; a < gradient.Length; a++)
            {
                var scaled = gradient[a] * inverse;
                for (var b = a; b < gradient.Length; b++)
                {
                    outer[(a * TransformedParameters.Count) + b] += scaled * (gradient[b] * inverse);
                }
            }
        }

        // ∇² ln λ = ∇²λ/λ − ∇λ ∇λᵀ/λ², and each pair has ∇²k = k (∇ln k ∇ln kᵀ + ∇² ln k).
        ToGradient(weighted, result.Gradient);
        AddGradientProducts(weighted, result);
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
    public double SumOfLogsValue(double[] background)
    {
        var sum = 0.0;
        for (var j = 0; j < Rates.Length; j++)
        {
            sum += Math.Log(background[j] + Rates[j]);
        }

        return sum;
    }

    private static int Index(int a, int b) => a > b ? Index(b, a) : (a * PairKernel.Features) - (a * (a - 1) / 2) + b - a;

    /// <summary>Expresses ∇ln k in terms of the features.</summary>
    private void ToGradient(ReadOnlySpan<double> features, Span<double> gradient)
    {
        gradient[LogK] = features[One];
        gradient[Alpha] = features[M];
        gradient[LogC] = (_p * features[Z]) - features[One];
        gradient[P] = -features[T];
        gradient[LogD2] = (_q * features[Y]) - features[One];
        gradient[Gamma] = (_q * features[MY]) - features[M];
        gradient[LogQ] = features[One] - ((_q - 1) * features[R]);
    }

    /// <summary><see cref="ToGradient"/> is linear, so it applies to the rows of the features' products and then to the columns.</summary>
    private void AddGradientProducts(double[] moments, Derivatives result)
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
            ToGradient(features, rows[a]);
        }

        var column = new double[TransformedParameters.Count];
        for (var b = 0; b < TransformedParameters.Count; b++)
        {
            for (var a = 0; a < rows.Length; a++)
            {
                features[a] = rows[a][b];
            }

            ToGradient(features, column);
            for (var a = 0; a <= b; a++)
            {
                result.AddCurvature(a, b, column[a]);
            }
        }
    }

    private void AddCurvatureOfLogs(double[] moments, Derivatives result)
    {
        result.AddCurvature(LogC, LogC, -_p * (moments[Z] - moments[Index(Z, Z)]));
        result.AddCurvature(LogC, P, moments[Z]);
        result.AddCurvature(LogD2, LogD2, -_q * (moments[Y] - moments[Index(Y, Y)]));
        result.AddCurvature(LogD2, Gamma, -_q * (moments[MY] - moments[Index(Y, MY)]));
        result.AddCurvature(Gamma, Gamma, -_q * (moments[Index(M, MY)] - moments[Index(MY, MY)]));
        result.AddCurvature(LogD2, LogQ, (_q - 1) * moments[Y]);
        result.AddCurvature(Gamma, LogQ, (_q - 1) * moments[MY]);
        result.AddCurvature(LogQ, LogQ, -(_q - 1) * moments[R]);
    }
}
