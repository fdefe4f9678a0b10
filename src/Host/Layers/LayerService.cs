using System.Reactive.Subjects;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Layers;

/// <summary>Holds the monitor's layers. It downloads missing ones, and loads files that 'layers fetch' adds while it runs.</summary>
internal sealed partial class LayerService : BackgroundService
{
    private static readonly TimeSpan ScanPeriod = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromMinutes(15);

    private readonly Subject<LayerSet> _changes = new();
    private readonly Dictionary<string, DateTime> _fileTimes = [];
    private readonly Dictionary<string, string> _errors = [];
    private readonly Dictionary<string, Layer> _loaded;
    private readonly PublicLayer[] _wanted;
    private readonly MonitorSettings _settings;
    private readonly HttpClient _http;
    private readonly TimeProvider _clock;
    private readonly ILogger _logger;

    public LayerService(
        IOptions<MonitorSettings> options,
        [FromKeyedServices(ServiceKeys.Downloads)] HttpClient http,
        [FromKeyedServices(ServiceKeys.RealTime)] TimeProvider clock,
        ILogger<LayerService> logger)
    {
        _settings = options.Value;
        _http = http;
        _clock = clock;
        _logger = logger;
        _loaded = new Dictionary<string, Layer>(_settings.Layers.Own);
        _wanted = [.. PublicLayer.All.Where(IsWanted)];
        Current = new LayerSet(_settings.Layers.Own);

        // The first alert must already know its regencies. The other layers can wait.
        LoadFiles(_wanted.Where(layer => layer == PublicLayer.Regencies));
    }

    /// <summary>The layers when the first loading is over, and after each later change.</summary>
    public IObservable<LayerSet> Changes => _changes;

    public LayerSet Current { get; private set; }

    public IReadOnlyList<LayerStatus> Status { get; private set; } = [];

    /// <summary>True until the folder has been scanned, and every download has been tried, once.</summary>
    public bool IsLoading { get; private set; } = true;

    public IReadOnlyList<District> Districts => Current.ByName.GetValueOrDefault(PublicLayer.Regencies.Name)?.Districts ?? [];

    public override void Dispose()
    {
        base.Dispose();
        _changes.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(ScanPeriod, _clock);
        var nextDownload = _clock.GetUtcNow();
        do
        {
            var before = Current;
            Scan(willDownload: IsLoading && _settings.Layers.Mirror is not null);
            if (_settings.Layers.Mirror is { } mirror && _clock.GetUtcNow() >= nextDownload)
            {
                await DownloadAsync(new LayerDownloader(_http, mirror, _clock), stoppingToken);
                nextDownload = _clock.GetUtcNow() + RetryPeriod;
                Scan(willDownload: false);
            }

            if (IsLoading || !ReferenceEquals(before, Current))
            {
                IsLoading = false;
                _changes.OnNext(Current);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Information, "Downloaded the {Layer} layer. {Credit}")]
    private static partial void LogDownloaded(ILogger logger, string layer, string credit);

    [LoggerMessage(LogLevel.Warning, "The monitor goes on without a new {Layer} layer: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception error, string layer, string reason);

    private bool IsWanted(PublicLayer layer) =>
        !_settings.Layers.Own.ContainsKey(layer.Name) && (layer != PublicLayer.Regencies || Regions.TouchIndonesia(_settings.Regions));

    // The GPS velocities are read only when hazard is computed.
    private bool Has(PublicLayer layer) => layer == PublicLayer.Gps ? _fileTimes.ContainsKey(layer.Name) : _loaded.ContainsKey(layer.Name);

    private async Task DownloadAsync(LayerDownloader downloader, CancellationToken cancellation)
    {
        foreach (var layer in _wanted.Where(layer => !Has(layer)))
        {
            try
            {
                await downloader.FetchAsync(layer, _settings.DataFolder, cancellation);
                LogDownloaded(_logger, layer.Name, layer.Credit);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                RecordFailure(layer, error);
            }
        }
    }

    private void Scan(bool willDownload)
    {
        LoadFiles(_wanted);
        var own = _settings.Layers.Own.Select(x => new LayerStatus(x.Key, LayerState.Ready, x.Value.Credit, null));
        Status = [.. _wanted.Select(layer => GetStatus(layer, willDownload)), .. own];
    }

    private LayerStatus GetStatus(PublicLayer layer, bool willDownload)
    {
        if (Has(layer))
        {
            return new LayerStatus(layer.Name, LayerState.Ready, layer.Credit, null);
        }

        var note = _errors.GetValueOrDefault(layer.Name, "'aftershock layers fetch' downloads it");
        return willDownload
            ? new LayerStatus(layer.Name, LayerState.Downloading, null, null)
            : new LayerStatus(layer.Name, LayerState.Missing, null, note);
    }

    private void LoadFiles(IEnumerable<PublicLayer> layers)
    {
        // An exercise has no data folder.
        if (_settings.Exercise)
        {
            return;
        }

        var changed = false;
        foreach (var layer in layers)
        {
            changed |= LoadFile(layer);
        }

        if (changed)
        {
            Current = new LayerSet(new Dictionary<string, Layer>(_loaded));
        }
    }

    /// <returns>Whether the file is new and valid.</returns>
    private bool LoadFile(PublicLayer layer)
    {
        var file = new FileInfo(layer.PathIn(_settings.DataFolder));
        if (!file.Exists || _fileTimes.GetValueOrDefault(layer.Name) == file.LastWriteTimeUtc)
        {
            return false;
        }

        _fileTimes[layer.Name] = file.LastWriteTimeUtc;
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
            RecordFailure(layer, error);
            return false;
        }
    }

    private void RecordFailure(PublicLayer layer, Exception error)
    {
        _errors[layer.Name] = error.Message;
        LogFailed(_logger, error, layer.Name, error.Message);
    }
}
