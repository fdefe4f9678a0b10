namespace Aftershock.Host.Settings;

/// <summary>The file that the monitor was started with, and how to load it again with the same variables and flags.</summary>
internal sealed record SettingsFile(string Path, Func<MonitorSettings> Load);
