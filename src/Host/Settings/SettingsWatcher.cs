namespace Aftershock.Host.Settings;

/// <summary>
/// Loads the settings again when their file or a template changes. It polls, since notifications of changes miss mounted files.
/// Settings with a mistake are not taken up: the last good ones go on, and <see cref="Error"/> says why.
/// </summary>
internal sealed partial class SettingsWatcher(
    string path,
    Func<MonitorSettings> load,
    Func<AlertingSettings> current,
    Action<AlertingSettings> apply,
    TimeProvider clock,
    ILogger logger)
    : BackgroundService
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private long _triedAt;
    private string _seen = Fingerprint(path, current().TemplateFolder);

    public string? Error { get; private set; }

    public void Look()
    {
        lock (_gate)
        {
            // A mistake may be mended in a file that only the refused settings name, so those are tried again.
            var fingerprint = Fingerprint(path, current().TemplateFolder);
            if (fingerprint != _seen || (Error is not null && clock.GetElapsedTime(_triedAt) >= RetryPeriod))
            {
                _seen = fingerprint;
                _triedAt = clock.GetTimestamp();
                Load();
            }
        }
    }

    private void Load()
    {
        try
        {
            apply(load().Alerting);
            Error = null;
            LogLoaded(logger);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            if (error.Message != Error)
            {
                LogRefused(logger, error.Message);
            }

            Error = error.Message;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(LookPeriod, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            Look();
        }
    }

    /// <summary>
    /// The content itself, because a file's date may be too coarse, or be that of a link. A pipe has no length, and is not read.
    /// </summary>
    private static string Fingerprint(string path, string? templates)
    {
        try
        {
            var files = Directory.Exists(templates)
                ? Directory.GetFiles(templates, "*.liquid").Order(StringComparer.Ordinal).ToArray()
                : [];
            return string.Join('\0', files.Append(path).Select(file => file + Content(file)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.Message;
        }

        static string Content(string file) =>
            (File.ResolveLinkTarget(file, returnFinalTarget: true) ?? new FileInfo(file)) is FileInfo { Exists: true, Length: > 0 }
                ? File.ReadAllText(file)
                : "";
    }

    [LoggerMessage(LogLevel.Information, "Rules, offices, operators and wording were loaded again; other settings need a restart")]
    private static partial void LogLoaded(ILogger logger);

    [LoggerMessage(LogLevel.Error, "The changed settings are not used: {Reason}")]
    private static partial void LogRefused(ILogger logger, string reason);
}
