using System.Data.Common;
using Aftershock.Alerting.Messages;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>
/// Backs up, restores and moves a store. A store is PostgreSQL if it has a connection string, and else the data folder's SQLite.
/// A backup of either kind is one SQLite file.
/// </summary>
internal static class StoreBackup
{
    /// <summary>Writes a backup, even while the monitor runs. An earlier file is replaced only when the new one is complete.</summary>
    public static void Create(string dataFolder, string? connectionString, string backupPath)
    {
        backupPath = Path.GetFullPath(backupPath);
        var livePath = Path.GetFullPath(Path.Combine(dataFolder, Database.FileName));
        if (connectionString is null && !File.Exists(livePath))
        {
            throw new InvalidInputException($"there is no database {livePath}");
        }

        if (backupPath == livePath || Directory.Exists(backupPath))
        {
            throw new InvalidInputException("--out must name a file of its own");
        }

        using var scratch = new ScratchFolder(Path.GetDirectoryName(backupPath)!);
        if (connectionString is null)
        {
            SqliteDatabase.ThrowIfEmpty(livePath);
            SqliteDatabase.Snapshot(livePath, scratch.DatabasePath);
        }
        else
        {
            using var source = Database.Open(dataFolder, connectionString, forImport: true);
            using var copy = Database.Open(scratch.Path, forImport: true);
            StoreCopy.Run(source, copy, replace: false);
        }

        scratch.MoveDatabaseTo(backupPath);
    }

    /// <returns>The new path of the data folder's old database if there was one, and what may have been lost.</returns>
    public static (string? KeptPath, string Warning) Restore(string backupPath, string dataFolder, string? connectionString, bool replace)
    {
        if (connectionString is null)
        {
            return RestoreToFolder(backupPath, dataFolder, replace);
        }

        using var scratch = new ScratchFolder(Path.GetTempPath());
        using var backup = OpenCopy(backupPath, scratch);
        using var target = Database.Open(dataFolder, connectionString, forImport: true);
        var warning = RestoreWarning.Record(backup, () => target.Query(AlertRepository.GetLastOfEachThread));
        StoreCopy.Run(backup, target, replace);
        return (null, warning);
    }

    /// <summary>Copies a data folder's database into PostgreSQL, and leaves the folder as it is.</summary>
    /// <returns>The number of rows in each table.</returns>
    public static Dictionary<string, int> CopyToPostgres(string dataFolder, string connectionString, bool replace)
    {
        if (!File.Exists(Path.Combine(dataFolder, Database.FileName)))
        {
            throw new InvalidInputException($"{dataFolder} holds no database");
        }

        using var source = Database.Open(dataFolder);
        using var target = Database.Open(dataFolder, connectionString, forImport: true);
        return StoreCopy.Run(source, target, replace);
    }

    private static (string? KeptPath, string Warning) RestoreToFolder(string backupPath, string dataFolder, bool replace)
    {
        using var folderLock = SqliteDatabase.LockFolder(dataFolder);
        using var scratch = new ScratchFolder(dataFolder);
        var livePath = Path.Combine(dataFolder, Database.FileName);
        var keptPath = File.Exists(livePath) ? $"{livePath}.replaced-{DateTime.UtcNow:yyyyMMddTHHmmssfff}" : null;
        string warning;

        // Opening the copy proves that this version can use it, before the live database is touched.
        using (var backup = OpenCopy(backupPath, scratch))
        {
            if (keptPath is not null && !replace)
            {
                throw new InvalidInputException($"{livePath} exists; give --replace to set it aside");
            }

            warning = RestoreWarning.Record(backup, () => keptPath is null ? [] : ReadLastMessages(livePath));
        }

        // The old database's logs must go with it, because they would corrupt the restored one.
        foreach (var suffix in SqliteDatabase.FileSuffixes.Where(suffix => File.Exists(livePath + suffix)))
        {
            File.Move(livePath + suffix, (keptPath ?? $"{livePath}.stray") + suffix, overwrite: true);
        }

        scratch.MoveDatabaseTo(livePath);
        return (keptPath, warning);
    }

    private static List<IMessage> ReadLastMessages(string path)
    {
        // SQLite would delete the log of an empty file, and the log may be all that is left.
        if (new FileInfo(path).Length == 0)
        {
            return [];
        }

        using var sql = SqliteDatabase.OpenToRead(path);
        return AlertRepository.GetLastOfEachThread(sql);
    }

    /// <summary>Opening a database upgrades its schema, so the backup is copied first and stays as it is.</summary>
    private static Database OpenCopy(string backupPath, ScratchFolder scratch)
    {
        if (!File.Exists(backupPath))
        {
            throw new InvalidInputException($"{backupPath}: no such file");
        }

        try
        {
            SqliteDatabase.Snapshot(backupPath, scratch.DatabasePath);
        }
        catch (DbException error)
        {
            throw new InvalidInputException($"{backupPath} is not a whole backup: {error.Message}", error);
        }

        return Database.Open(scratch.Path, forImport: true);
    }
}
