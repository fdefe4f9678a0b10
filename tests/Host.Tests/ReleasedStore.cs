using System.Text.Json.Nodes;
using Npgsql;

namespace Aftershock.Host.Tests;

/// <summary>The ways in which a release's data reach today's program.</summary>
public enum ReleasedForm
{
    DataFolder,
    PostgresDump,
    BackupIntoSqlite,
    BackupIntoPostgres,
}

/// <summary>A store with a copy of what a release wrote, and what that release said about it. See tests/ReleasedData/README.md.</summary>
internal sealed record ReleasedStore(TestStore Store, JsonNode Recorded) : IDisposable
{
    public static string Root { get; } = Path.Combine(Needs.Repository, "tests", "ReleasedData");

    public static async Task<ReleasedStore> LoadAsync(string release, ReleasedForm form)
    {
        var source = Path.Combine(Root, release, form == ReleasedForm.PostgresDump ? "postgres" : "sqlite");
        var store = await TestStore.NewAsync(onPostgres: form is ReleasedForm.PostgresDump or ReleasedForm.BackupIntoPostgres);
        switch (form)
        {
            case ReleasedForm.DataFolder:
                CopyFolder(Path.Combine(source, "data"), store.Folder.Path);
                break;
            case ReleasedForm.PostgresDump:
                await RunScriptAsync(new Uri(store.Options[^1]), File.ReadAllText(Path.Combine(source, "dump.sql")));
                break;
            default:
                File.Copy(Path.Combine(source, "backup.db"), store.Folder["backup.db"]);
                await Cli.JsonAsync(["restore", store.Folder["backup.db"], .. store.Options]);
                break;
        }

        return new ReleasedStore(store, JsonNode.Parse(File.ReadAllText(Path.Combine(source, "recorded.json"))));
    }

    public static void CopyFolder(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    public void Dispose() => Store.Dispose();

    private static async Task RunScriptAsync(Uri database, string script)
    {
        await using var server = NpgsqlDataSource.Create(
            $"Host={database.Host};Port={database.Port};Username={database.UserInfo};Database={database.Segments[^1]};"
            + "GSS Encryption Mode=Disable");
        await using var command = server.CreateCommand(script);
        await command.ExecuteNonQueryAsync();
    }
}
