using System.CommandLine;
using Aftershock.Host.Common;
using Aftershock.Ingest.Layers;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>Exits with 1 if any layer failed. The others are fetched all the same.</summary>
internal sealed class LayersFetchCommand : AftershockCommand
{
    private readonly SettingCommandOptions _settings;

    public LayersFetchCommand(Terminal terminal)
        : base("fetch", "Download faults, trenches, regencies and GPS velocities into the data folder.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithMirror().WithOffline();
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var mirror = settings.Layers.Mirror
            ?? throw new InvalidInputException(
                "the settings allow no download: layers.download is off, or it is offline and the mirror is not on loopback");
        using var http = OutboundHttp.CreateClient(followRedirects: !mirror.IsLoopback);
        var downloader = new LayerDownloader(http, mirror, TimeProvider.System);
        var results = new List<FetchResult>();
        foreach (var layer in PublicLayer.All)
        {
            Terminal.Error.WriteLine($"fetching {layer.Name}");
            var path = layer.PathIn(settings.DataFolder);
            try
            {
                await downloader.FetchAsync(layer, settings.DataFolder, stop);
                results.Add(new FetchResult(layer.Name, true, path, layer.Credit, null));
            }
            catch (IOException error)
            {
                Terminal.Error.WriteLine($"error: {error.Message.TrimEnd('.')}{(File.Exists(path) ? $". {path} is kept as it was" : "")}");
                results.Add(new FetchResult(layer.Name, false, File.Exists(path) ? path : null, layer.Credit, error.Message));
            }
        }

        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { layers = results });
        }
        else
        {
            Terminal.WriteTable(
                results.Select(x => new[] { x.Fetched ? x.Path! : $"{x.Name}: FAILED", x.Credit }).Prepend(["layer", "credit"]));
        }

        return results.TrueForAll(result => result.Fetched) ? 0 : 1;
    }

    private sealed record FetchResult(string Name, bool Fetched, string? Path, string Credit, string? Error);
}
