namespace Aftershock.Host.Reports;

/// <summary>A plot or a map, which is saved as {Name}.png.</summary>
internal sealed record Figure(string Name, string Caption, byte[] Png) : ReportSection;
