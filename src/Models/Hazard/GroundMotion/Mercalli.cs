namespace Aftershock.Models.Hazard;

/// <summary>Converts between Modified Mercalli intensity and peak ground acceleration, by two straight lines in log PGA.</summary>
/// <remarks>Worden, Gerstenberger, Rhoades and Wald (2012), BSSA 102, 204-221, doi:10.1785/0120110156.</remarks>
public static class Mercalli
{
    private const double C1 = 1.78;
    private const double C2 = 1.55;
    private const double C3 = -1.60;
    private const double C4 = 3.70;

    // The lines meet at this logarithm of PGA in gal, and at this intensity.
    private const double T1 = 1.57;
    private const double T2 = 4.22;

    private const double SigmaMmi = 0.66;

    /// <summary>The relation's scatter in intensity, as a scatter in ln PGA on its upper line.</summary>
    internal static readonly double SigmaLn = SigmaMmi / C4 * Math.Log(10);

    public static double FromPga(double g)
    {
        var logGal = Math.Log10(g * Motion.GalPerG);
        return Math.Clamp(logGal < T1 ? C1 + (C2 * logGal) : C3 + (C4 * logGal), 1, 10);
    }

    public static string Roman(int mmi) => "I II III IV V VI VII VIII IX X".Split(' ')[mmi - 1];

    public static double ToPga(double mmi) => Math.Pow(10, mmi < T2 ? (mmi - C1) / C2 : (mmi - C3) / C4) / Motion.GalPerG;
}
