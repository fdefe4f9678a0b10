using Aftershock.Alerting.Rules;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests;

public sealed class SettingsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_syntax_error_is_placed_without_quoting_the_secrets_after_it()
    {
        var path = _folder.Write("typo.json", "{\n\"offline\": ture, \"smtp\": { \"password\": \"SECRET\" } }");
        var error = Assert.Throws<InvalidInputException>(() => SettingsLoader.Load(path, []));

        Assert.Contains("at line 2", error.Message);
        Assert.DoesNotContain("SECRET", error.ToString());
    }

    [Fact]
    public async Task Every_bad_setting_is_reported_at_once_by_name()
    {
        var path = _folder.Write("bad.json", """
            {
              "regions": { "a/b": "1,2,3,4", "flipped": "1,50,3,40" },
              "model": { "minMagnitude": "big" },
              "usgs": { "polSeconds": 30 },
              "alerts": { "metric": "mood", "thresholds": { "high": 0.05 }, "webhooks": ["ftp://127.0.0.1/secret"] }
            }
            """);
        var result = await Cli.RunAsync(
            "run", "--offline", "--config", path, "--mqtt-port", "70000", "--urls", "here", "--data", _folder["data"]);
        string[] expected =
        [
            "9 settings are wrong", "regions.a/b:", "regions.flipped: south (50)", "model.minMagnitude: 'big'",
            "did you mean usgs.pollSeconds?",
            "alerts.metric: 'mood'", "alerts.thresholds:", "alerts.webhooks.0:", "mqtt.port (--mqtt-port): '70000'", "urls (--urls)",
        ];

        Assert.Equal(2, result.ExitCode);
        Assert.All(expected, text => Assert.Contains(text, result.Errors));
        Assert.DoesNotContain("secret", result.Errors);
        Assert.False(Directory.Exists(_folder["data"]));
    }

    [Fact]
    public void A_file_sets_regions_and_thresholds_and_a_flag_overrides_it()
    {
        _folder.Write("tonga.geojson", """{"type":"Polygon","coordinates":[[[178,-24],[-172,-24],[-172,-14],[178,-24]]]}""");
        var path = _folder.Write("settings.json", """
            {
              // Comments are allowed.
              "regions": { "chile": [-76, -40, -68, -18], "tonga": "tonga.geojson", "jawa": "java" },
              "mqtt": { "port": 1900 },
              "alerts": { "metric": "intensity", "thresholds": { "elevated": 1e-4 } },
            }
            """);
        var settings = SettingsLoader.Load(path, [new SettingFlag("--mqtt-port", "mqtt.port", "1901")]);

        Assert.Equal(["chile", "jawa", "tonga"], settings.Regions.Select(region => region.Name));
        Assert.Equal("tonga", settings.Regions.OwnerOf(new GeoPoint(-22, -175)).Name);
        Assert.Equal(
            (1901, AlertMetric.Intensity, 1e-4),
            (settings.Mqtt.Port, settings.Alerting.Rule.Metric, settings.Alerting.Rule.Thresholds[0]));
    }

    [Fact]
    public void Sources_are_given_by_name_or_address_and_bmkg_is_on_only_near_indonesia()
    {
        var settings = SettingsLoader.Load(
            _folder.Write("sources.json", """
                {
                  "regions": { "italy": "6,36,19,47" },
                  "fdsn": { "geofon": { "minMagnitude": 3 }, "emsc": "emsc", "own": "http://127.0.0.1:9" },
                  "mqtt": { "topics": { "lab": { "topic": "lab/#", "fields": { "id": "none", "time": "t" }, "timeUnit": "seconds" } } },
                  "catalog": { "magnitudeOffsets": { "file/old.csv": -0.2 } }
                }
                """),
            []);

        Assert.Equal(["www.seismicportal.eu", "geofon.gfz.de", "127.0.0.1"], settings.Fdsn.Select(x => x.Url.Host));
        Assert.Equal((null, "t"), (settings.Mqtt.Routes[0].Fields.Id, settings.Mqtt.Routes[0].Fields.Time));
        Assert.Equal(-0.2, settings.Harmonization.Offsets["file/old.csv"]);
        Assert.Null(settings.Bmkg);
        Assert.NotNull(SettingsLoader.Load(null, []).Bmkg);
    }

    [Fact]
    public void Offline_keeps_only_what_is_on_loopback()
    {
        var path = _folder.Write(
            "settings.json",
            """{ "offline": true, "mqtt": { "broker": "mqtt://broker.example" }, "alerts": """
            + """{ "webhooks": ["https://office.example/a", "http://localhost:9/b"] } }""");
        var settings = SettingsLoader.Load(path, []);

        Assert.Equal((null, null), (settings.Usgs, settings.Mqtt.Broker));
        Assert.Null(settings.Bmkg);
        Assert.Equal([new Uri("http://localhost:9/b")], settings.Alerting.Webhooks.Select(hook => hook.Url));
    }

    [Fact]
    public void A_place_on_a_shared_edge_belongs_to_one_region() =>
        Assert.Equal("sumatra", Regions.Indonesia.OwnerOf(new GeoPoint(-6, 106)).Name);
}
