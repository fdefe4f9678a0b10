using System.CommandLine;
using Aftershock.Host.Reports;

namespace Aftershock.Host.Commands;

internal sealed class FitOmoriCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly OutputCommandOptions _output;
    private readonly Option<string> _mainshock;
    private readonly Option<string> _skip;

    public FitOmoriCommand(Terminal terminal)
        : base("omori", "Fit the Omori-Utsu law to the aftershocks of one earthquake.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _mainshock = this.AddOption("--mainshock", "TIME", "The largest event within a minute of this. Default: the selection's largest.");
        _skip = this.AddOption("--skip", "DURATION", "Leave out the first aftershocks, which are often missed, as in 2h.");
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var mainshockTime = _selection.Reading.Time(parsed, _mainshock);
        var skip = parsed.GetDuration(_skip) ?? TimeSpan.Zero;
        _output.Prepare(parsed);
        _output.Publish(parsed, new OmoriAnalysis(_selection.Read(parsed, stop), mainshockTime, skip), WantsJson(parsed), stop);
        return Task.FromResult(0);
    }
}
