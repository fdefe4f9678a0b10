using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>A fit of the operational model, which can be turned into a region's model. <see cref="OperationalFitter"/> makes it.</summary>
/// <remarks>It uses <see cref="RegionModel"/>, so it lives in this folder. It keeps the namespace in which it was released.</remarks>
public sealed class OperationalFit
{
    private readonly EtasFit _classic;
    private readonly DeterministicParallel _workers;

    internal OperationalFit(
        EtasFit classic, IEnumerable<Earthquake> events, WorldPriors priors, DeterministicParallel workers, ClusterBackground? trend = null)
    {
        _classic = classic;
        _workers = workers;
        Estimate = OperationalFitter.Fit(classic, events, priors, workers, trend);
    }

    public OperationalModel Model => Estimate.Model;

    public bool Converged => Estimate.Converged;

    /// <summary>Each event is left out of its own background, so this does not compare with the classic model's.</summary>
    public double LogLikelihood => Estimate.Mode.LogLikelihood;

    public double Aic => (2 * Estimate.Mode.Theta.Length) - (2 * LogLikelihood);

    /// <summary>The background events a day in the region, at the level that they have at the end of the period.</summary>
    public double BackgroundPerDay => Estimate.Level.BackgroundPerDay * Estimate.Level.Factor;

    internal OperationalEstimate Estimate { get; }

    /// <summary>Fits the model.</summary>
    /// <param name="classic">A fit to the region's own events.</param>
    /// <param name="surroundings">Any events. Those that are near enough, large enough and early enough trigger.</param>
    /// <param name="threads">The number of threads. The result does not depend on it.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static OperationalFit Of(EtasFit classic, IEnumerable<Earthquake> surroundings, int threads, CancellationToken cancellation) =>
        new(classic, surroundings, WorldPriors.Shipped, new DeterministicParallel(threads, cancellation));

    public RegionModel ToModel(int cellsPerDegree = CellGrid.ForecastCellsPerDegree) => RegionModel.From(_classic, cellsPerDegree) with
    {
        Operational = Model,
        Background = BackgroundMap.From(_classic.Data.Region, Estimate, cellsPerDegree, _workers).Times(Estimate.Level.Factor),
        LongTermFactor = _classic.Data.Targets.Count / _classic.Data.ObservedDays / BackgroundPerDay,
    };
}
