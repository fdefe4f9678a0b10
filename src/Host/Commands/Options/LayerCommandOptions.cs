using System.CommandLine;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Layers;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>The options that add geological layers to a selection.</summary>
internal sealed class LayerCommandOptions(Command command)
{
    private readonly Option<string> _faults = command.AddOption("--faults", "FILE", "Faults, as GeoJSON or a shapefile.");
    private readonly Option<string> _trenches = command.AddOption("--trenches", "FILE", "Trenches, as GeoJSON or a shapefile.");
    private readonly Option<string[]> _covariates =
        command.AddListOption("--covariate", "NAME=FILE", "A further layer, such as volcano=FILE. Repeat for more.");
    private readonly Option<string> _data = command.AddOption(
        "--data", "DIR", "Take the faults and trenches not given from this data folder.");

    public string? DataFolder(ParseResult parsed) => parsed.GetValue(_data);

    /// <summary>With <paramref name="orFromDefaultFolder"/> and no layer option, the default data folder's layers are read.</summary>
    public LayerSet Read(ParseResult parsed, bool orFromDefaultFolder = false)
    {
        var paths = parsed.GetPairs(_covariates, path => path);
        if (paths.ContainsKey(PublicLayer.Regencies.Name))
        {
            throw new InvalidInputException($"--covariate: the name '{PublicLayer.Regencies.Name}' is kept for borders; choose another");
        }

        var isAnyGiven = paths.Count > 0 || (parsed.GetValue(_faults) ?? parsed.GetValue(_trenches)) is not null;
        var folder = DataFolder(parsed);
        if (folder is null && orFromDefaultFolder && !isAnyGiven)
        {
            folder = new MonitorSettings().DataFolder;
        }

        AddPublicLayer(PublicLayer.Faults, _faults);
        AddPublicLayer(PublicLayer.Trenches, _trenches);
        return new LayerSet(paths.ToDictionary(x => x.Key, x => ReadLayer(x.Key, x.Value)));

        void AddPublicLayer(PublicLayer layer, Option<string> option)
        {
            if (parsed.GetValue(option) is { } given)
            {
                paths[layer.Name] = given;
            }
            else if (folder is not null && File.Exists(layer.PathIn(folder)))
            {
                paths[layer.Name] = layer.PathIn(folder);
            }
        }
    }

    private static Layer ReadLayer(string name, string path) => Regions.IsName(name)
        ? LayerFile.Read(path)
        : throw new InvalidInputException($"--covariate: the name '{name}' must be letters, digits, hyphens and underscores");
}
