namespace Aftershock.Models.Etas.Fitting;

/// <summary>Which sources to sum for each block of targets.</summary>
internal interface ISourceLists
{
    TargetBlocks Targets { get; }

    /// <summary>The grouping behind the lists; null when every source is taken by itself.</summary>
    GroupedLists? Grouping { get; }

    /// <summary>For each target, a bound on the error of its triggered rate.</summary>
    double[] ErrorBounds { get; }

    /// <summary>Returns the sources that the lists refer to, prepared for these parameters.</summary>
    PreparedSource[] Prepare(double[] theta);

    ReadOnlySpan<int> SourcesOf(int block);
}
