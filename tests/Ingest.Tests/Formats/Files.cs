using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Tests.Formats;

internal static class Files
{
    public static ReportBatch Read(string text, ReadOptions options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static ReportBatch Read(byte[] bytes, ReadOptions options = null)
    {
        var batches = CatalogFile.Read("file", () => TextDecoder.Open(new MemoryStream(bytes)), options ?? new ReadOptions()).ToList();
        return new ReportBatch
        {
            Reports = [.. batches.SelectMany(batch => batch.Reports)],
            Withdrawals = [.. batches.SelectMany(batch => batch.Withdrawals)],
            Skipped = [.. batches.SelectMany(batch => batch.Skipped)],
        };
    }

    public static ReportBatch Sample(string path) => Read(File.ReadAllBytes(Needs.Shared($"data/samples/{path}")));

    /// <summary>The text with a few bytes overwritten, dropped or repeated.</summary>
    public static byte[] Mutate(string text, int seed)
    {
        var random = new Random(seed);
        var bytes = Encoding.UTF8.GetBytes(text).ToList();
        var awkward = "\",;:{}[]<>/&-+.eE09\\u\n\r\0 "u8;
        for (var n = random.Next(1, 5); n > 0 && bytes.Count > 0; n--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(bytes.Count - at, random.Next(1, 30));
            switch (random.Next(4))
            {
                case 0:
                    bytes.RemoveRange(at, length);
                    break;
                case 1:
                    bytes.InsertRange(at, bytes.GetRange(at, length));
                    break;
                default:
                    bytes[at] = random.Next(4) == 0 ? (byte)random.Next(256) : awkward[random.Next(awkward.Length)];
                    break;
            }
        }

        return [.. bytes];
    }
}
