namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Some sources that lie close in time, place and magnitude. Centre and spreads are weighted by productivity, so one source at
/// the centre with the whole weight matches them to first order.
/// </summary>
internal struct SourceGroup
{
    public PlaneEvent Min;
    public PlaneEvent Max;
    public PlaneEvent Centre;

    /// <summary>Σ e^(α m).</summary>
    public double Weight;

    public double DaysSpread;
    public double DistanceSpreadKm;
    public double ExcessSpread;

    /// <summary>The index of the first child, which the second follows. It is zero for a single source.</summary>
    public int FirstChild;

    /// <summary>For a single source, its place in the sample.</summary>
    public int Source;
}
