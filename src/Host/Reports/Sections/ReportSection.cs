namespace Aftershock.Host.Reports;

/// <summary>A part of a report. The terminal, the HTML page and the output folder each show the kinds of part that they can.</summary>
internal abstract record ReportSection;
