using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Sources;

/// <summary>What is stored, for a source to compare with what its server holds.</summary>
public interface IReportArchive
{
    /// <summary>A source's reports in a period, without the withdrawn, newest first.</summary>
    IReadOnlyList<Report> Standing(string source, TimeWindow period, int most);
}
