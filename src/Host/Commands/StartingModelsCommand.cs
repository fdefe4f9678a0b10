using System.CommandLine;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Commands;

internal sealed class StartingModelsCommand : AftershockCommand
{
    // Cells of 0.2 degrees keep the shipped files small.
    private const int CellsPerDegree = 5;

    private readonly SelectionCommandOptions _selection;
    private readonly Option<string> _out;

    public StartingModelsCommand(Terminal terminal)
        : base("starting-models", "Regenerate the models shipped for the default regions.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _out = this.Flag("--out", "DIR", "Where to write them; src/Host/StartingModels in the source.", required: true);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var selection = _selection.Read(parsed, stop);
        var period = selection.Period();
        var folder = Directory.CreateDirectory(parsed.GetRequiredValue(_out)).FullName;
        var models = (selection.GivenRegion is { } given ? [given] : Regions.Indonesia).Select(region =>
        {
            var refit = new Refit { BackgroundCellsPerDegree = CellsPerDegree, Surroundings = selection.TriggeringEvents };
            var result = refit.Run(selection.DataIn(region, period), stop);
            var model = result.Refusal is null ? result.Model! : throw new InvalidInputException($"{region.Name}: {result.Refusal}");
            model = model.Origin == ModelOrigin.Fitted ? model with { Origin = ModelOrigin.Starting } : model;
            File.WriteAllText(Path.Combine(folder, $"{region.Name}.json"), ModelDocument.Write(model, Terminal.Indented) + "\n");
            return new { region = region.Name, model.Origin, model.Events };
        }).ToList();
        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { models });
        }
        else
        {
            Terminal.WriteTable(
                models.Select(x => new[] { x.region, x.Origin.Label(), $"{x.Events:N0}" }).Prepend(["region", "model", "events"]));
        }

        return Task.FromResult(0);
    }
}
