namespace Aftershock.Host.Storage;

/// <summary>A temporary folder in which a database is completed, so that it can be moved to its final place in one step.</summary>
internal sealed class ScratchFolder(string parent) : IDisposable
{
    public string Path { get; } = Directory.CreateDirectory(System.IO.Path.Combine(parent, $".aftershock-{Guid.NewGuid():N}")).FullName;

    public string DatabasePath => System.IO.Path.Combine(Path, Database.FileName);

    public void MoveDatabaseTo(string path)
    {
        using (var file = new FileStream(DatabasePath, FileMode.Open, FileAccess.ReadWrite))
        {
            file.Flush(flushToDisk: true);
        }

        File.Move(DatabasePath, path, overwrite: true);
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
