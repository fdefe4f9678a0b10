namespace Aftershock.Host.Reports;

/// <summary>A result that can be shown to a reader or given to another program.</summary>
internal interface IAnalysis
{
    AnalysisReport ToReport();

    /// <summary>The document that --json prints. The names of its members are part of the released interface.</summary>
    object ToJson();
}
