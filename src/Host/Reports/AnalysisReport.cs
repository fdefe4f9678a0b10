namespace Aftershock.Host.Reports;

/// <summary>An analysis as a reader sees it. The details are slow to make, so they are enumerated only for a page or a folder.</summary>
internal sealed record AnalysisReport(
    string Title, IReadOnlyList<string> Warnings, IEnumerable<ReportSection> Summary, IEnumerable<ReportSection> Details);
