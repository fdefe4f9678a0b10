using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Sources;

/// <summary>Reads stored reports, so that a source can compare them with those on its server.</summary>
public interface IReportArchive
{
    /// <summary>A source's reports in a period that are not withdrawn, newest first.</summary>
    IReadOnlyList<Report> Standing(string source, TimeWindow period, int most);
}
