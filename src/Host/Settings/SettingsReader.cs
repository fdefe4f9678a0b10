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
    private static readonly string[] SecretKeys = ["password", "token", "webhookSecret", "connection"];

    private readonly HashSet<string> _knownKeys = new(StringComparer.OrdinalIgnoreCase);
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
        _knownKeys.Add(key);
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

    public bool Boolean(string key, bool fallback) => Boolean(key) ?? fallback;

    public bool? Boolean(string key) =>
        Value<bool?>(key, null, text =>
            bool.TryParse(text, out var value) ? value : throw new InvalidInputException($"'{text}' is not true or false"));

    public double Number(string key, double fallback, double min, double max) =>
        Value(key, fallback, text => BoundedNumber.Parse(text, min, max));

    public int Integer(string key, int fallback, int min, int max) => Value(key, fallback, text =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
            ? value
            : throw new InvalidInputException($"'{text}' is not a whole number from {min} to {max}"));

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
    public IReadOnlyList<string> Keys(string key)
    {
        var keys = Children(key).Select(child => $"{key}.{child}").ToList();
        if (Value(key, "", text => text).Length > 0)
        {
            keys.Add(key);
        }

        return keys;
    }

    public IReadOnlyList<T> List<T>(string key, Func<string, T> parse)
        where T : class => [.. Keys(key).Select(item => Value<T?>(item, null, parse)).OfType<T>().Distinct()];

    /// <summary>A box, a default region's name, or a GeoJSON file.</summary>
    public Region? Area(string key)
    {
        var text = string.Join(',', Keys(key).Select(part => Text(part, "")));
        try
        {
            return text.Length > 0 ? Regions.Parse(text, null, Folder) : null;
        }
        catch (InvalidInputException error)
        {
            Fail(key, error.Message);
            return null;
        }
    }

    /// <summary>A path in a flag starts from the working folder, and any other from the settings file's folder.</summary>
    public string ResolvePath(string key, string path) => flagNames.ContainsKey(key) ? path : Path.Combine(Folder, path);

    public void Fail(string key, string reason) =>
        _errors.Add($"{key}{(flagNames.TryGetValue(key, out var flag) ? $" ({flag})" : "")}: {reason}");

    public void ThrowIfInvalid()
    {
        var given = configuration.AsEnumerable()
            .Where(pair => !string.IsNullOrEmpty(pair.Value))
            .Select(pair => pair.Key.Replace(':', '.'));
        foreach (var key in given.Where(key => !_knownKeys.Contains(key) && key != "$schema").Order(StringComparer.Ordinal))
        {
            var nearest = Spelling.Nearest(key, _knownKeys, maxEdits: 4);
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
        if (!SecretKeys.Contains(key.Split('.')[^1]))
        {
            return null;
        }

        _knownKeys.Add($"{key}File");
        using var file = _values.GetValueOrDefault($"{key}File") is { } path ? TextDecoder.ForFile(Path.Combine(Folder, path))() : null;
        return file?.ReadToEnd().Trim();
    }
}
