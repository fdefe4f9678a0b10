namespace Aftershock.Host.Reports;

internal sealed record Paragraph(string Text) : ReportSection;
