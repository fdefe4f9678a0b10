using System.IO.Compression;
using Aftershock.Ingest.Formats;
using Aftershock.Models;

namespace Aftershock.Ingest.Tests.Formats;

public sealed class JsonLimitTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Json_past_the_limit_is_refused_without_being_kept_in_memory(bool isPacked)
    {
        using var folder = new TempFolder();
        var path = folder.Write("large.json", """{"features":[""");
        using (var file = File.OpenWrite(path))
        {
            file.SetLength(InputLimits.JsonCharacters + 1L);
        }

        if (isPacked)
        {
            using var plain = File.OpenRead(path);
            path += ".gz";
            using var packed = new GZipStream(File.Create(path), CompressionLevel.Fastest);
            plain.CopyTo(packed);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var error = Assert.Throws<InvalidInputException>(() => CatalogFile.Read(path, new ReadOptions()).ToList());

        Assert.Contains("JSON is limited to 256 MB", error.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }
}
