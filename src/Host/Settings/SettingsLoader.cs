using System.Text;
using System.Text.Json;
using Aftershock.Host.Common;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Settings;

/// <summary>Builds the settings from a JSON file, then variables such as AFTERSHOCK__USGS__URL, then flags; the later wins.</summary>
internal static class SettingsLoader
{
    private static readonly MonitorSettings Defaults = new();

    public static MonitorSettings Load(string? path, IReadOnlyList<SettingFlag> flags)
    {
        var configuration = new ConfigurationBuilder()
            .AddConfiguration(ReadFile(path))
            .AddEnvironmentVariables("AFTERSHOCK__")
            .AddInMemoryCollection(flags.Select(flag => KeyValuePair.Create(flag.Key.Replace('.', ':'), (string?)flag.Value)))
            .Build();
        var read = new SettingsReader(configuration, flags.ToDictionary(flag => flag.Key, flag => flag.Name))
        {
            Folder = Path.GetDirectoryName(path) ?? "",
        };
        var range = new ModelledRange(
            read.Number("model.minMagnitude", Defaults.Range.MinMagnitude, -3, 8),
            read.Number("model.maxDepthKm", Defaults.Range.MaxDepthKm, 0, 1000));
        var regions = ReadRegions(read);
        var settings = new MonitorSettings
        {
            DataFolder = read.Text("data", Defaults.DataFolder),
            Api = new ApiOptions
            {
                Urls = read.Value("urls", Defaults.Api.Urls, CheckUrls),
                CorsOrigins = read.List("api.corsOrigins", ParseOrigin),
            },
            Database = ReadDatabase(read),
            Cluster = NodeOptions.Read(read),
            Retention = new RetentionOptions(ReadDays(read, "retention.modelDays"), ReadDays(read, "retention.messageDays")),
            Log = new LogOptions
            {
                Format = read.Choice("log.format", Defaults.Log.Format),
                Level = read.Choice("log.level", Defaults.Log.Level),
            },
            Regions = regions,
            Range = range,
            Model = read.Value("model.kind", Defaults.Model, ModelKinds.ParseForForecast),
            Background = read.Choice("model.background", Defaults.Background),
            Refit = ReadRefit(read),
            Layers = ReadLayers(read),
            Sensors = SensorSettingsReader.Read(read),
            Shaking = ReadShaking(read),
            Alerting = new AlertingSettingsReader(read, Regions.TouchIndonesia(regions)).Read(),
        }.WithSources(read).WithSecurity(read);
        if (settings.Cluster is not null && (settings.Database is null || settings.Mqtt.Broker is null))
        {
            read.Fail("cluster.nodes", "nodes share PostgreSQL and a broker, so they need database.connection and mqtt.broker");
        }

        var offline = read.Boolean("offline", false);
        if (offline && settings.Cluster is not null && settings.Mqtt.Broker is { IsLoopback: false })
        {
            read.Fail("offline", "it would switch off the broker that the nodes share");
        }

        read.ThrowIfInvalid();
        return offline ? LoopbackOnly(settings) : settings;
    }

    private static IConfiguration ReadFile(string? path)
    {
        using var text = path is null ? new StringReader("{}") : TextDecoder.ForFile(path)();
        try
        {
            return new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(text.ReadToEnd()))).Build();
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidDataException or InvalidOperationException)
        {
            // The parser's own words may quote the rest of the file, secrets and all.
            var cause = error is JsonException { LineNumber: { } line, BytePositionInLine: { } column }
                ? $" at line {line + 1}, near column {column + 1}"
                : $": {error.Message}";
            throw new InvalidInputException($"{path}: not valid JSON settings{cause}");
        }
    }

    private static string CheckUrls(string text)
    {
        var addresses = text.Split(';')
            .Select(part => part.Replace("://*", "://any", StringComparison.Ordinal).Replace("://+", "://any", StringComparison.Ordinal));
        return addresses.All(part =>
            Uri.TryCreate(part, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/" })
            ? text
            : throw new InvalidInputException($"'{text}' is not an address to listen on, such as {Defaults.Api.Urls}");
    }

    private static string? ReadDatabase(SettingsReader read)
    {
        var password = read.Value<string?>("database.password", null, text => text);
        return read.Value<string?>("database.connection", null, text =>
        {
            var connection = PostgresConnectionString.Parse(text);
            connection.Password = password ?? connection.Password;
            return connection.ToString();
        });
    }

    private static RefitOptions ReadRefit(SettingsReader read)
    {
        return new RefitOptions
        {
            Interval = Hours("refit.intervalHours", Defaults.Refit.Interval),
            BurstEvents = read.Integer("refit.burstEvents", Defaults.Refit.BurstEvents, 1, 1_000_000),
            ClusterInterval = Hours("refit.clusterIntervalHours", Defaults.Refit.ClusterInterval),
        };

        TimeSpan Hours(string key, TimeSpan fallback) => TimeSpan.FromHours(read.Number(key, fallback.TotalHours, 0.001, 87_600));
    }

    private static TimeSpan? ReadDays(SettingsReader read, string key) =>
        read.Number(key, 0, 30, 36_500) is > 0 and var days ? TimeSpan.FromDays(days) : null;

    private static string ParseOrigin(string text)
    {
        if (text == "*")
        {
            return text;
        }

        return Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? url.GetLeftPart(UriPartial.Authority)
            : throw new InvalidInputException("it is not * or an origin with no path, such as https://maps.example.org");
    }

    private static IReadOnlyList<Region> ReadRegions(SettingsReader read)
    {
        var regions = new List<Region>();
        foreach (var name in read.Children("regions"))
        {
            var key = $"regions.{name}";
            var text = string.Join(',', read.Keys(key).Select(part => read.Text(part, "")));
            try
            {
                // A list has numbers for names; its items then go by their own.
                var given = name.All(char.IsAsciiDigit) ? null : name;
                var region = Regions.IsName(name)
                    ? Regions.Parse(text, given, read.Folder)
                    : throw new InvalidInputException("a region's name has up to 64 letters, digits, hyphens and underscores");
                regions.Add(regions.Exists(x => x.Name == region.Name)
                    ? throw new InvalidInputException($"'{region.Name}' is given twice")
                    : region);
            }
            catch (InvalidInputException error)
            {
                read.Fail(key, error.Message);
            }
        }

        return regions.Count > 0 ? regions : Defaults.Regions;
    }

    private static LayerSettings ReadLayers(SettingsReader read)
    {
        var mirror = read.Address("layers.mirror", LayerDownloader.DefaultMirror, "http", "https");
        string[] replaceable = [PublicLayer.Faults.Name, PublicLayer.Trenches.Name, PublicLayer.Regencies.Name];
        var keys = replaceable.Select(name => (name, Key: $"layers.{name}"))
            .Concat(read.Children("layers.covariates").Select(name => (name, Key: $"layers.covariates.{name}")));
        var own = new Dictionary<string, Layer>();
        foreach (var (name, key) in keys)
        {
            var layer = read.Value<Layer?>(key, null, file => LayerFile.Read(read.ResolvePath(key, file)));
            if (layer is not null)
            {
                own[name] = layer;
            }
        }

        return new LayerSettings { Mirror = read.Boolean("layers.download", true) ? mirror : null, Own = own };
    }

    private static ShakingSettings? ReadShaking(SettingsReader read)
    {
        var settings = new ShakingSettings
        {
            Vs30 = read.Number("shaking.vs30", ShakingKernel.DefaultVs30, 100, 3000),
            Slab = read.Value<SlabSurface?>(
                "shaking.slab", null, file => GeodeticFiles.ReadSlab(read.ResolvePath("shaking.slab", file))),
        };
        return read.Boolean("shaking.enabled", true) ? settings : null;
    }

    private static MonitorSettings LoopbackOnly(MonitorSettings settings)
    {
        Uri?[] sources = [settings.Usgs?.Url, settings.Layers.Mirror, settings.Mqtt.Broker, settings.Bmkg?.Url, settings.Bmkg?.LiveUrl];
        List<string> outside =
            [.. sources.OfType<Uri>().Concat(settings.Fdsn.Select(x => x.Url)).Where(url => !url.IsLoopback).Select(url => url.Authority)];
        return settings with
        {
            Usgs = settings.Usgs is { Url.IsLoopback: true } ? settings.Usgs : null,
            Bmkg = settings.Bmkg is { Url.IsLoopback: true } bmkg
                ? bmkg with { LiveUrl = bmkg.LiveUrl is { IsLoopback: true } ? bmkg.LiveUrl : null }
                : null,
            Fdsn = [.. settings.Fdsn.Where(service => service.Url.IsLoopback)],
            Mqtt = settings.Mqtt.Broker is { IsLoopback: false } ? settings.Mqtt with { Broker = null } : settings.Mqtt,
            Layers = settings.Layers.Mirror is { IsLoopback: false } ? settings.Layers with { Mirror = null } : settings.Layers,
            Alerting = settings.Alerting.LoopbackOnly(outside),
            SwitchedOff = [.. outside.Distinct()],
        };
    }
}
