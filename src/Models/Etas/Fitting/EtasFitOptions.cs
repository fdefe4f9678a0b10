namespace Aftershock.Models.Etas.Fitting;

public sealed record EtasFitOptions
{
    /// <summary>Where to start. Without it the fit chooses its own starting values.</summary>
    public EtasParameters? Start { get; init; }

    /// <summary>Background probabilities from an earlier fit, by event id, to start from.</summary>
    public IReadOnlyDictionary<string, double>? StartProbabilities { get; init; }

    /// <summary>Parameters to hold at a value.</summary>
    public IReadOnlyDictionary<EtasParameter, double> Fixed { get; init; } = new Dictionary<EtasParameter, double>();

    /// <summary>The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called on the fitting thread after each iteration.</summary>
    public Action<EtasIteration>? Progress { get; init; }
}
