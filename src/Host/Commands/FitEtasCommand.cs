using System.CommandLine;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Host.Commands;

internal sealed class FitEtasCommand : AftershockCommand
{
    private readonly SelectionFlags _selection;

    public FitEtasCommand(Terminal terminal)
        : base("etas", "Fit the space-time ETAS model by maximum likelihood.", terminal)
    {
        _selection = new SelectionFlags(this, terminal);
        this.Flag("--model", "classic", "The model to fit. Default: classic.").AcceptOnlyFromAmong("classic");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var selection = _selection.Read(parsed);
        var fit = EtasFitter.Fit(selection.DataIn(selection.Region(), selection.Period()), new EtasFitOptions(), stop);
        foreach (var parameter in fit.AtBound)
        {
            Terminal.Warn($"{parameter.Symbol()} is at its bound");
        }

        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new
            {
                events = fit.Data.Targets.Count,
                parameters = fit.Parameters.BySymbol(),
                standardErrors = fit.StandardErrors.BySymbol(),
                fit.LogLikelihood,
                fit.Aic,
                fit.Converged,
                backgroundEvents = fit.BackgroundProbabilities.Sum(),
            });
        }
        else
        {
            Terminal.Out.WriteLine($"Classic ETAS on {fit.Data.Targets.Count:N0} events: {(fit.Converged ? "converged" : "NOT CONVERGED")}");
            Terminal.WriteTable(Enum.GetValues<EtasParameter>()
                .Select(x => new[] { x.Symbol(), $"{fit.Parameters.Get(x):G5}", fit.StandardErrors.TryGetValue(x, out var e) ? $"{e:G3}" : "" })
                .Prepend(["parameter", "estimate", "standard error"]));
            Terminal.Out.WriteLine($"log L {fit.LogLikelihood:F2}, AIC {fit.Aic:F2}");
        }

        return Task.FromResult(fit.Converged ? 0 : 1);
    }
}
