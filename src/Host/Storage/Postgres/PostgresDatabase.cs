using System.Data.Common;
using Aftershock.Host.Common;
using DbUp;
using Npgsql;

namespace Aftershock.Host.Storage;

/// <summary>A PostgreSQL database, which several nodes may share.</summary>
internal sealed class PostgresDatabase : Database
{
    private const long MigrationLockKey = PostgresSession.WriteLockKey + 1;

    /// <param name="connectionString">In Npgsql's form, or a postgres:// address.</param>
    /// <param name="forImport">Turns the timeouts off, because an import or a copy is one long transaction that waits for a file.</param>
    public PostgresDatabase(string connectionString, bool forImport)
    {
        var settings = PostgresConnectionString.Parse(connectionString);
        settings.Pooling = false;
        settings.MaxAutoPrepare = 100;
        if (!settings.ShouldSerialize("Timeout"))
        {
            settings.Timeout = 5;
        }

        settings.CommandTimeout = forImport ? 0 : 15;

        // A node that freezes during a write would otherwise hold the write lock for ever, and so stop every other node.
        var idleTimeoutMs = forImport ? 0 : 5000;

        // These are no options of the connection, because PgBouncer refuses those.
        var setup = $"SET idle_in_transaction_session_timeout = {idleTimeoutMs}; SET synchronous_commit = on";
        Writer = new PostgresSession(settings.ToString(), setup);
        Reader = new PostgresSession(settings.ToString(), setup);
        var displayName = $"the database {settings.Database} at {settings.Host}";
        try
        {
            // Nodes that start together must not both upgrade the schema. The lock ends with this session.
            using var lockSession = new PostgresSession(settings.ToString(), setup);
            lockSession.Execute($"SELECT pg_advisory_lock({MigrationLockKey})");
            SchemaMigrator.Upgrade(DeployChanges.To.PostgresqlDatabase(settings.ToString()), "postgres", displayName);
        }
        catch (NpgsqlException error)
        {
            throw new IOException($"{displayName} cannot be opened: {error.Message}", error);
        }
    }

    public override bool IsShared => true;

    protected override SqlSession Writer { get; }

    protected override SqlSession Reader { get; }

    protected override bool IsCorruption(DbException error) =>
        error.SqlState is PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted;
}
