using System.CommandLine;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Commands;

internal sealed class BackupCommand : AftershockCommand
{
    private readonly SettingCommandOptions _settings;
    private readonly Option<string> _out;

    public BackupCommand(Terminal terminal)
        : base("backup", "Copy the store, of either kind, into one file. The monitor may be running.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
        _out = this.AddOption("--out", "FILE", "The backup. An earlier one is replaced only once this one is whole.", required: true);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var path = Path.GetFullPath(parsed.GetRequiredValue(_out));
        StoreBackup.Create(settings.DataFolder, settings.Database, path);
        var bytes = new FileInfo(path).Length;
        WriteResult(parsed, new { file = path, bytes }, $"{settings.StoreName} is backed up in {path}, {bytes / 1e6:0.#} MB");
        return Task.FromResult(0);
    }
}
