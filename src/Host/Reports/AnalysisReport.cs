namespace Aftershock.Host.Reports;

/// <summary>A piece of an analysis. The terminal, the page and the folder of files each show what they can of the same pieces.</summary>
internal abstract record ReportSection;

internal sealed record Heading(string Text) : ReportSection;

internal sealed record Paragraph(string Text) : ReportSection;

/// <summary>The first row is the heading.</summary>
internal sealed record Table(IReadOnlyList<string[]> Rows) : ReportSection
{
    public static Table Of(string[] heading, IEnumerable<string[]> rows) => new([heading, .. rows]);
}

/// <summary>Saved as {Name}.png.</summary>
internal sealed record Figure(string Name, string Caption, byte[] Png) : ReportSection;

/// <summary>Data for other programs.</summary>
internal sealed record Attachment(string FileName, Action<Stream> Write) : ReportSection;

/// <summary>An analysis: what to be wary of, a summary, and details that take time and are made only for a page or a folder.</summary>
internal sealed record AnalysisReport(string Title, IReadOnlyList<string> Warnings, IEnumerable<ReportSection> Summary, IEnumerable<ReportSection> Details);
