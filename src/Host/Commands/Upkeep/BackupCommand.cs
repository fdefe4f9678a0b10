using System.CommandLine;
using Aftershock.Host.Storage;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal sealed class BackupCommand : AftershockCommand
{
    private readonly SettingCommandOptions _settings;
    private readonly Option<string> _out;

    public BackupCommand(Terminal terminal)
        : base("backup", "Copy the store, of either kind, into one file. The monitor may be running.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
        _out = this.Flag("--out", "FILE", "The backup. An earlier one is replaced only once this one is whole.", required: true);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var path = Path.GetFullPath(parsed.GetRequiredValue(_out));
        var live = Path.GetFullPath(Path.Combine(settings.DataFolder, Database.FileName));
        if (path == live || Directory.Exists(path) || (settings.Database is null && !File.Exists(live)))
        {
            throw new InvalidInputException(
                File.Exists(live) || settings.Database is not null ? "--out must name a file of its own" : $"there is no database {live}");
        }

        using var scratch = new ScratchFolder(Path.GetDirectoryName(path)!);
        if (settings.Database is null)
        {
            SqliteDatabase.Snapshot(live, scratch.DatabasePath);
        }
        else
        {
            using var source = new PostgresDatabase(settings.Database, isPatient: true);
            using var copy = Database.Open(scratch.Path, forImport: true);
            StoreCopy.Run(source, copy, replace: false);
        }

        scratch.MoveDatabaseTo(path);
        var bytes = new FileInfo(path).Length;
        Conclude(parsed, new { file = path, bytes }, $"{settings.StoreName} is backed up in {path}, {bytes / 1e6:0.#} MB");
        return Task.FromResult(0);
    }
}
