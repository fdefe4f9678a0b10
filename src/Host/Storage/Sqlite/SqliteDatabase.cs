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
    private const int BusySeconds = 5;

    private readonly FileStream? _folderLock;
    private readonly string _path;

    static SqliteDatabase()
    {
        // SQLite otherwise takes a global lock to count every allocation. It refuses the change once in use, which does no harm.
        Batteries_V2.Init();
        _ = raw.sqlite3_config(raw.SQLITE_CONFIG_MEMSTATUS, 0);
    }

    public SqliteDatabase(string path, FileStream? folderLock, bool forImport)
    {
        _path = path;
        _folderLock = folderLock;
        var writer = Connection(path, SqliteOpenMode.ReadWriteCreate);
        var reader = folderLock is null ? writer : Connection(path, SqliteOpenMode.ReadWriteCreate);
        Writer = new SqliteStatements(writer);
        Reader = folderLock is null ? Writer : new SqliteStatements(reader);
        try
        {
            writer.Open();
            SchemaMigrator.Upgrade(DeployChanges.To.SqliteDatabase(new SharedConnection(writer)), "migrations", path);

            // A large import touches the whole table of reports, and a write-ahead log would write every page twice.
            Writer.Execute($"PRAGMA journal_mode = {(forImport ? "DELETE" : "WAL")}");
            Writer.Execute($"PRAGMA synchronous = {(forImport ? "EXTRA" : "FULL")}");
            Writer.Execute($"PRAGMA cache_size = {(forImport ? -200_000 : -16_000)}");
            Writer.Execute("PRAGMA journal_size_limit = 16000000");
            reader.Open();
            raw.sqlite3_busy_timeout(writer.Handle, 1000 * BusySeconds);
            raw.sqlite3_busy_timeout(reader.Handle, 1000 * BusySeconds);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override bool IsShared => false;

    protected override SqlSession Writer { get; }

    protected override SqlSession Reader { get; }

    public static SqliteDatabase InFolder(string folder, bool forImport)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            return new SqliteDatabase(path, LockFolder(folder), forImport);
        }
        catch (SqliteException error)
        {
            var remedy = IsDamage(error) ? " It is damaged: see 'aftershock restore --help'." : "";
            throw new IOException($"the database {path} cannot be opened: {error.Message}{remedy}", error);
        }
    }

    /// <summary>Copies a database as it is at one moment, even while a monitor writes to it, and checks the copy.</summary>
    public static void Snapshot(string path, string copy)
    {
        using (var source = OpenToRead(path))
        {
            // An empty file, or another program's database, would otherwise pass for an empty store.
            source.Execute("SELECT revision FROM catalog_state");
            source.Execute("VACUUM INTO @0", copy);
        }

        if (DamageOf(copy) is { } damage)
        {
            throw new IOException($"the copy of {path} is damaged: {damage}");
        }
    }

    public override void Inspect()
    {
        if (_folderLock is not null)
        {
            Damage ??= DamageOf(_path);
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _folderLock?.Dispose();
    }

    protected override bool ShowsDamage(DbException error) => IsDamage(error);

    private static bool IsDamage(DbException error) =>
        error is SqliteException { SqliteErrorCode: raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB };

    private static SqliteConnection Connection(string path, SqliteOpenMode mode) =>
        new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false, DefaultTimeout = BusySeconds }.ToString());

    private static SqliteStatements OpenToRead(string path)
    {
        var connection = Connection(path, SqliteOpenMode.ReadOnly);
        connection.Open();
        raw.sqlite3_busy_timeout(connection.Handle, 1000 * BusySeconds);
        return new SqliteStatements(connection);
    }

    private static string? DamageOf(string path)
    {
        try
        {
            using var sql = OpenToRead(path);
            return sql.Query("PRAGMA quick_check(1)", row => row.GetString(0)) is [not "ok" and var finding, ..] ? finding : null;
        }
        catch (SqliteException error) when (IsDamage(error))
        {
            return error.Message;
        }
    }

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
        catch (IOException error) when (File.Exists(path))
        {
            throw new IOException($"the data folder {folder} is in use by another aftershock process; stop that one first", error);
        }
    }
}
