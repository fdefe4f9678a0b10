namespace Aftershock.Models.Etas.Fitting;

/// <summary>The background u before the factor μ, which may depend on how likely each target is to be a background event.</summary>
internal interface IBackgroundShape
{
    /// <summary>Writes u at each target, per day and km².</summary>
    /// <returns>The integral of u over the region and the periods.</returns>
    double Evaluate(double[] probabilities, double[] rates);
}
