using Aftershock.Host.Common;

namespace Aftershock.Host.Settings;

/// <summary>
/// Loads the settings again when their file or a template changes. It polls, since notifications of changes miss mounted files.
/// Settings with a mistake are not used: the last good ones stay in force, and <see cref="Error"/> says why.
/// </summary>
internal sealed partial class SettingsWatcher(
    SettingsFile file, AlertingSettingsMonitor alerting, TimeProvider clock, ILogger<SettingsWatcher> logger)
    : PeriodicService(TimeSpan.FromSeconds(1), clock)
{
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private long _lastAttemptTimestamp;
    private string _fingerprint = Fingerprint(file.Path, alerting.CurrentValue.TemplateFolder);

    public string? Error { get; private set; }

    public void ReloadIfChanged()
    {
        lock (_lock)
        {
            // The mistake may be in another file that only the rejected settings name, so they are tried again from time to time.
            var fingerprint = Fingerprint(file.Path, alerting.CurrentValue.TemplateFolder);
            if (fingerprint != _fingerprint || (Error is not null && Clock.GetElapsedTime(_lastAttemptTimestamp) >= RetryPeriod))
            {
                _fingerprint = fingerprint;
                _lastAttemptTimestamp = Clock.GetTimestamp();
                Reload();
            }
        }
    }

    protected override Task RunOnceAsync(CancellationToken cancellation)
    {
        ReloadIfChanged();
        return Task.CompletedTask;
    }

    private void Reload()
    {
        try
        {
            alerting.Set(file.Load().Alerting);
            Error = null;
            LogLoaded(logger);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            if (error.Message != Error)
            {
                LogRejected(logger, error, error.Message);
            }

            Error = error.Message;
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
    private static partial void LogRejected(ILogger logger, Exception error, string reason);
}
