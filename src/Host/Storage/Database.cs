using Aftershock.Models;
using Dapper;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Aftershock.Host.Storage;

/// <summary>
/// The SQLite database of one data folder, which one process holds at a time. A write is a transaction that is on the disk
/// when it returns. Reads have their own connection, so a long one never holds up a report.
/// </summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "aftershock.db";

    private const int BusyMilliseconds = 10_000;

    private readonly FileStream? _folderLock;
    private readonly SqliteConnection _writer;
    private readonly SqliteConnection _reader;
    private readonly Statements _writes;
    private readonly Statements _reads;

    static Database()
    {
        // SQLite otherwise takes a global lock to count every allocation. It refuses the change once in use, which does no harm.
        Batteries_V2.Init();
        _ = raw.sqlite3_config(raw.SQLITE_CONFIG_MEMSTATUS, 0);
    }

    private Database(string dataSource, FileStream? folderLock, bool forImport)
    {
        _folderLock = folderLock;
        var settings = new SqliteConnectionStringBuilder { DataSource = dataSource, Pooling = false, DefaultTimeout = 10 }.ToString();
        _writer = new SqliteConnection(settings);
        _reader = folderLock is null ? _writer : new SqliteConnection(settings);
        (_writes, _reads) = (new Statements(_writer), new Statements(_reader));
        try
        {
            _writer.Open();
            Schema.Upgrade(_writer);

            // A large import touches the whole table of reports, and a write-ahead log would write every page twice.
            _writer.Execute(forImport
                ? "PRAGMA journal_mode = DELETE; PRAGMA synchronous = EXTRA; PRAGMA cache_size = -200000;"
                : "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -16000;");
            _reader.Open();
            raw.sqlite3_busy_timeout(_writer.Handle, BusyMilliseconds);
            raw.sqlite3_busy_timeout(_reader.Handle, BusyMilliseconds);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>For replays and exercises, which leave nothing behind.</summary>
    public static Database InMemory() => new(":memory:", null, forImport: false);

    public static Database Open(string folder, bool forImport = false)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            return new Database(path, LockFolder(folder), forImport);
        }
        catch (SqliteException error)
        {
            throw new IOException($"the database {path} cannot be opened: {error.Message}", error);
        }
    }

    public T Read<T>(Func<SqliteConnection, T> read)
    {
        lock (_reader)
        {
            return read(_reader);
        }
    }

    public T Write<T>(Func<SqliteConnection, T> write)
    {
        lock (_writer)
        {
            // In plain SQL, so that commands need not be told of the transaction.
            _writes.Execute("BEGIN IMMEDIATE");
            try
            {
                var result = write(_writer);
                _writes.Execute("COMMIT");
                return result;
            }
            catch
            {
                _writes.Abandon();
                if (raw.sqlite3_get_autocommit(_writer.Handle) == 0)
                {
                    _writes.Execute("ROLLBACK");
                }

                throw;
            }
        }
    }

    /// <summary>A read, through statements that stay compiled.</summary>
    public T Query<T>(Func<Statements, T> read) => Read(_ => read(_reads));

    /// <summary>A write, through statements that stay compiled.</summary>
    public T Execute<T>(Func<Statements, T> write) => Write(_ => write(_writes));

    public void Dispose()
    {
        lock (_writer)
        {
            _reads.Dispose();
            _writes.Dispose();
            _reader.Dispose();
            _writer.Dispose();
            _folderLock?.Dispose();
        }
    }

    private static FileStream LockFolder(string folder)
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
