using DbUp;
using DbUp.Engine;
using DbUp.Sqlite.Helpers;
using Microsoft.Data.Sqlite;

namespace Aftershock.Host.Storage;

/// <summary>Brings a database up to date by the numbered scripts in Migrations, each in its own transaction.</summary>
internal static class Schema
{
    public static void Upgrade(SqliteConnection connection)
    {
        var scripts = Resources.Under("migrations").Select(name => new SqlScript(Path.GetFileName(name), Resources.ReadText(name)!));
        var upgrader = DeployChanges.To.SqliteDatabase(new SharedConnection(connection))
            .WithScripts(scripts)
            .WithTransactionPerScript()
            .WithVariablesDisabled()
            .LogToNowhere()
            .Build();
        if (upgrader.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
        {
            throw new IOException(
                $"{connection.DataSource} was written by a newer version of Aftershock (it has had {unknown}); upgrade this one");
        }

        if (upgrader.PerformUpgrade() is { Successful: false } failure)
        {
            throw new IOException(
                $"{connection.DataSource} could not be upgraded, and is unchanged: {failure.Error.Message}", failure.Error);
        }
    }
}
