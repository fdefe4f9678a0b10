using Aftershock.Host.Common;
using DbUp.Builder;
using DbUp.Engine;

namespace Aftershock.Host.Storage;

/// <summary>Brings a database up to date with the numbered scripts that it has not had yet, each in its own transaction.</summary>
internal static class SchemaMigrator
{
    public static void Upgrade(UpgradeEngineBuilder database, string resourceFolder, string displayName)
    {
        var scripts = EmbeddedResources.ListFolder(resourceFolder)
            .Select(resource => new SqlScript(Path.GetFileName(resource), EmbeddedResources.ReadText(resource)!));
        var upgrader = database.WithScripts(scripts).WithTransactionPerScript().WithVariablesDisabled().LogToNowhere().Build();
        if (upgrader.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
        {
            throw new IOException($"{displayName} was written by a newer version of Aftershock (it has had {unknown}); upgrade this one");
        }

        if (upgrader.PerformUpgrade() is { Successful: false } failure)
        {
            throw new IOException($"{displayName} could not be upgraded, and is unchanged: {failure.Error.Message}", failure.Error);
        }
    }
}
