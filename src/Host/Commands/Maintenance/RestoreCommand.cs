using System.CommandLine;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Commands;

internal sealed class RestoreCommand : AftershockCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "What 'aftershock backup' wrote." };
    private readonly SettingCommandOptions _settings;
    private readonly Option<bool> _replace;

    public RestoreCommand(Terminal terminal)
        : base("restore", "Put a backup into the store, of either kind. Stop the monitor first.", terminal)
    {
        Arguments.Add(_file);
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
        _replace = this.AddSwitch("--replace", "Go ahead although the store holds data. A data folder keeps its old database, renamed.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var path = parsed.GetRequiredValue(_file);
        var (kept, warning) = StoreBackup.Restore(path, settings.DataFolder, settings.Database, parsed.GetValue(_replace));
        var result = $"{path} is restored into {settings.StoreName}{(kept is null ? "" : $"; the old data are {kept}")}";
        WriteResult(parsed, new { kept, warning }, $"{result}{Environment.NewLine}{warning}");
        return Task.FromResult(0);
    }
}
