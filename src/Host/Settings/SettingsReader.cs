using System.Globalization;
using Aftershock.Host.Common;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Settings;

/// <summary>
/// Reads typed values out of layered configuration. A bad value is noted under its name and the default stands in, so that one
/// start reports every mistake. A key that nobody asked for is a mistake too, since a misspelt setting would otherwise do nothing.
/// </summary>
internal sealed class SettingsReader(IConfiguration configuration, IReadOnlyDictionary<string, string> flagNames)
{
    private static readonly string[] Secrets = ["password", "token", "webhookSecret", "connection"];

    private readonly HashSet<string> _asked = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _errors = [];

    // A name may have dots of its own, as "file/bmkg.csv" does.
    private readonly Dictionary<string, string?> _values = configuration.AsEnumerable()
        .Where(pair => pair.Value is not null)
        .DistinctBy(pair => pair.Key.Replace(':', '.'), StringComparer.OrdinalIgnoreCase)
        .ToDictionary(pair => pair.Key.Replace(':', '.'), pair => pair.Value, StringComparer.OrdinalIgnoreCase);

    /// <summary>That of the settings file, which paths in it start from.</summary>
    public string Folder { get; init; } = "";

    /// <summary>Keys are written with dots, as in "usgs.url".</summary>
    public T Value<T>(string key, T fallback, Func<string, T> parse)
    {
        _asked.Add(key);
        try
        {
            return (_values.GetValueOrDefault(key) ?? Secret(key)) is { } text ? parse(text) : fallback;
        }
        catch (InvalidInputException error)
        {
            Fail(key, error.Message);
            return fallback;
        }
    }

    public string Text(string key, string fallback) =>
        Value(key, fallback, text => string.IsNullOrWhiteSpace(text) ? throw new InvalidInputException("it is empty") : text);

    public bool Switch(string key, bool fallback) => Switch(key) ?? fallback;

    public bool? Switch(string key) =>
        Value<bool?>(key, null, text =>
            bool.TryParse(text, out var value) ? value : throw new InvalidInputException($"'{text}' is not true or false"));

    public double Number(string key, double fallback, double min, double max) =>
        Value(key, fallback, text => BoundedNumber.Parse(text, min, max));

    public int Integer(string key, int fallback, int least, int most) => Value(key, fallback, text =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw new InvalidInputException($"'{text}' is not a whole number from {least} to {most}"));

    public T Choice<T>(string key, T fallback)
        where T : struct, Enum => Value(key, fallback, JsonConventions.ParseLabel<T>);

    // An address may hold a secret, so it is not repeated in the error.
    public Uri? Address(string key, Uri? fallback, params string[] schemes) => Value(key, fallback, text =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && schemes.Contains(url.Scheme) && url.Host.Length > 0
            ? url.UserInfo.Length == 0 ? url : throw new InvalidInputException("a user name or password cannot be part of the address")
            : throw new InvalidInputException(
                $"it is not an address that starts with {string.Join(" or ", schemes.Select(x => $"{x}://"))}"));

    /// <summary>The keys one level below.</summary>
    public IReadOnlyList<string> Children(string key) =>
        [.. configuration.GetSection(key.Replace('.', ':')).GetChildren().Select(x => x.Key)];

    /// <summary>The keys of a list's items. A list may also be given as a single value.</summary>
    public IReadOnlyList<string> Keys(string key) =>
        [.. Children(key).Select(child => $"{key}.{child}"), .. Value(key, "", text => text).Length > 0 ? [key] : Array.Empty<string>()];

    public IReadOnlyList<T> List<T>(string key, Func<string, T> parse)
        where T : class => [.. Keys(key).Select(item => Value<T?>(item, null, parse)).OfType<T>().Distinct()];

    /// <summary>A box, a default region's name, or a GeoJSON file in a folder.</summary>
    public Region? Area(string key, string folder)
    {
        var text = string.Join(',', Keys(key).Select(part => Text(part, "")));
        try
        {
            return text.Length > 0 ? Regions.Parse(text, null, folder) : null;
        }
        catch (InvalidInputException error)
        {
            Fail(key, error.Message);
            return null;
        }
    }

    public bool IsFromFlag(string key) => flagNames.ContainsKey(key);

    public void Fail(string key, string reason) =>
        _errors.Add($"{key}{(flagNames.TryGetValue(key, out var flag) ? $" ({flag})" : "")}: {reason}");

    public void ThrowIfAnyIsWrong()
    {
        var given = configuration.AsEnumerable()
            .Where(pair => !string.IsNullOrEmpty(pair.Value))
            .Select(pair => pair.Key.Replace(':', '.'));
        foreach (var key in given.Where(key => !_asked.Contains(key) && key != "$schema").Order(StringComparer.Ordinal))
        {
            var nearest = Spelling.Nearest(key, _asked, maxEdits: 4);
            Fail(key, nearest is null ? "no such setting" : $"no such setting; did you mean {nearest}?");
        }

        if (_errors.Count > 0)
        {
            var count = _errors.Count == 1 ? "1 setting is" : $"{_errors.Count} settings are";
            throw new InvalidInputException($"{count} wrong:{string.Concat(_errors.Select(error => $"{Environment.NewLine}  {error}"))}");
        }
    }

    /// <summary>A secret may be in a file, named by its key with "File" added, as Docker and systemd provide them.</summary>
    private string? Secret(string key)
    {
        if (!Secrets.Contains(key.Split('.')[^1]))
        {
            return null;
        }

        _asked.Add($"{key}File");
        using var file = _values.GetValueOrDefault($"{key}File") is { } path ? TextDecoder.ForFile(Path.Combine(Folder, path))() : null;
        return file?.ReadToEnd().Trim();
    }
}
