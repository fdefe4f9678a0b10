using System.Buffers.Text;
using System.CommandLine;
using System.Security.Cryptography;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal sealed class ConfigInitCommand : AftershockCommand
{
    private const string Placeholder = "// \"operators\": { \"admin\": { \"tokenSha256\": \"...\" } },";

    private readonly Option<string> _out;

    public ConfigInitCommand(Terminal terminal)
        : base("init", "Write annotated starting settings, with a first operator.", terminal)
    {
        _out = this.Flag("--out", "FILE", "Default: aftershock.json. An existing file is left alone.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var file = parsed.GetValue(_out) ?? "aftershock.json";
        var token = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(24));
        if (Path.Exists(file))
        {
            throw new InvalidInputException($"{file} exists already; choose another with --out");
        }

        var entry = Placeholder[3..].Replace("...", Convert.ToHexStringLower(Operator.Digest(token)), StringComparison.Ordinal);
        File.WriteAllText(file, EmbeddedResources.ReadText("aftershock.json")!.Replace(Placeholder, entry, StringComparison.Ordinal));
        Conclude(parsed, new { file, token }, $"Wrote {file}. The operator admin's token is shown only now: {token}");
        return Task.FromResult(0);
    }
}
