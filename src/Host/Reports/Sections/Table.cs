namespace Aftershock.Host.Reports;

/// <summary>The first row is the header.</summary>
internal sealed record Table(IReadOnlyList<string[]> Rows) : ReportSection
{
    public static Table Create(string[] header, IEnumerable<string[]> rows) => new([header, .. rows]);
}
