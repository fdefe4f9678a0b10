using System.CommandLine;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Commands;

internal sealed class StartingModelsCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly Option<string> _out;

    public StartingModelsCommand(Terminal terminal)
        : base("starting-models", "Regenerate the models shipped for the default regions.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _out = this.AddOption("--out", "DIR", "Where to write them; src/Host/StartingModels in the source.", required: true);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var selection = _selection.Read(parsed, stop);
        var period = selection.Period();
        var folder = Directory.CreateDirectory(parsed.GetRequiredValue(_out)).FullName;
        var models = new List<WrittenModel>();
        foreach (var region in selection.GivenRegion is { } given ? [given] : Regions.Indonesia)
        {
            var model = StartingModelFitter.Fit(selection, region, period, stop);
            File.WriteAllText(Path.Combine(folder, $"{region.Name}.json"), ModelDocument.Write(model, Terminal.IndentedJson) + "\n");
            models.Add(new WrittenModel(region.Name, model.Origin, model.Events));
        }

        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { models });
        }
        else
        {
            Terminal.WriteTable(
                models.Select(x => new[] { x.Region, x.Origin.Label(), $"{x.Events:N0}" }).Prepend(["region", "model", "events"]));
        }

        return Task.FromResult(0);
    }

    private sealed record WrittenModel(string Region, ModelOrigin Origin, int Events);
}
