using System.CommandLine;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Layers;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>The options that add geological layers to a selection.</summary>
internal sealed class LayerCommandOptions(Command command)
{
    private readonly Option<string> _faults = command.Flag("--faults", "FILE", "Faults, as GeoJSON or a shapefile.");
    private readonly Option<string> _trenches = command.Flag("--trenches", "FILE", "Trenches, as GeoJSON or a shapefile.");
    private readonly Option<string[]> _others =
        command.Repeatable("--covariate", "NAME=FILE", "A further layer, such as volcano=FILE. Repeat for more.");
    private readonly Option<string> _data = command.Flag("--data", "DIR", "Take the faults and trenches not given from this data folder.");

    public string? DataFolder(ParseResult parsed) => parsed.GetValue(_data);

    /// <summary>With no option at all, a command that can do nothing without layers looks in the default data folder.</summary>
    public LayerSet Read(ParseResult parsed, bool orFromDefaultFolder = false)
    {
        var paths = parsed.Pairs(_others, path => path);
        if (paths.ContainsKey(PublicLayer.Regencies.Name))
        {
            throw new InvalidInputException($"--covariate: the name '{PublicLayer.Regencies.Name}' is kept for borders; choose another");
        }

        var isAnyGiven = paths.Count > 0 || (parsed.GetValue(_faults) ?? parsed.GetValue(_trenches)) is not null;
        var folder = parsed.GetValue(_data) ?? (orFromDefaultFolder && !isAnyGiven ? new MonitorSettings().DataFolder : null);
        foreach (var (option, layer) in new[] { (_faults, PublicLayer.Faults), (_trenches, PublicLayer.Trenches) })
        {
            if ((parsed.GetValue(option) ?? (folder is not null && File.Exists(layer.PathIn(folder)) ? layer.PathIn(folder) : null))
                is { } path)
            {
                paths[layer.Name] = path;
            }
        }

        return new LayerSet(paths.ToDictionary(x => x.Key, x => Regions.IsName(x.Key)
            ? LayerFile.Read(x.Value)
            : throw new InvalidInputException($"--covariate: the name '{x.Key}' must be letters, digits, hyphens and underscores")));
    }
}
