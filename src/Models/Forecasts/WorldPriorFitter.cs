using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;
using MathNet.Numerics.Statistics;

namespace Aftershock.Models.Forecasts;

/// <summary>Fits the operational model in tiles that cover the world, and sums up how they agree and differ.</summary>
internal static class WorldPriorFitter
{
    private const int TileDegrees = 15;
    private const int MaxLatitude = 75;
    private const int MinTiles = 10;

    // The second round fits under the priors of the first, where the normal approximation is better.
    private const int Rounds = 2;

    private static readonly ModelledRange Range = OperationalModel.TriggerRange(ModelledRange.Default) with
    {
        MinMagnitude = WorldPriors.Threshold,
    };

    /// <exception cref="InvalidInputException">The catalogue does not cover enough of the world.</exception>
    public static WorldPriors Fit(
        IEnumerable<Earthquake> catalog, TimeWindow period, Action<string> progress, DeterministicParallel workers)
    {
        var events = catalog.Where(quake => period.Contains(quake.Time) && OperationalModel.TriggerRange(Range).Includes(quake))
            .Order(Earthquake.ByTime)
            .ToArray();
        var tiles = Tiles().Select(tile => new EtasData(tile, Range, [period], events.Where(quake => tile.Contains(quake.Epicentre))))
            .Where(data => data.Targets.Count >= Refit.LeastEvents)
            .OrderByDescending(data => data.Targets.Count)
            .ToList();
        if (tiles.Count < MinTiles)
        {
            throw new InvalidInputException(
                $"worldwide priors need {MinTiles} tiles of {TileDegrees} degrees with {Refit.LeastEvents} events of M{Range.MinMagnitude} "
                + $"each, and the selection has {tiles.Count}");
        }

        progress($"fitting the classic model in {tiles.Count} tiles");
        var one = workers with { Threads = 1 };
        var classics = workers.Map<EtasFit>(tiles.Count, 1, () => i => EtasFitter.Fit(tiles[i], new() { Threads = 1 }, one.Cancellation))
            .Where(fit => Refit.FindRejectionReason(fit, RegionModel.From(fit, cellsPerDegree: 1)) is null)
            .ToList();
        var priors = Start(events, period, classics, workers);
        for (var round = 1; round <= Rounds; round++)
        {
            progress($"fitting the operational model in {classics.Count} tiles, round {round} of {Rounds}");
            var used = priors;
            var fits = workers.Map<OperationalEstimate>(
                classics.Count, 1, () => i => OperationalFitter.Fit(classics[i], events, used, one));
            priors = Summarize(used, Array.FindAll(fits, fit => fit.Converged));
        }

        return priors;
    }

    private static IEnumerable<Region> Tiles() =>
        from south in Enumerable.Sequence(-MaxLatitude, MaxLatitude - TileDegrees, TileDegrees)
        from west in Enumerable.Sequence(-180, 180 - TileDegrees, TileDegrees)
        select Region.FromBox("tile", west, south, west + TileDegrees, south + TileDegrees);

    private static WorldPriors Start(Earthquake[] events, TimeWindow period, List<EtasFit> classics, DeterministicParallel workers)
    {
        var setting = new SettingMap(events, workers);
        var (cosine, sine) = StrikeMap.Create(events, workers);
        var magnitudes = MagnitudeLaw.Estimate([.. events.Where(Range.Includes).Select(quake => quake.Magnitude)], Range.MinMagnitude);
        return new WorldPriors
        {
            DataEnd = period.To,
            Regions = 0,
            Means = ByName(NormalPrior.Broad),
            Covariance = NormalPrior.Broad.Covariance.ToRowArrays(),
            Classic = Enum.GetValues<EtasParameter>()
                .ToDictionary(name => name.Symbol(), name => Median(classics, x => x.Parameters.Get(name))),
            QuietRatePerDayPerKm2 = 0,
            QuietOffspring = 1,
            BusyOffspring = 1,
            SmallEventRatio = 0,
            IncompleteDays = CatalogTraits.Default(Range).IncompleteDays,
            MagnitudeSlopes = [.. magnitudes.Slopes.Select(slope => slope.ToSignificant(4))],
            Setting = setting.ToGrid(),
            StrikeCosine = cosine,
            StrikeSine = sine,
            HeldOutSetting = setting.HeldOut,
        };
    }

    private static WorldPriors Summarize(WorldPriors used, OperationalEstimate[] fits)
    {
        var prior = HierarchicalPrior.Estimate(Array.ConvertAll(fits, fit => fit.Coefficients), used.For(WorldPriors.Threshold));
        return used with
        {
            Regions = fits.Length,
            Means = ByName(prior),
            Covariance = prior.Covariance.Map(value => Math.Round(value, 7)).ToRowArrays(),
            QuietRatePerDayPerKm2 = Median(fits, fit => fit.Model.QuietRatePerDayPerKm2),
            QuietOffspring = Median(fits, fit => fit.Model.Offspring.Quiet),
            BusyOffspring = Median(fits, fit => fit.Model.Offspring.Busy),
            SmallEventRatio = Median(fits, fit => fit.Model.Traits!.SmallEventRatio),
            IncompleteDays = Median(fits, fit => fit.Model.Traits!.IncompleteDays),
        };
    }

    private static Dictionary<string, double> ByName(NormalPrior prior) =>
        RegressionTerm.All.Index().ToDictionary(x => x.Item.Name, x => Math.Round(prior.Mean[x.Index], 4));

    private static double Median<T>(IEnumerable<T> items, Func<T, double> value) => items.Select(value).Median().ToSignificant(4);
}
