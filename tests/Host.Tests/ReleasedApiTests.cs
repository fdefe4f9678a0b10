using System.Text.Json.Nodes;
using Aftershock.Host.Exercises;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;

namespace Aftershock.Host.Tests;

/// <summary>A client that was generated from a release's OpenAPI document must still fit the API.</summary>
public class ReleasedApiTests
{
    [Fact]
    public async Task Every_released_route_parameter_tag_and_schema_is_still_described()
    {
        using var database = Database.InMemory();
        var settings = new MonitorSettings
        {
            Exercise = true,
            Api = new ApiOptions { Urls = "http://127.0.0.1:0" },
            Mqtt = new MqttOptions { Port = 0 },
            Regions = [Synthetic.Box],
            Shaking = null,
        };
        var clock = new ExerciseClock(TimeProvider.System, Synthetic.Start, speed: 1);
        await using var monitor = MonitorHost.CreateLive(settings, database, clock, x => x.AddExercise(ExerciseKind.Demo, clock));
        await monitor.StartAsync(default);
        using var http = new HttpClient();
        var current = Facts(JsonNode.Parse(await http.GetStringAsync(new Uri(monitor.Url, "openapi/v1.json"))), "").ToHashSet();

        var releases = Directory.GetDirectories(Path.Combine(Needs.Repository, "tests", "ReleasedData"));
        var released = releases.SelectMany(folder => Facts(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "openapi.json"))), ""));
        var missing = released.Where(fact => !current.Contains(fact)).ToList();

        Assert.NotEmpty(released);
        Assert.True(missing.Count == 0, string.Join('\n', missing));
    }

    /// <summary>Each value with its path. The order in a list does not count, and neither does prose.</summary>
    private static IEnumerable<string> Facts(JsonNode node, string path) => node switch
    {
        JsonObject members => members
            .Where(member => !(member.Key is "description" or "summary" && member.Value is JsonValue))
            .SelectMany(member => Facts(member.Value, $"{path}/{member.Key}")),
        JsonArray items => items.SelectMany(item => Facts(item, $"{path}[{(item as JsonObject)?["name"]}]")),
        _ => [$"{path} = {node?.ToJsonString()}"],
    };
}
