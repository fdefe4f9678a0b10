using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Forecasts;

/// <summary>Everything needed, besides the earthquakes, to forecast for one region.</summary>
public sealed record RegionModel
{
    // This is about the mean over Indonesia, for M4.5 and above.
    private const double GenericRatePerDayPerKm2 = 1e-7;

    internal const double MinDaysForBackground = 365;

    /// <summary>Counts up from 1 in each region once the model is stored.</summary>
    public int Version { get; init; }

    public required ModelOrigin Origin { get; init; }

    public required ModelledRange Range { get; init; }

    public required EtasParameters Parameters { get; init; }

    public IReadOnlyDictionary<EtasParameter, double> StandardErrors { get; init; } = new Dictionary<EtasParameter, double>();

    public required GutenbergRichter Magnitudes { get; init; }

    /// <summary>The catalogue's own distribution of magnitudes, where it is known. Otherwise the single b-value applies.</summary>
    public MagnitudeLaw? MagnitudeTable { get; init; }

    public MagnitudeLaw MagnitudeLaw => MagnitudeTable ?? MagnitudeLaw.Straight(Range.MinMagnitude, Magnitudes.B);

    /// <summary>What the operational model adds. It is null in a classic model.</summary>
    public OperationalModel? Operational { get; init; }

    public ModelKind Kind => this switch
    {
        { Operational: not null } => ModelKind.Operational,
        { Parameters.A: > 0 } => ModelKind.Classic,
        _ => ModelKind.Poisson,
    };

    public required BackgroundMap Background { get; init; }

    /// <summary>
    /// The ratio of all events to background events. The long-term rate is the background times this. It has the catalogue's mean rate,
    /// without the spikes of past sequences, which would mask a new sequence in the same place.
    /// </summary>
    public double LongTermFactor { get; init; } = 1;

    /// <summary>How many events it was fitted to.</summary>
    public int Events { get; init; }

    /// <summary>The end of the data behind it; null when there were none.</summary>
    public DateTimeOffset? DataEnd { get; init; }

    /// <summary>The events that trigger in this model.</summary>
    internal ModelledRange TriggerRange => ForecastRange with { MinMagnitude = Operational?.LeastTriggerMagnitude ?? Range.MinMagnitude };

    /// <summary>The events that have a sequence in this model. A forecast counts their aftershocks, also those below the range.</summary>
    public ModelledRange ForecastRange => Range with { MaxDepthKm = Operational?.Traits?.MaxDepthKm ?? Range.MaxDepthKm };

    internal OffspringFactors Offspring => Operational?.Offspring ?? OffspringFactors.Classic;

    internal ParentProbabilityCalculator ParentCalculator => new(Parameters, Range, Operational!.QuietRatePerDayPerKm2)
    {
        Traits = Operational.Traits ?? CatalogTraits.Default(Range),
        Priors = Operational.Priors,
        HasRuptures = Operational is { Traits: not null, IgnoresRuptures: false },
        WeighsByDepth = Operational.Traits is not null,
    };

    public static RegionModel From(EtasFit fit, int cellsPerDegree = CellGrid.ForecastCellsPerDegree)
    {
        var magnitudes = fit.Data.Targets.Select(quake => quake.Magnitude).ToArray();
        return new RegionModel
        {
            Origin = ModelOrigin.Fitted,
            Range = fit.Data.Range,
            Parameters = fit.Parameters,
            StandardErrors = fit.StandardErrors,
            Magnitudes = GutenbergRichter.Estimate(magnitudes, fit.Data.Range.MinMagnitude) ?? GutenbergRichter.Generic,
            MagnitudeTable = MagnitudeLaw.Estimate(magnitudes, fit.Data.Range.MinMagnitude),
            Background = BackgroundMap.From(fit, cellsPerDegree),
            LongTermFactor = magnitudes.Length / fit.BackgroundProbabilities.Sum(),
            Events = magnitudes.Length,
            DataEnd = fit.Data.Periods[^1].To,
        };
    }

    /// <summary>Returns a generic model, for a region of which nothing is known.</summary>
    public static RegionModel Generic(ModelledRange range) => new()
    {
        Origin = ModelOrigin.Generic,
        Range = range,
        Parameters = EtasParameters.Generic(range.MinMagnitude),
        Magnitudes = GutenbergRichter.Generic,
        Background = BackgroundMap.Uniform(GenericRatePerDayPerKm2 * GutenbergRichter.Generic.ShareAbove(range.MinMagnitude - 4.5)),
    };

    /// <summary>Returns a generic model for data that give no map: they are too short, or they have no events.</summary>
    internal static RegionModel WithUniformBackground(RegionModel generic, EtasData data)
    {
        // A few weeks of data, probably kept because of a sequence, say little about the long term.
        if (data.ObservedDays < MinDaysForBackground)
        {
            return generic;
        }

        // This is Jeffreys' estimate: half an event.
        var rate = Math.Min(generic.Background.FloorPerDayPerKm2, 0.5 / data.ObservedDays / new RegionGrid(data.Region, 0).AreaKm2);
        return generic with { Background = BackgroundMap.Uniform(rate), DataEnd = data.Periods[^1].To };
    }

    /// <summary>Fits the background alone, under generic triggering.</summary>
    internal static EtasFit GenericFit(
        EtasData data, EtasParameters generic, int threads, CancellationToken cancellation, ClusterBackground? trend = null)
    {
        var fixedValues = TransformedParameters.Parameters.ToDictionary(name => name, name => generic.Get(name));
        return EtasFitter.Fit(data, new EtasFitOptions { Fixed = fixedValues, Threads = threads, Trend = trend }, cancellation);
    }
}
