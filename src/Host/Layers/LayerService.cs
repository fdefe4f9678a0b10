using Aftershock.Host.Settings;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Layers;

internal enum LayerState
{
    Missing,
    Downloading,
    Ready,
}

/// <summary>For a layer that is missing, <c>note</c> says why, and how to get it.</summary>
internal sealed record LayerStatus(string Name, LayerState State, string? Credit, string? Note);

/// <summary>Keeps the monitor's layers: downloads those it lacks, and takes up files that 'layers fetch' puts there meanwhile.</summary>
internal sealed partial class LayerService(
    MonitorSettings settings, HttpClient http, TimeProvider clock, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromMinutes(15);

    private readonly Dictionary<string, Layer> _loaded = new(settings.Layers.Own);
    private readonly Dictionary<string, DateTime> _readAt = [];
    private readonly Dictionary<string, string> _errors = [];

    private readonly PublicLayer[] _wanted = [.. PublicLayer.All.Where(layer => !settings.Layers.Own.ContainsKey(layer.Name)
        && (layer != PublicLayer.Regencies || Regions.TouchIndonesia(settings.Regions)))];

    /// <summary>Raised when the first look is over, and whenever the layers change after that.</summary>
    public event Action? Settled;

    public LayerSet Layers { get; private set; } = new(settings.Layers.Own);

    public IReadOnlyList<LayerStatus> Status { get; private set; } = [];

    /// <summary>Until the first look at the folder, and the first try at any download, are over.</summary>
    public bool IsSettling { get; private set; } = true;

    public IReadOnlyList<District> Districts => Layers.ByName.GetValueOrDefault(PublicLayer.Regencies.Name)?.Districts ?? [];

    /// <summary>Before the start: the first alert must already know its regencies, while the other layers can wait.</summary>
    public void LoadRegencies()
    {
        if (!settings.Exercise && _wanted.Contains(PublicLayer.Regencies) && Load(PublicLayer.Regencies))
        {
            Layers = new LayerSet(new Dictionary<string, Layer>(_loaded));
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(LookPeriod, clock);
        var nextTry = clock.GetUtcNow();
        do
        {
            var before = Layers;
            Look(willDownload: IsSettling && settings.Layers.Mirror is not null);
            if (settings.Layers.Mirror is { } mirror && clock.GetUtcNow() >= nextTry)
            {
                await DownloadAsync(new LayerDownloader(http, mirror, clock), stoppingToken);
                nextTry = clock.GetUtcNow() + RetryPeriod;
                Look(willDownload: false);
            }

            if (IsSettling || !ReferenceEquals(before, Layers))
            {
                IsSettling = false;
                Settled?.Invoke();
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Information, "Downloaded the {Layer} layer. {Credit}")]
    private static partial void LogFetched(ILogger logger, string layer, string credit);

    [LoggerMessage(LogLevel.Warning, "The monitor goes on without a new {Layer} layer: {Reason}")]
    private static partial void LogFailed(ILogger logger, string layer, string reason);

    private bool Has(PublicLayer layer) => layer == PublicLayer.Gps ? _readAt.ContainsKey(layer.Name) : _loaded.ContainsKey(layer.Name);

    private async Task DownloadAsync(LayerDownloader downloader, CancellationToken cancellation)
    {
        foreach (var layer in _wanted.Where(layer => !Has(layer)))
        {
            try
            {
                await downloader.FetchAsync(layer, settings.DataFolder, cancellation);
                LogFetched(logger, layer.Name, layer.Credit);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                Fail(layer, error);
            }
        }
    }

    private void Look(bool willDownload)
    {
        // An exercise has no data folder.
        if (!settings.Exercise && Array.FindAll(_wanted, Load).Length > 0)
        {
            Layers = new LayerSet(new Dictionary<string, Layer>(_loaded));
        }

        var own = settings.Layers.Own.Select(x => new LayerStatus(x.Key, LayerState.Ready, x.Value.Credit, null));
        Status = [.. _wanted.Select(layer => Has(layer) ? new LayerStatus(layer.Name, LayerState.Ready, layer.Credit, null)
            : willDownload ? new LayerStatus(layer.Name, LayerState.Downloading, null, null)
            : new LayerStatus(
                layer.Name, LayerState.Missing, null,
                _errors.GetValueOrDefault(layer.Name, "'aftershock layers fetch' downloads it"))), .. own];
    }

    /// <returns>Whether the file is new and good.</returns>
    private bool Load(PublicLayer layer)
    {
        var file = new FileInfo(layer.PathIn(settings.DataFolder));
        if (!file.Exists || _readAt.GetValueOrDefault(layer.Name) == file.LastWriteTimeUtc)
        {
            return false;
        }

        _readAt[layer.Name] = file.LastWriteTimeUtc;
        try
        {
            if (layer != PublicLayer.Gps)
            {
                _loaded[layer.Name] = LayerFile.Read(file.FullName);
            }

            return true;
        }
        catch (InvalidInputException error)
        {
            Fail(layer, error);
            return false;
        }
    }

    private void Fail(PublicLayer layer, Exception error)
    {
        _errors[layer.Name] = error.Message;
        LogFailed(logger, layer.Name, error.Message);
    }
}
