using System.CommandLine;
using Aftershock.Alerting.Wording;

namespace Aftershock.Host.Commands;

internal sealed class TemplatesCommand : AftershockCommand
{
    private readonly Option<string> _out;

    public TemplatesCommand(Terminal terminal)
        : base("templates", "Write the built-in wording to a folder, for editing. Files that are there stay as they are.", terminal)
    {
        _out = this.AddOption("--out", "DIR", "The folder, which the setting messages.templates then names.", required: true);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var folder = parsed.Read(_out, "", OutputCommandOptions.MakeFolder);
        var written = Templates.FileNames.Where(name => !File.Exists(Path.Combine(folder, name))).ToList();
        foreach (var name in written)
        {
            File.WriteAllText(Path.Combine(folder, name), Templates.BuiltIn(name));
        }

        WriteResult(parsed, new { folder, written }, $"{written.Count} templates written to {folder}");
        return Task.FromResult(0);
    }
}
