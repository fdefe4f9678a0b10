using System.CommandLine;
using Aftershock.Host.Settings;

namespace Aftershock.Host.Commands;

/// <summary>Options that stand for settings. They are checked with the rest of the settings, so every mistake shows at once.</summary>
internal sealed class SettingCommandOptions(Command command)
{
    private readonly List<Func<ParseResult, IEnumerable<SettingFlag>>> _flags = [];
    private Option<string>? _config;

    public SettingCommandOptions WithConfig()
    {
        _config = command.AddOption("--config", "FILE", "A JSON file of settings.");
        return this;
    }

    public SettingCommandOptions WithData() => With("--data", "DIR", "data", "The data folder. Default: aftershock-data.");

    public SettingCommandOptions WithDatabase() =>
        With("--database", "CONNECTION", "database.connection", "Keep the data in PostgreSQL, as postgres://user@host/name.");

    public SettingCommandOptions WithMirror() => With("--mirror", "URL", "layers.mirror", "Replaces the host of the layers.");

    public SettingCommandOptions WithStations() => With("--stations", "FILE", "sensors.stations", "The list of sensors, as CSV or JSON.");

    public SettingCommandOptions WithOffline() => WithSwitch("--offline", "offline", "Contact nothing that is not on loopback.");

    public SettingCommandOptions WithPage() =>
        With("--urls", "URL", "urls", "Where the page and the API listen. Default: http://127.0.0.1:8080.")
            .WithList("--cors-origin", "ORIGIN", "api.corsOrigins", "Let pages from this origin use the API. Repeat for more.");

    public SettingCommandOptions WithListeners() =>
        WithPage().With("--mqtt-port", "N", "mqtt.port", "The embedded broker's port. Default: 1883.");

    public SettingCommandOptions With(string name, string value, string key, string description)
    {
        var option = command.AddOption(name, value, description);
        _flags.Add(parsed => parsed.GetValue(option) is { } text ? [new SettingFlag(name, key, text)] : []);
        return this;
    }

    public SettingCommandOptions WithSwitch(string name, string key, string description)
    {
        var option = command.AddSwitch(name, description);
        _flags.Add(parsed => parsed.GetValue(option) ? [new SettingFlag(name, key, "true")] : []);
        return this;
    }

    /// <summary>Its values are added to the list in the settings.</summary>
    public SettingCommandOptions WithList(string name, string value, string key, string description)
    {
        var option = command.AddListOption(name, value, description);
        _flags.Add(parsed => (parsed.GetValue(option) ?? []).Select((text, i) => new SettingFlag(name, $"{key}.flag{i + 1}", text)));
        return this;
    }

    public IReadOnlyList<SettingFlag> Given(ParseResult parsed) => [.. _flags.SelectMany(flag => flag(parsed))];

    public bool IsGiven(ParseResult parsed, string key) => Given(parsed).Any(flag => flag.Key == key);

    public string? ConfigPath(ParseResult parsed) => _config is null ? null : parsed.GetValue(_config);

    public MonitorSettings Load(ParseResult parsed, params SettingFlag[] more) =>
        SettingsLoader.Load(ConfigPath(parsed), [.. Given(parsed), .. more]);
}
