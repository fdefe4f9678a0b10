using System.Data.Common;
using Aftershock.Host.Common;
using DbUp;
using Npgsql;

namespace Aftershock.Host.Storage;

/// <summary>A PostgreSQL database, which several nodes may share.</summary>
internal sealed class PostgresDatabase : Database
{
    /// <param name="connectionString">As Npgsql takes it.</param>
    /// <param name="isPatient">For an import or a copy, whose transaction waits on a file.</param>
    public PostgresDatabase(string connectionString, bool isPatient)
    {
        var settings = PostgresConnectionString.Parse(connectionString);
        settings.Pooling = false;
        settings.MaxAutoPrepare = 100;
        settings.Timeout = 5;
        settings.CommandTimeout = isPatient ? 0 : 15;

        // A node that freezes in a write would otherwise hold the lock, and with it every other node, for good.
        settings.Options += $" -c idle_in_transaction_session_timeout={(isPatient ? 0 : 5000)} -c synchronous_commit=on";
        Writer = new PostgresStatements(settings.ToString());
        Reader = new PostgresStatements(settings.ToString());
        var name = $"the database {settings.Database} at {settings.Host}";
        try
        {
            // Nodes that start together must not both upgrade it.
            using var turn = new PostgresStatements(settings.ToString());
            turn.Execute($"SELECT pg_advisory_lock({PostgresStatements.WriteLock + 1})");
            SchemaMigrator.Upgrade(DeployChanges.To.PostgresqlDatabase(settings.ToString()), "postgres", name);
        }
        catch (NpgsqlException error)
        {
            throw new IOException($"{name} cannot be opened: {error.Message}", error);
        }
    }

    public override bool IsShared => true;

    protected override SqlSession Writer { get; }

    protected override SqlSession Reader { get; }

    protected override bool ShowsDamage(DbException error) =>
        error.SqlState is PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted;
}
