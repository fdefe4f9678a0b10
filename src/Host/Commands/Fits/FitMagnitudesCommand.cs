using System.CommandLine;
using Aftershock.Host.Reports;

namespace Aftershock.Host.Commands;

internal sealed class FitMagnitudesCommand : AftershockCommand
{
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
        _output.Publish(parsed, new MagnitudeAnalysis(_selection.Read(parsed, stop)), WantsJson(parsed), stop);
        return Task.FromResult(0);
    }
}
