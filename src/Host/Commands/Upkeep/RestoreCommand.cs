using System.CommandLine;
using System.Data.Common;
using Aftershock.Host.Storage;
using Aftershock.Models;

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
        _replace = this.Switch("--replace", "Go ahead although the store holds data. A data folder keeps its old database, renamed.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var path = parsed.GetRequiredValue(_file);
        var replace = parsed.GetValue(_replace);
        using var folderLock = settings.Database is null ? SqliteDatabase.LockFolder(settings.DataFolder) : null;
        using var scratch = new ScratchFolder(settings.Database is null ? settings.DataFolder : Path.GetTempPath());
        Unpack(path, scratch);
        using (var backup = Database.Open(scratch.Path, forImport: true))
        {
            using var target = settings.Database is null ? null : new PostgresDatabase(settings.Database, isPatient: true);
            _ = target is null ? null : StoreCopy.Run(backup, target, replace);
        }

        var kept = settings.Database is null ? SwapIn(scratch, Path.Combine(settings.DataFolder, Database.FileName), replace) : null;
        Conclude(parsed, new { kept }, $"{path} is restored into {settings.StoreName}{(kept is null ? "" : $"; the old data are {kept}")}");
        return Task.FromResult(0);
    }

    private static void Unpack(string path, ScratchFolder scratch)
    {
        try
        {
            var found = File.Exists(path) ? path : throw new InvalidInputException($"{path}: no such file");
            SqliteDatabase.Snapshot(found, scratch.DatabasePath);
        }
        catch (DbException error)
        {
            throw new InvalidInputException($"{path} is not a whole backup: {error.Message}", error);
        }
    }

    /// <returns>Where the old database now is, if there was one.</returns>
    private static string? SwapIn(ScratchFolder scratch, string live, bool replace)
    {
        var kept = !File.Exists(live) ? null
            : replace ? $"{live}.replaced-{DateTime.UtcNow:yyyyMMddTHHmmssfff}"
            : throw new InvalidInputException($"{live} exists; give --replace to set it aside");

        // Its log belongs to it, and would corrupt another.
        string[] parts = ["", "-wal", "-shm", "-journal"];
        foreach (var part in parts.Where(part => File.Exists(live + part)))
        {
            File.Move(live + part, (kept ?? $"{live}.stray") + part, overwrite: true);
        }

        scratch.MoveDatabaseTo(live);
        return kept;
    }
}
