namespace Aftershock.Models.Etas.Fitting;

/// <summary>A background that is known to be the same everywhere, with its integral over the region and the periods.</summary>
internal sealed class UniformBackground(double rate, double integral) : IBackgroundShape
{
    public double Evaluate(double[] probabilities, double[] rates)
    {
        Array.Fill(rates, rate);
        return integral;
    }
}
