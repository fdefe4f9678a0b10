using System.CommandLine;
using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Host.Commands;

/// <summary>Fits the space-time or the temporal model. A fit that did not converge exits with 1.</summary>
internal sealed class FitEtasCommand : AftershockCommand
{
    private readonly SelectionFlags _selection;
    private readonly EtasFlags _etas;
    private readonly OutputFlags _output;

    /// <summary>Null for the temporal model, which has no maps.</summary>
    private readonly Option<string>? _at;

    private FitEtasCommand(string name, string description, Terminal terminal, bool withMaps)
        : base(name, description, terminal)
    {
        _selection = new SelectionFlags(this, terminal);
        _etas = new EtasFlags(this, terminal);
        _output = new OutputFlags(this, terminal);
        if (withMaps)
        {
            _at = this.Flag("--at", "TIME", "The time of the intensity map. Default: the end of the period.");
            this.Flag("--model", "classic", "The model to fit. Default: classic.").AcceptOnlyFromAmong("classic");
        }
    }

    public static Command SpaceTime(Terminal terminal) => new FitEtasCommand("etas", "Fit the space-time ETAS model.", terminal, withMaps: true);

    public static Command Temporal(Terminal terminal) => new FitEtasCommand("temporal", "Fit the temporal ETAS model.", terminal, withMaps: false);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var options = _etas.Options(parsed);
        var at = _at is null ? null : _selection.Reading.Time(parsed, _at);
        _output.Prepare(parsed);
        var selection = _selection.Read(parsed, stop);
        var data = _etas.Data(parsed, selection);
        var fit = _at is null ? TemporalEtas.Fit(data, options, stop) : EtasFitter.Fit(data, options, stop);
        var analysis = new EtasAnalysis(fit, options, selection, isTemporal: _at is null);
        var maps = analysis.IsTemporal ? [] : EtasDetails.Maps(fit, at ?? data.Periods[^1].To, stop);
        _output.Publish(parsed, analysis.Document(maps, stop), WantsJson(parsed) ? analysis.Json() : null, stop);
        return Task.FromResult(fit.Converged ? 0 : 1);
    }
}
