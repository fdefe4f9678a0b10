using System.CommandLine;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Commands;

/// <summary>The options that select earthquakes from catalogue files.</summary>
internal sealed class SelectionCommandOptions(Command command, Terminal terminal)
{
    private readonly Option<string[]> _catalogs =
        command.AddListOption("--catalog", "FILE", "A catalogue file. Repeat for more.", required: true);
    private readonly Option<string> _region =
        command.AddOption("--region", "NAME|W,S,E,N|FILE.geojson", "A default region, a box, or a polygon.");
    private readonly Option<string> _from = command.AddOption("--from", "TIME", "The start. Default: the first event.");
    private readonly Option<string> _to = command.AddOption("--to", "TIME", "The end, exclusive. Default: just after the last event.");
    private readonly Option<string> _minMagnitude = command.AddOption("--min-magnitude", "M", "The least magnitude. Default: 4.5.");
    private readonly Option<string> _maxDepth = command.AddOption("--max-depth", "KM", "The greatest depth. Default: 70.");
    private readonly Option<bool> _allSources =
        command.AddSwitch("--all-sources", "Beside a USGS catalogue, also model the small events that only other files have.");

    public ReadingCommandOptions Reading { get; } = new(command, terminal);

    public LayerCommandOptions Layers { get; } = new(command);

    public CatalogSelection Read(ParseResult parsed, CancellationToken stop, ModelledRange? defaults = null)
    {
        defaults ??= ModelledRange.Default;
        var range = new ModelledRange(
            parsed.GetNumber(_minMagnitude, -5, 10) ?? defaults.MinMagnitude,
            parsed.GetNumber(_maxDepth, -10, 1e6) ?? defaults.MaxDepthKm);
        var region = parsed.Read(_region, null, text => Regions.Parse(text));
        var from = Reading.Time(parsed, _from);
        var to = Reading.Time(parsed, _to);
        if (from >= to)
        {
            throw new InvalidInputException($"--from ({from?.ToIso()}) must be before --to ({to?.ToIso()})");
        }

        // A simulated catalogue may lie in the future.
        var options = Reading.Options(parsed) with { Now = null };
        var batches = parsed.GetRequiredValue(_catalogs)
            .SelectMany(path => CatalogFile.Read(path, options))
            .TakeWhile(_ => !stop.IsCancellationRequested)
            .ToList();
        stop.ThrowIfCancellationRequested();
        Reading.WarnOfSkipped([.. batches.SelectMany(batch => batch.Skipped)]);
        var harmonization = new HarmonizationOptions { FollowUsgs = parsed.GetValue(_allSources) ? false : null };
        return new CatalogSelection(Associator.Events(batches), harmonization, region, from, to, range, terminal.Warn);
    }
}
