using System.Data.Common;
using Aftershock.Models;
using DbUp;
using DbUp.Sqlite.Helpers;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Aftershock.Host.Storage;

/// <summary>The SQLite database of one data folder, which one process holds at a time.</summary>
internal sealed class SqliteDatabase : Database
{
    private const int BusyTimeoutSeconds = 5;
    private const string ReadOnlyRemedy = "Check that it is not read-only, and that it and its files belong to this user.";

    private readonly FileStream? _folderLock;
    private readonly string _path;

    static SqliteDatabase()
    {
        // SQLite would take a global lock to count each allocation. If it is already in use it refuses this, which is harmless.
        Batteries_V2.Init();
        _ = raw.sqlite3_config(raw.SQLITE_CONFIG_MEMSTATUS, 0);
    }

    public SqliteDatabase(string path, FileStream? folderLock, bool forImport)
    {
        _path = path;
        _folderLock = folderLock;
        var writer = CreateConnection(path, SqliteOpenMode.ReadWriteCreate);

        // A second connection to an in-memory database would open another, empty one.
        var reader = IsInMemory ? writer : CreateConnection(path, SqliteOpenMode.ReadWriteCreate);
        Writer = new SqliteSession(writer);
        Reader = IsInMemory ? Writer : new SqliteSession(reader);
        try
        {
            writer.Open();
            SchemaMigrator.Upgrade(DeployChanges.To.SqliteDatabase(new SharedConnection(writer)), "migrations", path);

            // A large import touches the whole table of reports, and a write-ahead log would write every page twice.
            Writer.Execute($"PRAGMA journal_mode = {(forImport ? "DELETE" : "WAL")}");
            Writer.Execute($"PRAGMA synchronous = {(forImport ? "EXTRA" : "FULL")}");

            // A negative size is in KiB.
            Writer.Execute($"PRAGMA cache_size = {(forImport ? -200_000 : -16_000)}");
            Writer.Execute("PRAGMA journal_size_limit = 16000000");
            reader.Open();
            raw.sqlite3_busy_timeout(writer.Handle, 1000 * BusyTimeoutSeconds);
            raw.sqlite3_busy_timeout(reader.Handle, 1000 * BusyTimeoutSeconds);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override bool IsShared => false;

    /// <summary>The database itself, and the files in which SQLite keeps its logs.</summary>
    public static IReadOnlyList<string> FileSuffixes { get; } = ["", "-wal", "-shm", "-journal"];

    protected override SqlSession Writer { get; }

    protected override SqlSession Reader { get; }

    private bool IsInMemory => _folderLock is null;

    public static SqliteDatabase OpenFolder(string folder, bool forImport)
    {
        var path = Path.Combine(folder, FileName);
        var folderLock = LockFolder(folder);
        try
        {
            if (!File.Exists(path))
            {
                CreateFile(path);
            }

            ThrowIfEmpty(path);
            return new SqliteDatabase(path, folderLock, forImport);
        }
        catch (SqliteException error)
        {
            folderLock.Dispose();
            var remedy = error.SqliteErrorCode switch
            {
                _ when IsSqliteCorruption(error) => " It is damaged: see 'aftershock restore --help'.",
                raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN => $" The data folder must be writable. {ReadOnlyRemedy}",
                _ => "",
            };
            throw new IOException($"the database {path} cannot be opened: {error.Message}{remedy}", error);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    /// <summary>Creates the folder if needed, and keeps other processes out of it until the result is disposed.</summary>
    public static FileStream LockFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"'{folder}' cannot be the data folder: {error.Message}", error);
        }

        var path = Path.Combine(folder, "aftershock.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsHeldByAnother(error))
        {
            throw new IOException($"the data folder {folder} is in use by another aftershock process; stop that one first", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"the data folder {folder} cannot be written to ({error.Message}). {ReadOnlyRemedy}", error);
        }
    }

    /// <summary>Copies a database as it is at one moment, even while a monitor writes to it, and checks the copy.</summary>
    public static void Snapshot(string path, string copyPath)
    {
        using (var source = OpenToRead(path))
        {
            // An empty file, or another program's database, would otherwise be taken for an empty store.
            source.Execute("SELECT revision FROM catalog_state");
            source.Execute("VACUUM INTO $1", copyPath);
        }

        if (FindDamage(copyPath) is { } damage)
        {
            throw new IOException($"the copy of {path} is damaged: {damage}");
        }
    }

    public static SqliteSession OpenToRead(string path)
    {
        var connection = CreateConnection(path, SqliteOpenMode.ReadOnly);
        connection.Open();
        raw.sqlite3_busy_timeout(connection.Handle, 1000 * BusyTimeoutSeconds);
        return new SqliteSession(connection);
    }

    /// <summary>SQLite takes an empty file for a new database, and the monitor would then forget its open alerts without a word.</summary>
    public static void ThrowIfEmpty(string path)
    {
        if (new FileInfo(path).Length == 0)
        {
            throw new IOException(
                $"the database {path} is empty (0 bytes), so its data are lost. "
                + "Restore a backup (see 'aftershock restore --help'), or delete the file to start anew");
        }
    }

    public override void CheckIntegrity()
    {
        if (!IsInMemory)
        {
            CorruptionError ??= FindDamage(_path);
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _folderLock?.Dispose();
    }

    protected override bool IsCorruption(DbException error) => IsSqliteCorruption(error);

    private static bool IsSqliteCorruption(DbException error) =>
        error is SqliteException { SqliteErrorCode: raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB };

    private static SqliteConnection CreateConnection(string path, SqliteOpenMode mode) =>
        new(new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = BusyTimeoutSeconds,
        }.ToString());

    /// <summary>The file gets its name only when it has content, so that a crash at the first start leaves no empty one.</summary>
    private static void CreateFile(string path)
    {
        var newPath = $"{path}.new";

        // A log that an earlier database left behind would be taken for this one's.
        foreach (var suffix in FileSuffixes)
        {
            File.Delete(path + suffix);
            File.Delete(newPath + suffix);
        }

        using (var connection = CreateConnection(newPath, SqliteOpenMode.ReadWriteCreate))
        {
            connection.Open();
            using var sql = new SqliteSession(connection);
            sql.Execute("PRAGMA user_version = 0");
        }

        File.Move(newPath, path);
    }

    /// <summary>.NET reports a lock that another process holds by Windows' sharing violation, or else by EWOULDBLOCK.</summary>
    private static bool IsHeldByAnother(IOException error)
    {
        if (OperatingSystem.IsWindows())
        {
            return error.HResult == unchecked((int)0x80070020);
        }

        return error.HResult == (OperatingSystem.IsLinux() ? 11 : 35);
    }

    private static string? FindDamage(string path)
    {
        try
        {
            using var sql = OpenToRead(path);
            var finding = sql.Query("PRAGMA quick_check(1)", row => row.GetString(0)).FirstOrDefault();
            return finding == "ok" ? null : finding;
        }
        catch (SqliteException error) when (IsSqliteCorruption(error))
        {
            return error.Message;
        }
    }
}
