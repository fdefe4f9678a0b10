using Aftershock.Ingest.Association;
using Aftershock.Models;

namespace Aftershock.Host.Reports;

/// <summary>The b-value and the completeness of a selection, as an analysis of their own.</summary>
internal sealed class MagnitudeAnalysis : IAnalysis
{
    private const int MinTrustedEvents = 50;

    private readonly MagnitudeSummary _magnitudes;
    private readonly int _events;
    private readonly string _description;
    private readonly List<string> _warnings;

    /// <exception cref="InvalidInputException">There are too few events to estimate b.</exception>
    public MagnitudeAnalysis(CatalogSelection selection)
    {
        var region = selection.Region();
        var period = selection.Period();
        _magnitudes = new MagnitudeSummary(selection, region, period);
        _events = _magnitudes.BValue?.Count
            ?? throw new InvalidInputException(
                $"too few events of M{selection.Range.MinMagnitude} and above to estimate b; lower --min-magnitude");
        _description = ReportText.DescribeSelection(_events, selection.Range, region, period);
        _warnings = [.. _magnitudes.Warnings()];
        if (_events < MinTrustedEvents)
        {
            _warnings.Add($"{_events} events are too few for b to be trusted");
        }
    }

    public AnalysisReport ToReport() => new("Magnitudes", _warnings, [new Paragraph(_description), _magnitudes.ToTable()], Details());

    public object ToJson() => new { events = _events, magnitudes = _magnitudes.ToJson(), warnings = _warnings };

    private IEnumerable<ReportSection> Details()
    {
        yield return _magnitudes.Plot();
    }
}
