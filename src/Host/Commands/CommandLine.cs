using System.CommandLine;
using System.CommandLine.Help;
using Aftershock.Host.Common;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>Parses the arguments and runs a command. Exit code 0 is success, 2 is bad usage or input, 1 any other failure.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken stop)
    {
        var parsed = CreateRoot(terminal).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (UsageError.Find(args, parsed) is { } usageError)
        {
            usageError.Write(terminal.Error);
            return 2;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(configuration, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            terminal.Error.WriteLine("stopped before the end");
            return 1;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"error: {(error.IsExpected() ? error.Message : error)}");
            return error is InvalidInputException ? 2 : 1;
        }
    }

    /// <summary>The root gets its commands from the groups alone, so none can be missing from --help.</summary>
    public static RootCommand CreateRoot(Terminal terminal)
    {
        var groups = CreateGroups(terminal);
        var root = new RootCommand("Aftershock: an operational earthquake forecast monitor.");
        foreach (var command in groups.SelectMany(group => group.Commands))
        {
            root.Subcommands.Add(command);
        }

        root.Options.OfType<HelpOption>().Single().Action = new GroupedHelpAction(groups);
        return root;
    }

    private static CommandGroup[] CreateGroups(Terminal terminal) =>
    [
        new("For the duty officer, and for a first try",
        [
            new DemoCommand(terminal),
            new RunCommand(terminal),
            new ReplayCommand(terminal),
            new SimulateCommand(terminal),
        ]),
        new("For the agency's operator, who sets it up and keeps its data",
        [
            new Command("config", "Write or check the settings.") { new ConfigInitCommand(terminal), new ConfigCheckCommand(terminal) },
            new NewSecretCommand(terminal),
            new TemplatesCommand(terminal),
            new Command("layers", "Manage the geographic layers.") { new LayersFetchCommand(terminal) },
            new ImportCommand(terminal),
            new ExportCommand(terminal),
            new BackupCommand(terminal),
            new RestoreCommand(terminal),
            new CompactCommand(terminal),
            new MoveToPostgresCommand(terminal),
        ]),
        new("For the seismologist",
        [
            new CatalogCommand(terminal),
            new Command("fit", "Fit a model to a catalogue.")
            {
                FitEtasCommand.SpaceTime(terminal),
                FitEtasCommand.Temporal(terminal),
                new FitOmoriCommand(terminal),
                new FitMagnitudesCommand(terminal),
                new FitClusterCommand(terminal),
            },
            new ForecastCommand(terminal),
            new EvaluateCommand(terminal),
            new EvaluateSequencesCommand(terminal),
            new HazardCommand(terminal),
            new ShakingCommand(terminal),
            new DetectCommand(terminal),
        ]),
        new("For the developer", [new StartingModelsCommand(terminal), new WorldPriorsCommand(terminal)]),
    ];
}
