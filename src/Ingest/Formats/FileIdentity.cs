using Aftershock.Ingest.Reports;
using static System.FormattableString;

namespace Aftershock.Ingest.Formats;

/// <summary>Names the reports of a file that is not USGS's. Each file is a source, so an event in two files is associated.</summary>
internal static class FileIdentity
{
    public static string Source(string fileName) => $"{Coverage.FileSource}/{Path.GetFileName(fileName)}";

    /// <summary>A bare number is probably a row number, which the next file of that name would use for another event.</summary>
    public static string Id(string? given, Origin origin) => given is not null && !given.All(char.IsAsciiDigit)
        ? given
        : Invariant($"{origin.Time.ToUnixTimeMilliseconds()}_{origin.Epicentre.Latitude}_{origin.Epicentre.Longitude}_{origin.Magnitude}");
}
