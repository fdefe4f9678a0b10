using Aftershock.Ingest.Association;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Messages;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Ingest.Sources.Usgs;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Settings;

/// <summary>Reads the settings of every source of earthquakes.</summary>
internal static class SourceSettingsReader
{
    public static MonitorSettings WithSources(this MonitorSettings settings, SettingsReader read)
    {
        var usgs = ReadUsgs(read, [.. settings.Regions.Select(region => region.Bounds)], settings.Range);
        var fdsn = read.Children("fdsn").Select(name => ReadFdsn(read, name, usgs)).OfType<FdsnOptions>().DistinctBy(x => x.Name).ToList();
        var mqttIsComplete = read.Boolean("mqtt.completeCatalog", false);
        return settings with
        {
            Usgs = read.Boolean("usgs.enabled", true) ? usgs : null,
            Bmkg = ReadBmkg(read, usgs, Regions.TouchIndonesia(settings.Regions)),
            Fdsn = fdsn,
            Mqtt = ReadMqtt(read),
            MqttIsComplete = mqttIsComplete,
            Harmonization = ReadHarmonization(read, hasOwnCatalog: mqttIsComplete || fdsn.Exists(x => x.HistoryStart is not null)),
        };
    }

    private static UsgsOptions ReadUsgs(SettingsReader read, IReadOnlyList<GeoBox> regions, ModelledRange range)
    {
        var defaults = new UsgsOptions();
        return new UsgsOptions
        {
            Url = read.Address("usgs.url", defaults.Url, "http", "https")!,
            PollInterval = TimeSpan.FromSeconds(read.Number("usgs.pollSeconds", defaults.PollInterval.TotalSeconds, 0.1, 86_400)),
            PollsPerComparison = read.Integer("usgs.pollsPerComparison", defaults.PollsPerComparison, 1, 1_000_000),
            HistoryStart = read.Value("usgs.historyStart", defaults.HistoryStart, new TimeText(TimeZoneInfo.Utc).Parse),
            HistoryMinMagnitude = read.Number(
                "usgs.minMagnitude", Math.Min(defaults.HistoryMinMagnitude, range.MinMagnitude), -3, range.MinMagnitude),
            Regions = regions,
            ModelledMinMagnitude = range.MinMagnitude,
        };
    }

    private static BmkgOptions? ReadBmkg(SettingsReader read, UsgsOptions usgs, bool isIndonesia)
    {
        var given = read.Address("bmkg.url", null, "http", "https");
        var url = given ?? new BmkgOptions().Url;
        var options = new BmkgOptions
        {
            Url = url,
            LiveUrl = read.Address("bmkg.liveUrl", null, "http", "https"),
            PollInterval = PollInterval(read, "bmkg.pollSeconds", url, usgs),
        };
        return read.Boolean("bmkg.enabled", given is not null || isIndonesia) ? options : null;
    }

    /// <summary>An item is a well-known name, an address, or an object.</summary>
    private static FdsnOptions? ReadFdsn(SettingsReader read, string child, UsgsOptions usgs)
    {
        var key = $"fdsn.{child}";
        var plain = read.Value<string?>(key, null, text => text.Length > 0 ? text : null);
        var name = read.Text($"{key}.name", child.All(char.IsAsciiDigit) && plain is not null ? plain : child).ToLowerInvariant();
        var url = FdsnOptions.WellKnown.GetValueOrDefault(plain ?? "")
            ?? read.Address(plain is null ? $"{key}.url" : key, FdsnOptions.WellKnown.GetValueOrDefault(name), "http", "https");
        if (url is not null && name.Contains("://", StringComparison.Ordinal))
        {
            name = url.Host.Replace('.', '-');
        }

        if (url is null || !Regions.IsName(name))
        {
            read.Fail(
                key, $"give a name of letters, digits and hyphens with a url, or one of {string.Join(", ", FdsnOptions.WellKnown.Keys)}");
            return null;
        }

        var options = new FdsnOptions(name, url)
        {
            PollInterval = PollInterval(read, $"{key}.pollSeconds", url, usgs),
            MinMagnitude = read.Number($"{key}.minMagnitude", Math.Min(2.5, usgs.ModelledMinMagnitude), -3, 10),
            HistoryStart = read.Value<DateTimeOffset?>($"{key}.historyStart", null, text => new TimeText(TimeZoneInfo.Utc).Parse(text)),
            Regions = usgs.Regions,
        };
        return read.Boolean($"{key}.enabled", true) ? options : null;
    }

    /// <summary>BMKG allows 60 requests a minute, and GEOFON blocks clients that ask every few seconds.</summary>
    private static TimeSpan PollInterval(SettingsReader read, string key, Uri url, UsgsOptions usgs)
    {
        var minSeconds = url.IsLoopback ? 0.1 : 10;
        return TimeSpan.FromSeconds(read.Number(key, Math.Max(minSeconds, usgs.PollInterval.TotalSeconds), minSeconds, 86_400));
    }

    private static MqttOptions ReadMqtt(SettingsReader read)
    {
        var defaults = new MqttOptions();
        var options = new MqttOptions
        {
            Broker = read.Address("mqtt.broker", null, "mqtt", "mqtts"),
            Port = read.Integer("mqtt.port", defaults.Port, 0, 65_535),
            ClientId = read.Text("mqtt.clientId", defaults.ClientId),
            Username = read.Value<string?>("mqtt.username", null, text => text),
            Password = read.Value<string?>("mqtt.password", null, text => text),
            MaxPerSecond = read.Integer("mqtt.maxPerSecond", defaults.MaxPerSecond, 1, 10_000_000),
        };
        var routes = read.Children("mqtt.topics").Select(name => ReadRoute(read, name)).ToList();
        if (read.Boolean("mqtt.openEewEvents", true))
        {
            routes.AddRange(defaults.Routes);
        }

        return options with { Routes = routes };
    }

    private static MqttRoute ReadRoute(SettingsReader read, string name)
    {
        var key = $"mqtt.topics.{name}";
        var topic = read.Value($"{key}.topic", "", text => text);
        if (!MqttRoute.IsFilter(topic))
        {
            read.Fail($"{key}.topic", $"'{topic}' is not a topic filter such as quakes/+/located");
        }

        var defaults = new FieldMapping();
        var fields = new FieldMapping
        {
            Id = read.Value($"{key}.fields.id", defaults.Id, text => text == "none" ? null : text),
            Time = read.Text($"{key}.fields.time", defaults.Time),
            Latitude = read.Text($"{key}.fields.latitude", defaults.Latitude),
            Longitude = read.Text($"{key}.fields.longitude", defaults.Longitude),
            Depth = read.Text($"{key}.fields.depth", defaults.Depth),
            Magnitude = read.Text($"{key}.fields.magnitude", defaults.Magnitude),
            MagnitudeType = read.Text($"{key}.fields.magnitudeType", defaults.MagnitudeType),
            Place = read.Text($"{key}.fields.place", defaults.Place),
            Deleted = read.Text($"{key}.fields.deleted", defaults.Deleted),
            Updated = read.Text($"{key}.fields.updated", defaults.Updated),
            TimeUnit = read.Choice($"{key}.timeUnit", defaults.TimeUnit),
            TimeZone = read.Value($"{key}.timeZone", defaults.TimeZone, TimeText.ParseZone),
            KmPerDepthUnit = read.Value($"{key}.depthUnit", defaults.KmPerDepthUnit, text => text switch
            {
                "km" => 1,
                "m" => 0.001,
                _ => throw new InvalidInputException($"'{text}' is not km or m"),
            }),
        };
        return new MqttRoute(name, topic, fields == defaults ? null : fields);
    }

    private static HarmonizationOptions ReadHarmonization(SettingsReader read, bool hasOwnCatalog)
    {
        const double Max = Harmonization.LargestOffset;
        var followUsgs = read.Boolean("catalog.followUsgs");
        return new HarmonizationOptions
        {
            FollowUsgs = followUsgs ?? (hasOwnCatalog ? false : null),
            Offsets = read.Children("catalog.magnitudeOffsets")
                .ToDictionary(source => source, source => read.Number($"catalog.magnitudeOffsets.{source}", 0, -Max, Max)),
        };
    }
}
