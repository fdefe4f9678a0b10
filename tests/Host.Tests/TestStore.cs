using Aftershock.Host.Storage;

[assembly: AssemblyFixture(typeof(Postgres))]

namespace Aftershock.Host.Tests;

/// <summary>An empty store of either kind, which can be opened again and again.</summary>
internal sealed class TestStore(string connection) : IDisposable
{
    public TempFolder Folder { get; } = new();

    public string[] Options => connection is null ? ["--data", Folder.Path] : ["--data", Folder.Path, "--database", connection];

    public static async Task<TestStore> NewAsync(bool onPostgres) =>
        new(onPostgres ? await (await TestContext.Current.GetFixture<Postgres>()).NewDatabaseAsync() : null);

    public Database Open() => Database.Open(Folder.Path, connection);

    public void Dispose() => Folder.Dispose();
}
