using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Forecasts;

/// <summary>The operational model at its worldwide priors, for a region that has too few earthquakes of its own.</summary>
internal static class WorldwideModel
{
    public static RegionModel Create(ModelledRange range)
    {
        var priors = WorldPriors.Shipped;
        var prior = priors.For(range.MinMagnitude);
        var terms = RegressionTerm.All.Index()
            .ToDictionary(x => x.Item.Name, x => new Estimate(prior.Mean[x.Index], Math.Sqrt(prior.Covariance[x.Index, x.Index])));
        var triggering = OperationalModel.TriggerRange(range);
        var quietRate = priors.QuietRatePerDayPerKm2 * GutenbergRichter.Generic.ShareAbove(range.MinMagnitude - WorldPriors.Threshold);
        var offspring = new OffspringFactors(priors.QuietOffspring, priors.BusyOffspring);

        // Whether the catalogue has events under the threshold is not known yet, so they trigger but teach nothing.
        var traits = new CatalogTraits(SmallEventRatio: 0, priors.IncompleteDays, triggering.MaxDepthKm);
        return RegionModel.Generic(range) with
        {
            Parameters = Parameters(range.MinMagnitude, priors),
            MagnitudeTable = Magnitudes(range.MinMagnitude, priors),
            Operational = new OperationalModel(terms, quietRate, triggering.MinMagnitude, offspring) { Traits = traits },
        };
    }

    /// <summary>Returns the classic stage. A lower threshold implies a denser network, with smaller errors of location.</summary>
    private static EtasParameters Parameters(double threshold, WorldPriors priors)
    {
        var x = priors.ClassicParameters();
        return x with { Mu = 1, D2Km2 = x.D2Km2 * Math.Exp(1.2 * Math.Min(0, threshold - WorldPriors.Threshold)) };
    }

    /// <summary>Under M4.5 the worldwide catalogue says nothing, so b is 1 there.</summary>
    private static MagnitudeLaw Magnitudes(double threshold, WorldPriors priors)
    {
        var world = new MagnitudeLaw(WorldPriors.Threshold, priors.MagnitudeSlopes);
        var starts = Enumerable.InfiniteSequence(threshold, 0.5).TakeWhile(from => from + 0.5 <= MagnitudeLaw.MaxMagnitude);
        var slopes = starts.Select(from =>
            from < WorldPriors.Threshold ? 1 : 2 * Math.Log10(world.ShareAbove(from) / world.ShareAbove(from + 0.5)));
        return new MagnitudeLaw(threshold, [.. slopes.DefaultIfEmpty(1)]);
    }
}
