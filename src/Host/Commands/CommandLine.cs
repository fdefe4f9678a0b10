using System.CommandLine;
using System.Data.Common;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>Exit code 0 is success, 2 is bad usage or input, and 1 is any other failure.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken stop)
    {
        var root = new RootCommand("Aftershock: an operational earthquake forecast monitor.")
        {
            new DemoCommand(terminal),
            new RunCommand(terminal),
            new ImportCommand(terminal),
            new CatalogCommand(terminal),
            new ExportCommand(terminal),
            new SimulateCommand(terminal),
            new ReplayCommand(terminal),
            new Command("fit", "Fit a model to a catalogue.")
            {
                FitEtasCommand.SpaceTime(terminal),
                FitEtasCommand.Temporal(terminal),
                new FitOmoriCommand(terminal),
                new FitMagnitudesCommand(terminal),
                new FitClusterCommand(terminal),
            },
            new Command("layers", "Manage the geographic layers.") { new LayersFetchCommand(terminal) },
            new ForecastCommand(terminal),
            new EvaluateCommand(terminal),
            new HazardCommand(terminal),
            new ShakingCommand(terminal),
            new DetectCommand(terminal),
            new Command("config", "Write or check the settings.") { new ConfigInitCommand(terminal), new ConfigCheckCommand(terminal) },
            new BackupCommand(terminal),
            new RestoreCommand(terminal),
            new MoveToPostgresCommand(terminal),
            new CompactCommand(terminal),
            new TemplatesCommand(terminal),
            new NewSecretCommand(terminal),
            new StartingModelsCommand(terminal),
        };
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return ExplainUsage(parsed, terminal);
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
            // Anything but these is a fault of the program, and whoever reports it needs the whole trace.
            var expected = error is InvalidInputException or IOException or UnauthorizedAccessException or DbException;
            terminal.Error.WriteLine($"error: {(expected ? error.Message : error)}");
            return error is InvalidInputException ? 2 : 1;
        }
    }

    private static int ExplainUsage(ParseResult parsed, Terminal terminal)
    {
        foreach (var error in parsed.Errors)
        {
            terminal.Error.WriteLine($"error: {error.Message}");
        }

        var command = parsed.CommandResult.Command;
        var path = command.Parents.OfType<Command>().Append(command).Where(x => x is not RootCommand).Select(x => $"{x.Name} ");
        if (command.Subcommands.Count > 0)
        {
            terminal.Error.WriteLine($"Commands: {string.Join(", ", command.Subcommands.Select(x => x.Name))}");
        }

        terminal.Error.WriteLine($"See 'aftershock {string.Concat(path)}--help'.");
        return 2;
    }
}
