using System.Data.Common;
using Aftershock.Models;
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
        var settings = Parse(connectionString);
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

    /// <summary>Takes "Host=...;Database=..." or a postgres:// address. No error repeats it, since it may hold a password.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var settings = !text.StartsWith("postgres", StringComparison.Ordinal) ? new(text) : FromAddress(new Uri(text));

            // Asking for Kerberos first makes a noise on every machine that lacks its library.
            settings.GssEncryptionMode = text.Contains("gss", StringComparison.OrdinalIgnoreCase)
                ? settings.GssEncryptionMode
                : GssEncryptionMode.Disable;
            return settings.Host is { Length: > 0 } ? settings : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new InvalidInputException("it is not like Host=db;Database=aftershock;Username=aftershock, or postgres://user@db/name");
        }
    }

    protected override bool ShowsDamage(DbException error) =>
        error.SqlState is PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted;

    private static NpgsqlConnectionStringBuilder FromAddress(Uri url)
    {
        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new NpgsqlConnectionStringBuilder(Uri.UnescapeDataString(url.Query.TrimStart('?').Replace('&', ';')))
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
    }
}
