using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Reports;

/// <summary>Phrases that several reports share.</summary>
internal static class ReportText
{
    public static string DescribeSelection(EtasData data) =>
        DescribeSelection(data.Targets.Count, data.Range, data.Region, data.Periods[0]);

    public static string DescribeSelection(int events, ModelledRange range, Region region, TimeWindow period) =>
        $"{events:N0} events of M{range.MinMagnitude:0.0#} and above, down to {range.MaxDepthKm} km, within "
        + $"{region.Bounds.West:0.###},{region.Bounds.South:0.###},{region.Bounds.East:0.###},{region.Bounds.North:0.###}, "
        + $"from {period.From.UtcDateTime:yyyy-MM-dd HH:mm} to {period.To.UtcDateTime:yyyy-MM-dd HH:mm} UTC.";

    public static string FormatPValue(double pValue) => pValue < 0.001 ? "p < 0.001" : $"p = {pValue:F3}";

    /// <summary>Returns a sentence to follow another, or nothing for a background of kernels alone.</summary>
    public static string DescribeTrend(double? share) =>
        share is null ? "" : $" The cluster model's trend gives {share:0%} of the background.";
}
