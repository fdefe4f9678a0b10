using System.Text.Json.Nodes;
using Xunit;

namespace Aftershock.Support;

/// <summary>The real program, running as a service on loopback.</summary>
public sealed class RunningMonitor : IDisposable
{
    private RunningMonitor(ChildProcess process, JsonNode addresses)
    {
        Process = process;
        Http = new HttpClient { BaseAddress = new Uri((string)addresses["url"]) };
        MqttPort = new Uri((string)addresses["mqttBroker"]).Port;
    }

    public ChildProcess Process { get; }

    public HttpClient Http { get; }

    public int MqttPort { get; }

    public static Task<RunningMonitor> RunAsync(string dataFolder, params string[] options) =>
        StartAsync(["run", "--offline", "--data", dataFolder, .. options]);

    public static async Task<RunningMonitor> StartAsync(string[] arguments)
    {
        string[] urls = arguments.Contains("--urls") ? [] : ["--urls", "http://127.0.0.1:0"];
        string[] port = arguments.Contains("--mqtt-port") ? [] : ["--mqtt-port", "0"];
        var process = ChildProcess.Aftershock([.. arguments, .. urls, .. port, "--json"]);
        await Expect.Eventually(() => process.HasExited || process.Output.Contains('}', StringComparison.Ordinal), "the monitor to start");
        Assert.False(process.HasExited, process.Errors);
        return new RunningMonitor(process, JsonNode.Parse(process.Output));
    }

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await Http.GetStringAsync($"/api/v1/{path}"));

    public async Task<JsonNode> WaitForAsync(string path, Func<JsonNode, bool> condition)
    {
        JsonNode reply = null;
        await Expect.Eventually(async () => condition(reply = await GetAsync(path)), $"a condition on {path}");
        return reply;
    }

    /// <summary>Fits give way to all other work, such as other tests and these questions, so this asks seldom and waits long.</summary>
    public async Task<JsonNode> WaitForFitsAsync()
    {
        JsonNode status = null;
        await Expect.Eventually(
            async () => (int)(status = await GetAsync("status"))["fitsPending"] == 0, "the fits", minutes: 6, everyMs: 300);
        return status;
    }

    public void Dispose()
    {
        Http.Dispose();
        Process.Dispose();
    }
}
