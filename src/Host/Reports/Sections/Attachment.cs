namespace Aftershock.Host.Reports;

/// <summary>A data file for other programs.</summary>
internal sealed record Attachment(string FileName, Action<Stream> Write) : ReportSection;
