namespace Aftershock.Models.Etas.Fitting;

/// <summary>Which sources to sum for each block of targets.</summary>
internal interface ISourceLists
{
    TargetBlocks Targets { get; }

    /// <summary>The sources that the lists refer to, ready for these parameters.</summary>
    PreparedSource[] Prepare(double[] theta);

    ReadOnlySpan<int> SourcesOf(int block);
}
