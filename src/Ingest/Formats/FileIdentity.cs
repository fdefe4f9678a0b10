using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Aftershock.Ingest.Reports;
using static System.FormattableString;

namespace Aftershock.Ingest.Formats;

/// <summary>Names the reports of a file that is not USGS's. Each file is a source, so an event in two files is associated.</summary>
internal static partial class FileIdentity
{
    public static string Source(string fileName) => $"{Coverage.FileSource}/{Path.GetFileName(fileName)}";

    /// <summary>
    /// A bare number is probably a row number, which the next file of that name would use for another event, or a long id that a
    /// spreadsheet has rounded to 6.13E+08. A dash or "NA" stands for no id.
    /// </summary>
    public static bool IsId([NotNullWhen(true)] string? given) =>
        given is not null && !NumberParser.IsBlank(given) && !BareNumber().IsMatch(given);

    public static string Id(string? given, Origin origin) => IsId(given)
        ? given
        : Invariant($"{origin.Time.ToUnixTimeMilliseconds()}_{origin.Epicentre.Latitude}_{origin.Epicentre.Longitude}_{origin.Magnitude}");

    [GeneratedRegex(@"^[0-9]+([.,]0+|([.,][0-9]+)?[eE]\+[0-9]+)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex BareNumber();
}
