using System.Text;

namespace Aftershock.Ingest.Reports;

/// <summary>A message or reply that could not be used. The start of its content is stored, to help with fixing the sender.</summary>
public sealed record Rejection(DateTimeOffset Time, string Source, string Where, string Reason, string Content)
{
    private const int MaxBytes = 4096;

    internal static Rejection Create(DateTimeOffset time, string source, Skipped cause, ReadOnlySpan<byte> content) =>
        new(time, source, cause.Where, cause.Reason, Encoding.UTF8.GetString(content[..Math.Min(content.Length, MaxBytes)]));
}
