using Aftershock.Host.Common;
using DbUp.Builder;
using DbUp.Engine;

namespace Aftershock.Host.Storage;

/// <summary>Brings a database up to date by the numbered scripts in a folder, each in its own transaction.</summary>
internal static class SchemaMigrator
{
    public static void Upgrade(UpgradeEngineBuilder database, string folder, string name)
    {
        var scripts = EmbeddedResources.Under(folder).Select(script => new SqlScript(Path.GetFileName(script), EmbeddedResources.ReadText(script)!));
        var upgrader = database.WithScripts(scripts).WithTransactionPerScript().WithVariablesDisabled().LogToNowhere().Build();
        if (upgrader.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
        {
            throw new IOException($"{name} was written by a newer version of Aftershock (it has had {unknown}); upgrade this one");
        }

        if (upgrader.PerformUpgrade() is { Successful: false } failure)
        {
            throw new IOException($"{name} could not be upgraded, and is unchanged: {failure.Error.Message}", failure.Error);
        }
    }
}
