using Aftershock.Host.Reports;
using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Commands;

/// <summary>What the magnitudes in a region and a period say: b by two methods, and the magnitude of completeness.</summary>
internal sealed class MagnitudeSummary
{
    private readonly double[] _all;
    private readonly double _threshold;

    public MagnitudeSummary(CatalogSelection selection, Region region, TimeWindow period)
    {
        // Completeness shows only in the events below the threshold.
        var everySize = selection with { Range = selection.Range with { MinMagnitude = double.NegativeInfinity } };
        var events = everySize.Earthquakes.Where(quake => period.Contains(quake.Time) && region.Contains(quake.Epicentre)).ToList();
        _all = [.. events.Select(quake => quake.Magnitude)];
        _threshold = selection.Range.MinMagnitude;
        Slope = GutenbergRichter.Estimate(_all, _threshold);
        PositiveSlope = GutenbergRichter.EstimatePositive([.. events.Where(selection.Range.Includes).Select(quake => quake.Magnitude)]);
        Completeness = Completeness.Estimate(_all);
    }

    public GutenbergRichter? Slope { get; }

    public GutenbergRichter? PositiveSlope { get; }

    public Completeness? Completeness { get; }

    public IEnumerable<string> Warnings => Completeness?.Mode > _threshold + 0.101
        ? [$"the threshold, M{_threshold:0.0#}, is below completeness: events grow more numerous up to M{Completeness.Mode:0.0}, "
            + $"so smaller ones are missing and the estimates are biased. Try --min-magnitude {Completeness.ByMaxCurvature:0.0}"]
        : [];

    public object Json => new
    {
        b = Slope?.B,
        bStandardError = Slope?.StandardError,
        bPositive = PositiveSlope?.B,
        bPositiveStandardError = PositiveSlope?.StandardError,
        completeness = Completeness?.ByMaxCurvature,
        completenessByStability = Completeness?.ByStability,
    };

    public Table Table => Table.Of(
        ["", "estimate", "method"],
        [
            ["b", Show(Slope), $"maximum likelihood for binned magnitudes, from M{_threshold:0.0#}"],
            ["b-positive", Show(PositiveSlope), "from rises of 0.2 or more between successive events"],
            ["completeness", $"M{Completeness?.ByMaxCurvature:0.0}", "the fullest bin plus 0.2"],
            ["completeness", Completeness?.ByStability is { } m ? $"M{m:0.0}" : "none found", "where b becomes stable"],
        ]);

    public Figure Plot() => CatalogCharts.Frequencies(_all, _threshold, Slope);

    private static string Show(GutenbergRichter? slope) => slope is null ? "too few events" : $"{slope.B:F3} ± {slope.StandardError:F3}";
}
