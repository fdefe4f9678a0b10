using System.Net;
using Aftershock.Host.Common;

namespace Aftershock.Host.Reports;

/// <summary>Writes a report as one page that needs no other file, no script and no network.</summary>
internal static class HtmlPage
{
    // CSV files up to this size are embedded in the page as downloads. Larger files and grids would make it too large to mail.
    private const int MaxEmbeddedBytes = 4 << 20;

    private const string Style = """
        body { max-width: 1180px; margin: 0 auto; padding: 16px 20px 48px; color: #17232f; font: 15px/1.5 system-ui, sans-serif; }
        h2 { margin-top: 32px; border-bottom: 1px solid #d9dfe5; }
        p { max-width: 78ch; }
        .warning { max-width: none; padding: 8px 12px; border-left: 5px solid #a85a00; background: #fff3d6; }
        .scroll { overflow-x: auto; }
        table { margin: 12px 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: 3px 18px 3px 0; border-bottom: 1px solid #d9dfe5; text-align: left; }
        th { color: #55636f; font-weight: 500; }
        figure { display: inline-block; width: min(100%, 580px); margin: 10px 0; vertical-align: top; break-inside: avoid; }
        img { width: 100%; }
        figcaption, footer { padding: 0 12px; color: #55636f; font-size: 13px; }
        footer { margin-top: 32px; padding: 0; }
        """;

    public static void Write(TextWriter page, AnalysisReport report, IEnumerable<ReportSection> sections)
    {
        page.WriteLine($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Encode(report.Title)}</title><link rel="icon" href="data:,"><style>{Style}</style></head>
            <body><h1>{Encode(report.Title)}</h1>
            """);
        foreach (var warning in report.Warnings)
        {
            page.WriteLine($"<p class=\"warning\"><strong>Warning:</strong> {Encode(warning)}.</p>");
        }

        foreach (var section in sections)
        {
            page.WriteLine(ToHtml(section));
        }

        page.Write($"<footer>Aftershock {ProductInfo.Version}. ");
        page.WriteLine("Coastlines: Natural Earth. Towns: GeoNames (CC BY 4.0).</footer></body></html>");
    }

    private static string ToHtml(ReportSection section) => section switch
    {
        Heading heading => $"<h2>{Encode(heading.Text)}</h2>",
        Paragraph paragraph => $"<p>{Encode(paragraph.Text)}</p>",
        Table table =>
            $"<div class=\"scroll\"><table>{string.Concat(table.Rows.Select((row, i) => Row(row, i == 0 ? "th" : "td")))}</table></div>",
        Figure figure => $"<figure><img alt=\"{Encode(figure.Caption)}\" "
            + $"src=\"data:image/png;base64,{Convert.ToBase64String(figure.Png)}\">"
            + $"<figcaption>{Encode(figure.Caption)}</figcaption></figure>",
        Attachment file when file.FileName.EndsWith(".csv", StringComparison.Ordinal) => DownloadLink(file),
        _ => "",
    };

    private static string Row(string[] cells, string tag) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Encode(cell)}</{tag}>"))}</tr>";

    private static string DownloadLink(Attachment file)
    {
        using var content = new MemoryStream();
        file.Write(content);
        var name = Encode(file.FileName);
        var bytes = content.ToArray();
        return bytes.Length > MaxEmbeddedBytes
            ? $"<p>{name} is too large for this page; --out writes it.</p>"
            : $"<p><a download=\"{name}\" href=\"data:text/csv;base64,{Convert.ToBase64String(bytes)}\">Download {name}</a></p>";
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);
}
