using System.Data.Common;

namespace Aftershock.Host.Storage;

/// <summary>
/// The store. Writes run one at a time, and each is a transaction that is on the disk when it returns. Reads have a connection of their
/// own, so a long read never delays a report.
/// </summary>
internal abstract class Database : IDisposable
{
    public const string FileName = "aftershock.db";

    /// <summary>Whether other processes may write to it too. If so, nothing may be cached from one write to the next.</summary>
    public abstract bool IsShared { get; }

    /// <summary>Runs at the start of every write, and may refuse the write by throwing.</summary>
    public Action<SqlSession>? BeforeWrite { get; set; }

    /// <summary>Why the last failed write failed. It becomes null when a later write proves that the store works.</summary>
    public string? WriteError { get; private set; }

    /// <summary>The error that showed the database to be corrupt. It is never cleared.</summary>
    public string? CorruptionError { get; protected set; }

    /// <summary>The exception behind the latest <see cref="WriteError"/> or <see cref="CorruptionError"/>, for the log.</summary>
    public DbException? LastFailure { get; private set; }

    protected abstract SqlSession Writer { get; }

    protected abstract SqlSession Reader { get; }

    /// <summary>Creates a store for a replay or an exercise, which leaves nothing behind.</summary>
    public static Database InMemory() => new SqliteDatabase(":memory:", folderLock: null, forImport: false);

    public static Database Open(string folder, bool forImport = false) => SqliteDatabase.OpenFolder(folder, forImport);

    /// <summary>Opens PostgreSQL if there is a connection string, and otherwise the data folder's SQLite file.</summary>
    public static Database Open(string folder, string? connectionString, bool forImport = false) =>
        connectionString is null ? Open(folder, forImport) : new PostgresDatabase(connectionString, forImport);

    public T Query<T>(Func<SqlSession, T> read)
    {
        // If the server does not answer, each read takes as long as its timeout. Requests would queue behind them until no thread was
        // left to serve the status.
        while (!Monitor.TryEnter(Reader, TimeSpan.FromSeconds(1)))
        {
            if (IsShared && WriteError is { } cause)
            {
                throw new UnresponsiveException(cause);
            }
        }

        try
        {
            return read(Reader);
        }
        catch (DbException error) when (IsCorruption(error))
        {
            LastFailure = error;
            CorruptionError = error.Message;
            throw;
        }
        finally
        {
            Monitor.Exit(Reader);
        }
    }

    public List<T> Query<T>(string sql, Func<Row, T> read, params object?[] values) => Query(session => session.Query(sql, read, values));

    /// <summary>Runs a write in one transaction.</summary>
    /// <param name="write">The statements.</param>
    /// <param name="provesHealth">
    /// Whether success clears <see cref="WriteError"/>. Not every write may, because one that needs no space succeeds on a full disk.
    /// </param>
    public T Execute<T>(Func<SqlSession, T> write, bool provesHealth = false)
    {
        lock (Writer)
        {
            try
            {
                Writer.BeginWrite();
                BeforeWrite?.Invoke(Writer);
                var result = write(Writer);
                Writer.Commit();
                if (provesHealth)
                {
                    WriteError = null;
                }

                return result;
            }
            catch (Exception error)
            {
                if (error is DbException databaseError)
                {
                    RecordWriteError(databaseError);
                }

                Writer.Rollback();
                throw;
            }
        }
    }

    public void Execute(Action<SqlSession> write) => Execute(session =>
    {
        write(session);
        return true;
    });

    public void Execute(string sql, params object?[] values) => Execute(session => session.Execute(sql, values));

    /// <summary>Gives the space of deleted rows back to the disk. In SQLite, every write waits meanwhile.</summary>
    public void Compact()
    {
        lock (Writer)
        {
            Writer.Execute("VACUUM");
        }
    }

    /// <summary>Checks the whole database on a connection of its own, and sets <see cref="CorruptionError"/> if it is corrupt.</summary>
    public virtual void CheckIntegrity()
    {
    }

    public virtual void Dispose()
    {
        lock (Writer)
        {
            Reader.Dispose();
            Writer.Dispose();
        }
    }

    protected abstract bool IsCorruption(DbException error);

    private void RecordWriteError(DbException error)
    {
        LastFailure = error;
        WriteError = error.Message;
        if (IsCorruption(error))
        {
            CorruptionError = error.Message;
        }
    }

    private sealed class UnresponsiveException(string cause) : DbException($"the database does not answer: {cause}");
}
