using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Operational;

/// <summary>What a catalogue records, and when. It depends on the network and on the threshold.</summary>
/// <param name="SmallEventRatio">The number of triggering events under the threshold, for each one at or above it.</param>
/// <param name="IncompleteDays">T₀ in equation 9 of docs/methods/operational.md.</param>
/// <param name="MaxDepthKm">The depth down to which earthquakes trigger.</param>
internal sealed record CatalogTraits(double SmallEventRatio, double IncompleteDays, double MaxDepthKm)
{
    // An aftershock under the threshold says less about later large ones, because fewer are recorded in a busy sequence.
    private const double SmallEventWeight = 0.5;

    /// <summary>
    /// Returns those of a model that learns only from events in its own range. Its incompleteness is the USGS's relation for worldwide
    /// catalogues (Page et al. 2016, doi:10.1785/0120160073), taken at M4.5.
    /// </summary>
    public static CatalogTraits Default(ModelledRange range) =>
        new(0, Math.Pow(10, (range.MinMagnitude / 2) - 0.25 - 4.5), range.MaxDepthKm);

    /// <summary>
    /// Returns how long after an earthquake half of the events of some magnitude are missed. Both magnitudes count from the threshold.
    /// </summary>
    public double HalfMissedDays(double mainshockExcess, double excess) => IncompleteDays * Math.Pow(10, (mainshockExcess / 2) - excess);

    /// <summary>Returns what an aftershock adds to n. The weights make n an unbiased count of those at or above the threshold.</summary>
    public double Weight(bool isSmall, double mainshockExcess, double ageDays)
    {
        if (SmallEventRatio == 0)
        {
            return isSmall ? 0 : 1;
        }

        var recorded = (ageDays + HalfMissedDays(mainshockExcess, 0.25)) / (ageDays + HalfMissedDays(mainshockExcess, -0.25));
        return (isSmall ? SmallEventWeight : 1) / (1 + (SmallEventWeight * SmallEventRatio * recorded));
    }
}
