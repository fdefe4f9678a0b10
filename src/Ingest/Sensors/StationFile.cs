using System.Text.Json;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sensors;

/// <summary>Reads a station list: a table, a JSON list such as OpenEEW's, or GeoJSON points.</summary>
public static class StationFile
{
    // Each field's names, the usual one first, in lower case and without punctuation.
    private static readonly string[] Fields =
    [
        "station deviceid id code kode stasiun device sensor name nama",
        "latitude lat lintang",
        "longitude lon long lng bujur",
        "unit units satuan",
        "vertical verticalaxis",
        "rate sr samplerate",
        "vs30",
        "trustclock",
    ];

    /// <exception cref="InvalidInputException">The message names the station or the line, and the cause.</exception>
    public static IReadOnlyList<Station> Read(string path)
    {
        var stations = ReadJson(path) is { } json
            ? FromJson(json, path)
            : NumberTable.Read(path, Fields, required: 3, row => Of(field => row.Text(Array.FindIndex(Fields, x => Names(x)[0] == field))));
        var twice = stations.Distinct().CountBy(station => station.Id).FirstOrDefault(count => count.Value > 1).Key;
        return twice is null
            ? [.. stations.Distinct()]
            : throw new InvalidInputException($"{path}: the station '{Excerpt.From(twice)}' is listed twice, differently");
    }

    /// <summary>Creates a station from its fields, looked up by their usual names. A missing field is null or empty.</summary>
    /// <exception cref="InvalidInputException">A field is wrong, or a needed one is missing.</exception>
    public static Station Of(Func<string, string?> field)
    {
        var place = new GeoPoint(
            Number("latitude", -90, 90) ?? throw JsonFields.Missing("latitude"),
            GeoPoint.WrapLongitude(Number("longitude", -180, 360) ?? throw JsonFields.Missing("longitude")));
        var station = new Station(Text("station") ?? throw JsonFields.Missing("the station's id"), place);
        return station with
        {
            GalPerUnit = Text("unit") is { } unit ? Station.ParseUnit(unit) : station.GalPerUnit,
            Vertical = Text("vertical") is { } axis ? JsonConventions.ParseLabel<Axis>(axis) : null,
            SamplesPerSecond = Number("rate", SensorMessage.MinSamplesPerSecond, SensorMessage.MaxSamplesPerSecond)
                ?? station.SamplesPerSecond,
            Vs30 = Number("vs30", 100, 3000) ?? station.Vs30,
            TrustClock = Text("trustclock")?.ToUpperInvariant() switch
            {
                null or "FALSE" or "NO" or "0" => false,
                "TRUE" or "YES" or "1" => true,
                _ => throw new InvalidInputException("trustClock is true or false"),
            },
        };

        string? Text(string name) => field(name)?.Trim() is { Length: > 0 } text ? text : null;

        double? Number(string name, double min, double max) => NumberParser.OptionalInRange(name, field(name) ?? "", min, max);
    }

    private static string[] Names(string field) => field.Split(' ');

    private static string? ReadJson(string path)
    {
        using var reader = TextDecoder.ForFile(path)();
        while (reader.Peek() is var next and >= 0 && char.IsWhiteSpace((char)next))
        {
            reader.Read();
        }

        return reader.Peek() is '[' or '{' ? reader.ReadJson() : null;
    }

    private static List<Station> FromJson(string text, string path)
    {
        var stations = new List<Station>();
        var where = "";
        try
        {
            using var document = JsonFields.Parse(text);
            var root = document.RootElement;
            var list = root.Member("stations") ?? root.Member("devices") ?? root.Member("features") ?? root;
            foreach (var item in list.ValueKind == JsonValueKind.Array ? list.EnumerateArray() : throw JsonFields.Missing("a list"))
            {
                where = $" item {stations.Count + 1}";
                stations.Add(Of(name => Field(item, name)));
            }

            return stations.Count > 0 ? stations : throw new InvalidInputException("the list is empty");
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{path}{where}: {error.Message}", error);
        }
    }

    private static string? Field(JsonElement item, string name)
    {
        if (name is "longitude" or "latitude" && item.Member("geometry")?.Member("coordinates") is { ValueKind: JsonValueKind.Array } point)
        {
            return point.GetArrayLength() >= 2 ? point[name == "longitude" ? 0 : 1].AsText(name) : null;
        }

        var members = new[] { item.Member("properties"), item }
            .Where(holder => holder?.ValueKind == JsonValueKind.Object)
            .SelectMany(holder => holder!.Value.EnumerateObject())
            .Where(member => member.Value.ValueKind != JsonValueKind.Null)
            .ToLookup(member => string.Concat(member.Name.Where(char.IsLetterOrDigit)).ToLowerInvariant(), member => member.Value);
        return Names(Array.Find(Fields, x => Names(x)[0] == name)!).SelectMany(alias => members[alias])
            .Select(value => value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetRawText() : value.AsText(name))
            .FirstOrDefault();
    }
}
