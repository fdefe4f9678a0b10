using System.CommandLine;
using Aftershock.Host.Settings;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal sealed class ConfigInitCommand : AftershockCommand
{
    private readonly Option<string> _out;

    public ConfigInitCommand(Terminal terminal)
        : base("init", "Write annotated starting settings, with a first operator.", terminal)
    {
        _out = this.AddOption("--out", "FILE", "Default: aftershock.json. An existing file is left alone.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var file = parsed.GetValue(_out) ?? "aftershock.json";
        if (Path.Exists(file))
        {
            throw new InvalidInputException($"{file} exists already; choose another with --out");
        }

        var token = OperatorToken.Generate();
        File.WriteAllText(file, InitialSettings.WithAdmin(token));
        WriteResult(
            parsed, new { file, token = token.Value }, $"Wrote {file}. The operator admin's token is shown only now: {token.Value}");
        return Task.FromResult(0);
    }
}
