using System.CommandLine;
using Aftershock.Host.Common;
using Aftershock.Host.Reports;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Commands;

internal sealed class HazardCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly SiteCommandOptions _sites;
    private readonly OutputCommandOptions _output;
    private readonly Option<string> _gps;
    private readonly Option<string> _method;
    private readonly Option<string> _probability;
    private readonly Option<string> _years;
    private readonly Option<string> _decluster;
    private readonly Option<string> _conversion;
    private readonly Option<string> _b;
    private readonly Option<string[]> _models;
    private readonly Option<string> _scatter;
    private readonly Option<string> _convergence;
    private readonly Option<bool> _map;

    public HazardCommand(Terminal terminal)
        : base(
            "hazard",
            "Work out long-term hazard curves and maps. Here --min-magnitude is Mw, 5 by default, and --max-depth is 50.",
            terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _sites = new SiteCommandOptions(this, new HazardMethod().Vs30);
        _gps = this.AddOption(
            "--gps", "FILE", "GPS velocities: lon, lat, ve, vn, se, sn, in mm a year. Default: those in --data, or none.");
        _method = this.AddOption(
            "--method", "standard|paper", "'paper' follows Triyoso et al. (2020): point sources 3 km deep, without scatter.");
        _probability = this.AddOption("--chance", "P", "The chance of exceedance, as 0.1 or 10%. Default: 10%.");
        _years = this.AddOption("--years", "N", "The period for that chance. Default: 50.");
        _decluster = this.AddOption(
            "--decluster", "METHOD", "gardner-knopoff (the default), uhrhammer, reasenberg (the paper's), etas or none.");
        _conversion = this.AddOption("--conversion", "weatherill|scordilis|none", "From mb and Ms to Mw. Default: weatherill.");
        _b = this.AddOption("--b", "B", "The Gutenberg-Richter slope. Default: estimated.");
        _models = this.AddListOption(
            "--model", "NAME=WEIGHT", $"In place of the usual mix: {string.Join(", ", LogicTree.Models.Select(x => x.Name))}.");
        _scatter = this.AddOption(
            "--scatter", "true|false", "Whether ground motion scatters round its median. Default: as the method has it.");
        _convergence = this.AddOption(
            "--convergence", "MM", "Mm a year, for back-slip where a trench has no stations; 0 is none. Default: 14.");
        _map = this.AddSwitch("--map", "Add the map to the JSON. --report and --out always have it.");
        _output = new OutputCommandOptions(this, terminal);
    }

    private enum MethodName
    {
        Standard,
        Paper,
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var method = ReadMethod(parsed);
        var conversion = parsed.GetEnum(_conversion, MagnitudeConversion.Weatherill);
        var target = (Probability: parsed.Read(_probability, 0.1, ParseProbability), Years: parsed.GetNumber(_years, 1e-3, 1e5) ?? 50);
        _output.Prepare(parsed);
        var layers = _selection.Layers.Read(parsed, orFromDefaultFolder: true);
        var slab = _sites.ReadSlab(parsed);
        var stations = ReadGpsStations(parsed);
        var selection = _selection.Read(parsed, stop, HazardSources.DefaultRange);
        var region = selection.Region();
        var period = selection.Period();
        var sites = _sites.ReadSites(parsed, region);
        var sources = HazardSources.FromCatalog(
            selection.WithMagnitudeTypes(),
            conversion,
            (region, period, selection.Range),
            method,
            earthquakes => layers.GetTectonics(slab, [region], earthquakes),
            stations,
            stop);
        var analysis = new HazardAnalysis(
            region, period, selection.Range, method, sources.Tectonics, sources.Model, layers, sites, target, stop)
        {
            IsMapInJson = parsed.GetValue(_map),
        };
        _output.Publish(parsed, analysis, WantsJson(parsed), stop);
        return Task.FromResult(0);
    }

    private static double ParseProbability(string text) => text.EndsWith('%')
        ? BoundedNumber.Parse(text[..^1], 1e-4, 99.99) / 100
        : OptionExtensions.WithErrorPrefix("write 10 percent as 0.1 or 10%", () => BoundedNumber.Parse(text, 1e-6, 0.9999));

    private IReadOnlyList<GpsStation>? ReadGpsStations(ParseResult parsed)
    {
        var fetched = _selection.Layers.DataFolder(parsed) is { } folder ? PublicLayer.Gps.PathIn(folder) : null;
        return parsed.Read(_gps, null, GeodeticFiles.ReadGps) ?? (File.Exists(fetched) ? GeodeticFiles.ReadGps(fetched) : null);
    }

    private HazardMethod ReadMethod(ParseResult parsed)
    {
        var defaults = parsed.GetEnum(_method, MethodName.Standard) == MethodName.Paper ? HazardMethod.Paper : new HazardMethod();
        var weights = parsed.GetPairs(_models, weight => BoundedNumber.Parse(weight, 1e-6, 1e6));
        return defaults with
        {
            Declustering = parsed.GetEnum(_decluster, defaults.Declustering),
            B = parsed.GetNumber(_b, 0.3, 2.5),
            ConvergenceMmPerYear = parsed.GetNumber(_convergence, 0, 300) ?? defaults.ConvergenceMmPerYear,
            Models = weights.Count > 0
                ? LogicTree.ForAll([.. weights.Select(x => (LogicTree.Named(x.Key), x.Value))])
                : defaults.Models,
            Vs30 = _sites.ReadVs30(parsed),
            HasScatter = parsed.Read(_scatter, defaults.HasScatter, text =>
                bool.TryParse(text, out var value) ? value : throw new InvalidInputException($"'{text}' is not true or false")),
        };
    }
}
