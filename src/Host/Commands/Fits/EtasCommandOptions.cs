using System.CommandLine;
using System.Diagnostics;
using Aftershock.Host.Common;
using Aftershock.Ingest.Association;
using Aftershock.Models;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Host.Commands;

/// <summary>The options that the space-time and the temporal fit share.</summary>
internal sealed class EtasCommandOptions(Command command, Terminal terminal)
{
    private readonly Option<string[]> _fix =
        command.AddListOption("--fix", "NAME=VALUE", "Hold a parameter at a value, as in p=1.1. Repeat for more.");
    private readonly Option<string> _auxiliary = command.AddOption(
        "--auxiliary", "DURATION",
        "Events this long before --from trigger, but are not fitted. Without --from, the catalogue's start does.");

    private readonly Option<string> _buffer =
        command.AddOption("--buffer", "KM", "Events this far outside the region trigger, but are not fitted.");
    private readonly Option<string> _optimizer = command.AddOption(
        "--optimizer", "newton|dfp", "Both reach the same point. Default: newton.");
    private readonly Option<bool> _exact = command.AddSwitch("--exact", "Sum every pair one by one, however large the catalogue.");
    private readonly Option<string> _threads = command.AddOption("--threads", "N", "Default: all cores. The result does not depend on it.");

    public EtasFitOptions ReadFitOptions(ParseResult parsed)
    {
        var timer = Stopwatch.StartNew();
        return new EtasFitOptions
        {
            Fixed = parsed.GetPairs(_fix, text => BoundedNumber.Parse(text, -1e9, 1e9))
                .DistinctBy(x => ParseParameter(x.Key))
                .ToDictionary(x => ParseParameter(x.Key), x => x.Value),
            Optimizer = parsed.GetEnum(_optimizer, EtasOptimizer.Newton),
            Exact = parsed.GetValue(_exact),
            Threads = (int?)parsed.GetNumber(_threads, 1, 1024) ?? Environment.ProcessorCount,
            Progress = iteration =>
            {
                // Progress is shown only for a fit that takes a while.
                if (timer.Elapsed.TotalSeconds > 2)
                {
                    terminal.Error.WriteLine(
                        $"iteration {iteration.Number}: log L {iteration.LogLikelihood:F2} after {timer.Elapsed.TotalSeconds:F0} s");
                }
            },
        };
    }

    public EtasData SelectData(ParseResult parsed, CatalogSelection selection)
    {
        var auxiliary = parsed.GetDuration(_auxiliary) ?? TimeSpan.Zero;
        var bufferKm = parsed.GetNumber(_buffer, 0, 5000) ?? 0;
        var data = selection.DataWithMargins(auxiliary, bufferKm);
        if (data.Sources.Count > 30_000)
        {
            terminal.Error.WriteLine($"fitting {data.Targets.Count:N0} events; Ctrl-C stops");
        }

        return data;
    }

    private static EtasParameter ParseParameter(string symbol)
    {
        var names = Enum.GetValues<EtasParameter>().ToDictionary(name => name.Symbol(), StringComparer.OrdinalIgnoreCase);
        return names.TryGetValue(symbol, out var name)
            ? name
            : throw new InvalidInputException($"--fix: '{symbol}' is not one of {string.Join(", ", names.Keys)}");
    }
}
