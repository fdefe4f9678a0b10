using System.CommandLine;
using System.Text.Json;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;

namespace Aftershock.Host.Commands;

internal sealed class WorldPriorsCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly Option<string> _out;

    public WorldPriorsCommand(Terminal terminal)
        : base("world-priors", "Regenerate the shipped priors from a worldwide catalogue of M4 and above.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _out = this.AddOption(
            "--out", "DIR", "Where to write world-priors.json; src/Models/Operational/Priors in the source.", required: true);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var folder = parsed.Read(_out, "", OutputCommandOptions.MakeFolder);
        var selection = _selection.Read(parsed, stop);
        var workers = new DeterministicParallel(Environment.ProcessorCount, stop);
        var priors = WorldPriorFitter.Fit(selection.AllEarthquakes, selection.Period(), Terminal.Error.WriteLine, workers);
        File.WriteAllText(Path.Combine(folder, "world-priors.json"), JsonSerializer.Serialize(priors, Terminal.IndentedJson) + "\n");
        var terms = RegressionTerm.All
            .Select((term, a) => new { term.Name, Mean = priors.Means[term.Name], Deviation = Math.Sqrt(priors.Covariance[a][a]) })
            .ToList();
        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { priors.Regions, terms });
        }
        else
        {
            var rows = terms.Select(x => new[] { x.Name, $"{x.Mean:F2}", $"{x.Deviation:F2}" });
            Terminal.WriteTable(rows.Prepend(["coefficient", "mean", "deviation between regions"]));
        }

        return Task.FromResult(0);
    }
}
