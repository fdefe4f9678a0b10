using System.CommandLine;
using Aftershock.Host.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal sealed class FitMagnitudesCommand : AftershockCommand
{
    private const int LeastTrusted = 50;

    private readonly SelectionCommandOptions _selection;
    private readonly OutputCommandOptions _output;

    public FitMagnitudesCommand(Terminal terminal)
        : base("magnitudes", "Estimate the magnitude of completeness and the Gutenberg-Richter b.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        _output.Prepare(parsed);
        var selection = _selection.Read(parsed, stop);
        var region = selection.Region();
        var period = selection.Period();
        var magnitudes = new MagnitudeSummary(selection, region, period);
        var events = magnitudes.Slope?.Count
            ?? throw new InvalidInputException(
                $"too few events of M{selection.Range.MinMagnitude} and above to estimate b; lower --min-magnitude");
        string[] warnings =
        [
            .. magnitudes.Warnings,
            .. events < LeastTrusted ? [$"{events} events are too few for b to be trusted"] : Array.Empty<string>(),
        ];
        var document = new AnalysisReport(
            "Magnitudes", warnings,
            [new Paragraph(ReportText.DescribeSelection(events, selection.Range, region, period)), magnitudes.Table], Details());
        _output.Publish(parsed, document, WantsJson(parsed) ? new { events, magnitudes = magnitudes.Json, warnings } : null, stop);
        return Task.FromResult(0);

        IEnumerable<ReportSection> Details()
        {
            yield return magnitudes.Plot();
        }
    }
}
