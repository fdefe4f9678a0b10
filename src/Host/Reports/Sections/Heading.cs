namespace Aftershock.Host.Reports;

internal sealed record Heading(string Text) : ReportSection;
