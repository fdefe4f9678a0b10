using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Reports;

/// <summary>The Gutenberg-Richter b-value by two methods, and the magnitude of completeness, in a region and a period.</summary>
internal sealed class MagnitudeSummary
{
    private readonly double[] _magnitudes;
    private readonly double _threshold;

    public MagnitudeSummary(CatalogSelection selection, Region region, TimeWindow period)
    {
        // Completeness can be estimated only with the events below the threshold too.
        var allMagnitudes = selection with { Range = selection.Range with { MinMagnitude = double.NegativeInfinity } };
        var events = allMagnitudes.Earthquakes.Where(quake => period.Contains(quake.Time) && region.Contains(quake.Epicentre)).ToList();
        _magnitudes = [.. events.Select(quake => quake.Magnitude)];
        _threshold = selection.Range.MinMagnitude;
        BValue = GutenbergRichter.Estimate(_magnitudes, _threshold);
        BPositive = GutenbergRichter.EstimatePositive([.. events.Where(selection.Range.Includes).Select(quake => quake.Magnitude)]);
        Completeness = Completeness.Estimate(_magnitudes);
    }

    public GutenbergRichter? BValue { get; }

    public GutenbergRichter? BPositive { get; }

    public Completeness? Completeness { get; }

    public IEnumerable<string> Warnings()
    {
        // The fullest bin may lie one bin above the threshold by chance.
        if (Completeness?.Mode > _threshold + 0.101)
        {
            yield return $"the threshold, M{_threshold:0.0#}, is below completeness: "
                + $"events grow more numerous up to M{Completeness.Mode:0.0}, so smaller ones are missing and the estimates are biased. "
                + $"Try --min-magnitude {Completeness.ByMaxCurvature:0.0}";
        }
    }

    public object ToJson() => new
    {
        b = BValue?.B,
        bStandardError = BValue?.StandardError,
        bPositive = BPositive?.B,
        bPositiveStandardError = BPositive?.StandardError,
        completeness = Completeness?.ByMaxCurvature,
        completenessByStability = Completeness?.ByStability,
    };

    public Table ToTable() => Table.Create(
        ["", "estimate", "method"],
        [
            ["b", Format(BValue), $"maximum likelihood for binned magnitudes, from M{_threshold:0.0#}"],
            ["b-positive", Format(BPositive), "from rises of 0.2 or more between successive events"],
            ["completeness", $"M{Completeness?.ByMaxCurvature:0.0}", "the fullest bin plus 0.2"],
            ["completeness", Completeness?.ByStability is { } m ? $"M{m:0.0}" : "none found", "where b becomes stable"],
        ]);

    public Figure Plot() => CatalogCharts.MagnitudeFrequency(_magnitudes, _threshold, BValue);

    private static string Format(GutenbergRichter? estimate) =>
        estimate is null ? "too few events" : $"{estimate.B:F3} ± {estimate.StandardError:F3}";
}
