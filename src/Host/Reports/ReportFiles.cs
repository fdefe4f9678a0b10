namespace Aftershock.Host.Reports;

/// <summary>Saves a report as an HTML page, as a folder of plots and data files, or as both.</summary>
internal static class ReportFiles
{
    public static void Save(AnalysisReport report, string? pagePath, string? folder, CancellationToken cancellation)
    {
        // The plots are drawn here, once, and before any file is touched.
        var sections = new List<ReportSection>();
        foreach (var section in report.Summary.Concat(report.Details))
        {
            cancellation.ThrowIfCancellationRequested();
            sections.Add(section);
        }

        if (pagePath is not null)
        {
            using var page = File.CreateText(pagePath);
            HtmlPage.Write(page, report, sections);
        }

        if (folder is not null)
        {
            SaveFiles(sections, folder);
        }
    }

    private static void SaveFiles(List<ReportSection> sections, string folder)
    {
        foreach (var figure in sections.OfType<Figure>())
        {
            File.WriteAllBytes(Path.Combine(folder, $"{figure.Name}.png"), figure.Png);
        }

        foreach (var attachment in sections.OfType<Attachment>())
        {
            using var stream = File.Create(Path.Combine(folder, attachment.FileName));
            attachment.Write(stream);
        }
    }
}
