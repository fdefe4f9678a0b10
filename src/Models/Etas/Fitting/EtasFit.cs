namespace Aftershock.Models.Etas.Fitting;

/// <summary>A maximum-likelihood fit. Read <see cref="Converged"/> before anything else.</summary>
public sealed record EtasFit
{
    internal EtasFit()
    {
    }

    public required EtasData Data { get; init; }

    public required EtasParameters Parameters { get; init; }

    /// <summary>
    /// There is none for a parameter that is fixed or at its bound, and none at all where the data do not determine them.
    /// </summary>
    public required IReadOnlyDictionary<EtasParameter, double> StandardErrors { get; init; }

    /// <summary>The log-likelihood, with time in days and distance in km.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>The log-likelihood of the starting parameters, on the same data and the fitted background.</summary>
    public required double StartLogLikelihood { get; init; }

    public required int FreeParameters { get; init; }

    public double Aic => (2 * FreeParameters) - (2 * LogLikelihood);

    public required bool Converged { get; init; }

    public required IReadOnlyList<EtasParameter> AtBound { get; init; }

    public required IReadOnlyList<EtasIteration> Iterations { get; init; }

    /// <summary>For each of the data's targets, the probability that it is a background event.</summary>
    public required IReadOnlyList<double> BackgroundProbabilities { get; init; }

    /// <summary>No event's intensity is off by more than this share through the grouping of sources. Zero for the exact sum.</summary>
    public double ErrorBound { get; init; }

    internal FitSample Sample { get; init; } = null!;

    internal BackgroundRates Background { get; init; } = null!;

    internal IReadOnlyList<double> TriggeredRates { get; init; } = [];

    /// <summary>The kernels of the smoothed background. It is null where the background was given, as in the temporal model.</summary>
    internal KernelWidths? Smoothing { get; init; }

    /// <summary>The part of the background that the kernels leave to the cluster model's trend, if any.</summary>
    internal TrendRate? Trend { get; init; }

    /// <summary>The background events that each target's kernel stands for.</summary>
    internal double[] KernelWeights => [.. BackgroundProbabilities.Select(x => (1 - (Trend?.Share ?? 0)) * Parameters.Mu * x)];

    internal WarmStartCache? WarmStart { get; init; }

    internal int Evaluations { get; init; }
}
