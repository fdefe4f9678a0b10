namespace Aftershock.Models.Hazard;

/// <summary>
/// Modified Mercalli intensity from peak acceleration: Worden, Gerstenberger, Rhoades and Wald (2012), BSSA 102, 204-221.
/// </summary>
public static class Mercalli
{
    /// <summary>The relation's scatter of 0.66 in intensity, as one in ln PGA on its upper line.</summary>
    internal static readonly double SigmaLn = 0.66 / 3.70 * Math.Log(10);

    public static double FromPga(double g)
    {
        var logGal = Math.Log10(g * Motion.GalPerG);
        return Math.Clamp(logGal < 1.57 ? 1.78 + (1.55 * logGal) : -1.60 + (3.70 * logGal), 1, 10);
    }

    public static string Roman(int mmi) => "I II III IV V VI VII VIII IX X".Split(' ')[mmi - 1];

    public static double ToPga(double mmi) => Math.Pow(10, mmi < 4.22 ? (mmi - 1.78) / 1.55 : (mmi + 1.60) / 3.70) / Motion.GalPerG;
}
