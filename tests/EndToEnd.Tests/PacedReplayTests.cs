using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Aftershock.EndToEnd.Tests;

public sealed class PacedReplayTests
{
    [Fact]
    public async Task A_replay_that_is_watched_and_sped_up_gives_the_same_messages_as_one_that_is_not()
    {
        using var folder = new TempFolder();
        var period = Synthetic.Years(4);
        var mainshock = Synthetic.Quake("main", period.Days + 0.1, -1, 121, 7.5);
        string[] replay =
        [
            "replay", "--catalog", folder.Write("quakes.csv", Synthetic.ToCsv(Synthetic.Catalog(3, period).Append(mainshock))),
            "--region", "118,-4,124,2", "--from", $"{period.To:O}", "--to", $"{period.To.AddDays(2):O}", "--offline", "--json",
        ];
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{LoopbackServer.FreePort()}") };
        using var fast = ChildProcess.Aftershock(replay);
        using var paced = ChildProcess.Aftershock([.. replay, "--speed", "1", "--urls", $"{http.BaseAddress}", "--stay"]);
        await Expect.Eventually(() => paced.Errors.Contains("watch the replay"), "the dashboard");
        Assert.Empty((await http.GetFromJsonAsync<JsonNode>("api/v1/alerts"))["alerts"].AsArray());

        (await http.PostAsJsonAsync("api/v1/exercise/pace", new { speed = 100_000 })).EnsureSuccessStatusCode();
        await Expect.Eventually(
            async () =>
            {
                await http.GetStringAsync("api/v1/place?lat=-1&lon=121");
                return paced.Errors.Contains("has ended");
            },
            "the end");
        await paced.SignalAsync("TERM");

        Assert.Equal((0, 0), (await fast.ExitCodeAsync(), await paced.ExitCodeAsync()));
        Assert.NotEmpty(JsonNode.Parse(fast.Output)["alerts"].AsArray());
        Assert.Equal(fast.Output.Trim(), paced.Output.Trim());
    }
}
