namespace Aftershock.Host.Settings;

/// <summary>A setting given on the command line.</summary>
internal sealed record SettingFlag(string Name, string Key, string Value);
