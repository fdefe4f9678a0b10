namespace Aftershock.Models.Etas.Fitting;

/// <summary>Chooses the groups and single sources that each block of targets sums.</summary>
internal interface ISourceChooser : IDisposable
{
    /// <summary>Returns a block's groups and single sources. It writes each lane's error bound, which is within its allowance.</summary>
    int[] Choose(TargetBlocks targets, int block, double[] allowances, double[] errors);
}
