using System.CommandLine;
using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Commands;

/// <summary>The option that chooses a model's background.</summary>
internal sealed class BackgroundCommandOptions(Command command, LayerCommandOptions layers)
{
    private readonly Option<string> _kind = command.AddOption(
        "--background", "kernels|cluster|auto", "Whether faults and trenches shape the background too. Default: auto, where that helps.");

    /// <summary>The layers are read only if <paramref name="model"/> may use them.</summary>
    public BackgroundChoice Read(ParseResult parsed, ModelKind model)
    {
        var choice = new BackgroundChoice(parsed.GetEnum(_kind, BackgroundKind.Auto), []);
        if (!choice.MayWantTrend(model))
        {
            return choice;
        }

        var covariates = layers.Read(parsed, orFromDefaultFolder: true).Covariates;
        return covariates.Count > 0 || choice.Kind == BackgroundKind.Auto
            ? choice with { Covariates = covariates }
            : throw new InvalidInputException(
                "--background cluster needs layers; give --faults and --trenches, or run 'aftershock layers fetch'");
    }
}
