using System.Text.Json.Nodes;
using Aftershock.Host.Commands;

namespace Aftershock.Host.Tests;

/// <summary>Runs a command inside the test's process.</summary>
internal sealed record Cli(int ExitCode, string Output, string Errors)
{
    public static async Task<Cli> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        var exitCode = await CommandLine.RunAsync(arguments, new Terminal(output, errors), default);
        return new Cli(exitCode, output.ToString(), errors.ToString());
    }

    public static async Task<JsonNode> JsonAsync(params string[] arguments)
    {
        var result = await RunAsync([.. arguments, "--json"]);
        Assert.True(result.ExitCode == 0, result.Errors);
        return JsonNode.Parse(result.Output);
    }
}
