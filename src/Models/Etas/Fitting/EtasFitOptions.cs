namespace Aftershock.Models.Etas.Fitting;

public sealed record EtasFitOptions
{
    /// <summary>Where to start. Without it the fit chooses its own starting values.</summary>
    public EtasParameters? Start { get; init; }

    /// <summary>
    /// A fit to nearly the same events. The search starts from its result, and reuses what the new events leave as it was.
    /// </summary>
    public EtasFit? Previous { get; init; }

    /// <summary>Parameters to hold at a value.</summary>
    public IReadOnlyDictionary<EtasParameter, double> Fixed { get; init; } = new Dictionary<EtasParameter, double>();

    public EtasOptimizer Optimizer { get; init; }

    /// <summary>Sums every pair one by one, however many events there are.</summary>
    public bool Exact { get; init; }

    /// <summary>The number of threads. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called on the fitting thread after each iteration.</summary>
    public Action<EtasIteration>? Progress { get; init; }

    /// <summary>The cluster model's trend, to blend with the smoothed background.</summary>
    internal ClusterBackground? Trend { get; init; }
}
