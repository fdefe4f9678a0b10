using System.Data.Common;

namespace Aftershock.Host.Storage;

/// <summary>
/// The store. A write is a transaction that is on the disk when it returns, and writes take turns. Reads have their own connection, so
/// a long one never holds up a report.
/// </summary>
internal abstract class Database : IDisposable
{
    public const string FileName = "aftershock.db";

    /// <summary>Whether other processes may write to it too, so that nothing can be remembered from one write to the next.</summary>
    public abstract bool IsShared { get; }

    /// <summary>Runs first in every write, and refuses it by throwing.</summary>
    public Action<SqlSession>? Fence { get; set; }

    /// <summary>Why the last write failed; null once one has proved it to work.</summary>
    public string? WriteError { get; private set; }

    /// <summary>What showed it to be damaged. That does not heal.</summary>
    public string? Damage { get; protected set; }

    /// <summary>The exception behind the latest <see cref="WriteError"/> or <see cref="Damage"/>, for the log.</summary>
    public DbException? LastFailure { get; private set; }

    protected abstract SqlSession Writer { get; }

    protected abstract SqlSession Reader { get; }

    /// <summary>For replays and exercises, which leave nothing behind.</summary>
    public static Database InMemory() => new SqliteDatabase(":memory:", null, forImport: false);

    public static Database Open(string folder, bool forImport = false) => SqliteDatabase.InFolder(folder, forImport);

    /// <summary>PostgreSQL if there is a connection string, and else the data folder's SQLite.</summary>
    public static Database Open(string folder, string? connectionString, bool forImport = false) =>
        connectionString is null ? Open(folder, forImport) : new PostgresDatabase(connectionString, isPatient: forImport);

    public T Query<T>(Func<SqlSession, T> read)
    {
        // Behind reads that each wait for a silent server, requests would queue until no thread was left for the status.
        while (!Monitor.TryEnter(Reader, TimeSpan.FromSeconds(1)))
        {
            if (IsShared && WriteError is { } cause)
            {
                throw new UnansweredException(cause);
            }
        }

        try
        {
            return read(Reader);
        }
        catch (DbException error) when (ShowsDamage(error))
        {
            LastFailure = error;
            Damage = error.Message;
            throw;
        }
        finally
        {
            Monitor.Exit(Reader);
        }
    }

    /// <summary>A write. Only some <paramref name="provesHealth"/>, since a full disk allows one that changes nothing.</summary>
    public T Execute<T>(Func<SqlSession, T> write, bool provesHealth = false)
    {
        lock (Writer)
        {
            try
            {
                Writer.Begin();
                Fence?.Invoke(Writer);
                var result = write(Writer);
                Writer.Execute("COMMIT");
                WriteError = provesHealth ? null : WriteError;
                return result;
            }
            catch (Exception error)
            {
                LastFailure = error as DbException ?? LastFailure;
                WriteError = error is DbException ? error.Message : WriteError;
                Damage = error is DbException fault && ShowsDamage(fault) ? error.Message : Damage;
                Writer.RollBack();
                throw;
            }
        }
    }

    public void Execute(string sql, params object?[] values) => Execute(statements => statements.Query(sql, _ => true, values));

    /// <summary>Gives the space of deleted rows back to the disk. In SQLite it holds up every write meanwhile.</summary>
    public void Compact()
    {
        lock (Writer)
        {
            Writer.Execute("VACUUM");
        }
    }

    /// <summary>Reads all of it, apart from other reads, and sets <see cref="Damage"/> if it should.</summary>
    public virtual void Inspect()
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

    protected abstract bool ShowsDamage(DbException error);

    private sealed class UnansweredException(string cause) : DbException($"the database does not answer: {cause}");
}
